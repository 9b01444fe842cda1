//! Folds: an algebra's values in place of nodes, from a tree or straight from the parser.
//!
//! Both hand over nodes children first, so the values that still await their parent form a
//! [`Stack`] for each sort. Generated code only says which method a production calls.

mod pairs;
mod parts;
mod stack;
mod switch;
mod walk;

pub use pairs::{Seen, Summarize, Then, share, share_many, share_maybe, unzip};
pub use parts::Parts;
pub(crate) use parts::{Tokens, Unstored};
pub use stack::{Carrier, Dispatch, Stack, carriers};
pub use switch::{Contexts, Switch};
pub use walk::fold;
