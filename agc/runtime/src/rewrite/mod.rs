//! Nodes of any grammar, and rewriting them.
//!
//! A rewrite never changes a node. It makes new ones in the nursery of an evaluation, which share
//! all that stays the same, and the result is copied into a tree of its own at the end.

mod equality;
mod ground;
mod node;
mod passed;
mod rules;
mod several;
mod size;
pub mod strategy;
mod tokens;

pub use node::{Child, Element, Node};
pub use passed::{Passed, pass};
pub use rules::{Outcome, Subject, run_at, then};
pub use several::{Several, several};
pub use tokens::unspelt;
