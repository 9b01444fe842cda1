//! The part of Rust that agc writes, as a tree. It knows nothing of grammars or of layout.

mod expression;
mod item;
mod types;

pub use expression::*;
pub use item::*;
pub use types::{Name, Type};
