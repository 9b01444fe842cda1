//! From a tree to text, for any grammar.
//!
//! Generated code supplies a [`Notation`]. `outline` turns one node into tokens, hints and
//! children, and decides on its brackets. `walk` strings the outlines together without recursion.
//! `page` settles what goes between the tokens, with the comments that `comments` has placed, and
//! `line` has the `pretty` crate break each line that is too long.

mod comments;
mod holes;
mod line;
mod notation;
mod outline;
mod page;
mod printed;
mod spacing;
mod walk;

pub use holes::{Hole, Part, fuses, holes, lay_out, needs_brackets};
pub use notation::{Edge, Hint, Notation, Printable, SortNotation, Step, Symbol};
pub use outline::Surroundings;
pub use printed::{DEFAULT_WIDTH, Printed};
