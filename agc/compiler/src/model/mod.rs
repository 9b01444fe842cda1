//! The grammar with its names resolved, its shorthand expanded and its equations checked.
//!
//! Takes the declarations of all files. Past this stage no name is a key, and unless it reported an
//! error every sort derives a tree and each occurrence has exactly one equation. It knows nothing
//! of evaluation order.

mod borders;
mod build;
mod code;
mod count;
mod facts;
mod functions;
mod grammar;
mod ids;
#[cfg(feature = "inspect")]
pub mod index;
mod messages;
mod names;
mod occurrence;
mod prelude;
mod printers;
mod rewrites;
mod rust;
mod scope;
mod semantics;
mod survey;
mod syntax;
mod tokens;
mod types;

pub use borders::{Neighbour, Side};
#[cfg(feature = "inspect")]
pub use build::resolve;
pub use build::{build, without_facts};
pub use code::*;
pub use facts::Verb;
pub use functions::*;
pub use grammar::Grammar;
pub use ids::*;
pub use messages::invalid_regex;
#[cfg(feature = "inspect")]
pub use messages::no_attribute;
pub use occurrence::*;
pub use prelude::{GENERATED, Prelude};
pub use printers::*;
pub use rewrites::*;
pub use rust::{is_keyword, is_primitive};
pub use semantics::*;
pub use survey::*;
pub use syntax::*;
pub use tokens::*;
pub use types::*;
