//! From a tree to text, for any grammar.
//!
//! Generated code supplies a [`Notation`]. `outline` turns one node into tokens, hints and
//! children, and decides on its brackets. `walk` strings the outlines together without recursion.
//! `page` settles what goes between the tokens, with the comments that `comments` has placed, and
//! `line` breaks each line that is too long. All that makes a `draft`.
//!
//! `proof` has each draft read back: `syntax` checks its tokens against the parser, and `script`
//! its text against the lexer. `syntax` and `gaps` also find what to change if it is misread.

mod comments;
mod draft;
mod endings;
mod files;
mod gaps;
mod holes;
mod kept;
mod line;
mod located;
mod notation;
mod outline;
mod page;
mod printed;
mod proof;
mod script;
mod spacing;
mod style;
mod switches;
mod syntax;
mod walk;

pub use holes::{Hole, Part, fuses, holes, lay_out, needs_brackets};
pub use notation::{
    Edge, Hint, Joint, Notation, Printable, Product, Reader, SortNotation, Step, Symbol,
};
pub use outline::Surroundings;
pub use printed::Printed;
pub use style::{BracketFinder, DEFAULT_WIDTH, Style};
#[cfg(feature = "templates")]
pub(crate) use {endings::Endings, holes::lay_out_with};
