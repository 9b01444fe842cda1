//! Whether the parser makes the tree of its tokens, and which tokens it needs for that.
//!
//! `shadow` runs the parser beside a walk. If that strays, `search` decides anew on all that the
//! tree does not record, in the form that `rows` gives the tree.

mod context;
mod rows;
mod search;
mod shadow;

pub(super) use context::Context;
pub(super) use search::{Pair, Pairs, search};
pub(super) use shadow::Shadow;
