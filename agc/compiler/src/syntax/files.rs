//! Where the files of a grammar come from, and what they are called.

use std::path::{Component, Path, PathBuf};

/// Where imports and templates come from.
pub trait Files {
    /// The text of a file, or the cause of the failure in words.
    fn read(&mut self, path: &Path) -> Result<String, String>;

    /// A path that is equal for all the ways to name one file.
    fn identity(&mut self, path: &Path) -> PathBuf;
}

/// What messages show for `path`: the shortened one, unless a link makes that another file.
pub fn shortest(path: &Path, files: &mut dyn Files) -> PathBuf {
    let short = shortened(path);
    if files.identity(&short) == files.identity(path) { short } else { path.to_owned() }
}

/// `path` without the `.` and `..` that cancel out.
pub fn shortened(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir if short.file_name().is_some() => _ = short.pop(),
            _ => short.push(component),
        }
    }
    short
}

/// The shortened `path`, with `/` between its parts.
pub fn with_slashes(path: &Path) -> String {
    let short = shortened(path);
    let parts =
        short.components().filter(|it| matches!(it, Component::Normal(_) | Component::ParentDir));
    parts.map(|it| it.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
