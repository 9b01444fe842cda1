//! Folds: an algebra's values in place of nodes, from a tree or straight from the parser.
//!
//! Both hand over nodes children first, so the values that still await their parent form a
//! [`Stack`] for each sort. Generated code only says which method a production calls.

mod parts;
mod stack;
mod walk;

pub use parts::Parts;
pub(crate) use parts::{Tokens, Unstored};
pub use stack::{Carrier, Dispatch, Stack, carriers};
pub use walk::fold;
