//! Lays out messages about one or more texts, for people or for programs.
//!
//! [`Source::render`](crate::Source::render) covers the common case. A [`Report`] adds colour and
//! JSON.

mod format;
pub(crate) mod json;
mod report;
mod snippets;
mod write;

pub use format::Format;
pub use report::{Footer, Label, Report};
