//! Replaces the contents of a file in one step, or not at all.
//!
//! The new bytes go into a draft beside the file, which takes its name once they are on the disk.

use rustc_hash::FxBuildHasher;
use std::fs::{self, File, Metadata, OpenOptions};
use std::hash::BuildHasher;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Puts `new` into the file that `path` leads to, if that still holds `old`.
pub(super) fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let target = path.canonicalize()?;
    let metadata = target.metadata()?;
    let refuse = |cause: &str| Err(io::Error::other(cause));
    if !metadata.is_file() {
        return refuse("it is not a regular file");
    }
    // Renaming asks only the folder for permission.
    if metadata.permissions().readonly() {
        return refuse("it is read-only");
    }
    let file = OpenOptions::new().write(true).open(&target)?;
    if system::has_other_names(&metadata) {
        return refuse("it has other hard links, which would keep the old text");
    }
    let is_unchanged = || match fs::read(&target)? == old {
        true => Ok(()),
        false => refuse("something else has changed it since it was read"),
    };
    // Whoever holds the lock owns the draft of that name, and so clears up after a run that was killed.
    // A lock on a file that has just been replaced counts for nothing, and Windows' would stop readers.
    let is_locked = cfg!(unix) && file.try_lock().is_ok();
    is_unchanged()?;
    let draft = draft_of(&target, is_locked);
    publish(&draft, &target, new, Some(&metadata), is_unchanged)
}

/// Makes a file that does not exist yet.
pub(super) fn create(path: &Path, new: &[u8]) -> io::Result<()> {
    if path.is_symlink() {
        return Err(io::Error::other("it is a symbolic link that leads nowhere"));
    }
    publish(&draft_of(path, false), path, new, None, || Ok(()))
}

/// It is hidden, has no language's extension, and is short however long the file's name is.
fn draft_of(target: &Path, is_locked: bool) -> PathBuf {
    let process = (!is_locked).then(std::process::id);
    let hash = FxBuildHasher.hash_one((target.file_name(), process));
    target.with_file_name(format!(".agc-draft-{hash:016x}"))
}

fn publish(
    draft: &Path,
    target: &Path,
    bytes: &[u8],
    model: Option<&Metadata>,
    last_check: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let open = || system::options(model.is_some()).write(true).create_new(true).open(draft);
    let opened = open().or_else(|error| match error.kind() {
        ErrorKind::AlreadyExists => fs::remove_file(draft).and_then(|()| open()),
        _ => Err(error),
    });
    let file = opened.map_err(|cause| because("no file can be made in its folder", &cause))?;
    fill(file, bytes, model)
        .and_then(|()| last_check())
        .and_then(|()| fs::rename(draft, target))
        .inspect_err(|_| _ = fs::remove_file(draft))
}

fn fill(mut file: File, bytes: &[u8], model: Option<&Metadata>) -> io::Result<()> {
    file.write_all(bytes)?;
    if let Some(model) = model {
        // A change of owner clears some permissions.
        system::copy_owner(&file, model).map_err(|it| because("its group cannot be kept", &it))?;
        if file.metadata()?.permissions() != model.permissions() {
            file.set_permissions(model.permissions())?;
        }
    }
    // Some file systems report a full disk only now.
    file.sync_all()
}

fn because(problem: &str, cause: &io::Error) -> io::Error {
    io::Error::other(format!("{problem}: {cause}"))
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata, OpenOptions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};

    pub fn has_other_names(metadata: &Metadata) -> bool {
        metadata.nlink() > 1
    }

    pub fn options(is_private: bool) -> OpenOptions {
        let mut options = OpenOptions::new();
        options.mode(if is_private { 0o600 } else { 0o666 });
        options
    }

    /// Only root can give a file away. Anyone else may write it through its group, which stays.
    pub fn copy_owner(file: &File, model: &Metadata) -> io::Result<()> {
        let own = file.metadata()?;
        if own.uid() != model.uid() {
            let _ = fchown(file, Some(model.uid()), None);
        }
        if own.gid() == model.gid() { Ok(()) } else { fchown(file, None, Some(model.gid())) }
    }
}

/// Stable Rust knows neither links nor owners here.
#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata, OpenOptions};

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn options(_: bool) -> OpenOptions {
        OpenOptions::new()
    }

    pub fn copy_owner(_: &File, _: &Metadata) -> std::io::Result<()> {
        Ok(())
    }
}
