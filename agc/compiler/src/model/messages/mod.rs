//! The wording of mistakes in what a grammar says.

mod attributes;
mod collections;
mod common;
mod equations;
mod facts;
mod files;
mod printers;
mod rewrites;
mod rust;
mod syntax;
mod tokens;

pub use attributes::*;
pub use collections::*;
pub use common::{declared_twice, too_many};
pub use equations::*;
pub use facts::*;
pub use files::*;
pub use printers::*;
pub use rewrites::*;
pub use rust::*;
pub use syntax::*;
pub use tokens::*;
