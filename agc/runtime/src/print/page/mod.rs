//! Puts spaces, line breaks and comments between tokens.
//!
//! Hints pile up in a gap, which is settled when the next token comes. So a child without text
//! leaves no trace, and no line ends in a space.

mod chains;
mod lines;
mod links;
mod remarks;
mod writer;

pub(super) use lines::{Lines, Room};
pub(super) use writer::Page;
