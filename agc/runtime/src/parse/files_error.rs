//! The error of a failed parse of many files.

use crate::{Diagnostic, Files};
use std::fmt;

/// The syntax errors of a program's files: at least one, in the order of their paths and positions.
///
/// `Display` and `Debug` show a line `path:line:column: message` for each.
#[derive(Clone)]
pub struct FilesError {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) files: Files,
}

impl FilesError {
    /// The errors, with their spans in [`FilesError::files`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Iterates over the errors.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.diagnostics.iter()
    }

    /// All the files, broken or not. There are none if the program was refused for its size.
    pub fn files(&self) -> &Files {
        &self.files
    }
}

impl fmt::Display for FilesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            if self.files.iter().len() > 0 {
                write!(f, "{}: ", self.files.locate(diagnostic.span))?;
            }
            write!(f, "{diagnostic}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for FilesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for FilesError {}

impl IntoIterator for FilesError {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.diagnostics.into_iter()
    }
}

impl<'a> IntoIterator for &'a FilesError {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
