//! The files in a folder, and what tells one file from another.

use ignore::{DirEntry, Walk, WalkBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// A longer chain of links is left to the system.
const MOST_LINKS: usize = 8;

/// The [`identity`] of a file, given those of the `folders` so far. Linux takes a system call for each
/// part of a path, while other systems also put right its letter case.
pub(crate) fn identity_among(folders: &mut FxHashMap<PathBuf, PathBuf>, file: &Path) -> PathBuf {
    let mut path = Path::new(".").join(file);
    for _ in 0..if cfg!(target_os = "linux") { MOST_LINKS } else { 0 } {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else { break };
        let folder = folders.entry(folder.to_owned()).or_insert_with(|| identity(folder));
        let own = folder.join(name);
        let Ok(target) = own.read_link() else { return own };
        path = folder.join(target);
    }
    identity(file)
}

/// The same for all the names of one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Only `.gitignore` files count, and not git's settings, so that all machines find the same files.
pub(crate) fn walk(folder: &Path) -> Walk {
    // Inside a repository, a `.gitignore` above it has no say. `ignore` knows that only if it is told
    // to require one.
    let is_in_repository = identity(folder).ancestors().any(|it| it.join(".git").exists());
    // Links that part and meet again would multiply the ways to a file.
    let followed = Mutex::new(FxHashSet::default());
    let is_new = move |entry: &DirEntry| {
        !entry.path_is_symlink()
            || entry.file_type().is_none_or(|it| !it.is_dir())
            || followed.lock().is_ok_and(|mut all| all.insert(identity(entry.path())))
    };
    WalkBuilder::new(folder)
        .standard_filters(false)
        .hidden(true)
        .parents(true)
        .git_ignore(true)
        .require_git(is_in_repository)
        .follow_links(true)
        .filter_entry(is_new)
        .sort_by_file_name(Ord::cmp)
        .build()
}
