//! The sources that the build script has embedded.

use std::path::Path;
use std::{fs, io};

/// Each file's name in its crate, and its text.
pub type Files = &'static [(&'static str, &'static str)];

// `RUNTIME`, its hash `RUNTIME_ID`, `COMPILER` and `LOCK_FILE`.
include!(concat!(env!("OUT_DIR"), "/carried.rs"));

/// Writes a crate's files into `folder`.
pub fn unpack(files: Files, folder: &Path) -> io::Result<()> {
    files.iter().try_for_each(|(name, text)| update(&folder.join(name), text))
}

/// Leaves an equal file untouched, so that cargo does not rebuild it.
pub fn update(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().expect("a file lies in a folder"))?;
    fs::write(path, text)
}
