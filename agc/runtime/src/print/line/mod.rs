//! The text between two forced line breaks, and how it is broken if it is too long.
//!
//! The text is kept flat, with `marks` beside it. Most lines fit and are copied as they are. For any
//! other, `measure` finds the extent of each group and `render` decides on each, both in one pass. That is
//! Oppen's method, and no crate's, since a group that hugs changes the indentation of later lines, and the
//! caller has to learn which last separators were written.

mod buffer;
mod marks;
mod measure;
mod render;

pub(super) use buffer::{Line, Open, Opening};
pub(super) use marks::{Break, Indentation, Kind, Margin, When};
pub(super) use render::Output;
