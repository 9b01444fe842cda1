//! Texts that are too long for a message, as files for the editor to open.

use std::fs::{self, DirBuilder};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::PathBuf;

/// A temporary folder, made when it is first needed and deleted with this.
#[derive(Default)]
pub(super) struct Pages {
    folder: Option<PathBuf>,
    count: usize,
}

impl Pages {
    /// Each gets a new name, since an editor may not notice that a file has changed.
    pub fn write(&mut self, title: &str, text: &str) -> io::Result<PathBuf> {
        let folder = match &self.folder {
            Some(folder) => folder,
            None => self.folder.insert(private_folder()?),
        };
        self.count += 1;
        let stem = title.replace(|it: char| !it.is_alphanumeric(), "-");
        let path = folder.join(format!("{stem}-{}.txt", self.count));
        fs::write(&path, text).map(|()| path)
    }
}

fn private_folder() -> io::Result<PathBuf> {
    let name = format!("agc-results-{:016x}", RandomState::new().hash_one(0));
    let (path, builder) =
        (std::path::absolute(std::env::temp_dir())?.join(name), &mut DirBuilder::new());
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    builder.create(&path).map(|()| path)
}

impl Drop for Pages {
    fn drop(&mut self) {
        self.folder.as_ref().map(fs::remove_dir_all);
    }
}
