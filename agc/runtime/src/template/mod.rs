//! Template printers.
//!
//! Tera renders one node at a time, and leaves a hole for each child that is inserted as it is.
//! A loop over an explicit stack then fills the holes, so no text is copied once per ancestor.

mod escape;
mod filters;
mod marks;
mod output;
mod scope;
mod tables;
mod value;
mod verbatim;
mod walk;

pub use crate::__template_value as value;
pub use escape::Escape;
pub use scope::{Datum, Read};
pub use tables::{Member, Origin, Printer, Template};
pub use value::{Probe, kinds};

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
pub struct Rendered(String);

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

impl From<Rendered> for String {
    fn from(text: Rendered) -> Self {
        text.0
    }
}
