//! The grammar with its names resolved, its shorthand expanded and its equations checked.
//!
//! Takes the declarations of all files. Past this stage no name is a key, and unless it reported an
//! error every sort derives a tree and each occurrence has exactly one equation. It knows nothing
//! of evaluation order.

mod build;
mod code;
mod messages;
mod printers;
mod rewrites;
mod rust;
mod semantics;
mod syntax;

pub use build::build;
pub use code::*;
pub use printers::*;
pub use rewrites::*;
pub use rust::{GENERATED, Prelude, is_keyword, is_primitive};
pub use semantics::*;
pub use syntax::*;

/// All that the files of a grammar say.
#[derive(Debug)]
pub struct Grammar {
    pub syntax: Syntax,
    pub semantics: Semantics,
    pub prelude: Prelude,
}
#[cfg(feature = "inspect")]
pub use messages::no_attribute;
