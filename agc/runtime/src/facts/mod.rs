//! What `define!`, `refer!`, `describe!` and `suggest!` turn into.
//!
//! Only a module for an editor has them. One pass of its own, which runs when an editor asks, states
//! all [`Facts`] of a tree.

pub mod at;
mod kind;
mod sink;

pub use kind::SymbolKind;
#[cfg(feature = "editor")]
pub(crate) use sink::{Definition, Holder};
pub use sink::{Facts, Target};
