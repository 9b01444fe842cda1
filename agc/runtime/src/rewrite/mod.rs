//! Nodes of any grammar, and rewriting them.
//!
//! A rewrite never changes a node. It makes new ones in the nursery of an evaluation, which share
//! all that stays the same, and the result is copied into a tree of its own at the end.

mod equality;
mod ground;
mod node;
mod rules;
mod size;
pub mod strategy;
mod tokens;

pub use node::{Child, Element, Node};
pub use rules::{Outcome, Subject, run_at};
pub use tokens::unspelt;
