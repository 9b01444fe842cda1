//! What a caller gets from a template printer.

use crate::Diagnostic;
use std::{fmt, io, ops};

/// Runs a printer for a caller outside the evaluator.
///
/// # Errors
/// Those of the printer, and an evaluation that cannot end.
pub fn catch(print: impl FnOnce() -> Result<String, Diagnostic>) -> Result<Rendered, Diagnostic> {
    crate::catch(print)?.map(Rendered)
}

/// The text that a template printer made. It is also a `str`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rendered(pub(super) String);

impl Rendered {
    /// Writes the text.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_to(&self, writer: &mut impl io::Write) -> io::Result<()> {
        writer.write_all(self.0.as_bytes())
    }
}

impl fmt::Display for Rendered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl ops::Deref for Rendered {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}
