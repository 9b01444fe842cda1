//! Template printers.
//!
//! Tera renders one node at a time, and leaves a hole for each child that is inserted as it is.
//! A loop over an explicit stack then fills the holes, so no text is copied once per ancestor.

mod escape;
mod filters;
mod marks;
mod output;
mod rendered;
mod scope;
mod tables;
mod value;
mod verbatim;
mod walk;

pub use crate::__template_value as value;
pub use escape::Escape;
pub use rendered::{Rendered, catch};
pub use scope::{Datum, Read};
pub use tables::{Member, Origin, Part, Printer, Template};
pub use value::{Probe, kinds};

impl From<Rendered> for String {
    fn from(text: Rendered) -> Self {
        text.0
    }
}
