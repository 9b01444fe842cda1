//! Evaluates a tree for `agc explore`, and writes down each value with those that it read.
//!
//! First it does what `agc run` would: it checks the conditions and, if none is an error, computes
//! the results. Then it asks for every other instance, but with care, since nobody has promised that
//! those can be computed: it starts nothing `lazy`, and gives up on long runs of calls.

mod data;
mod explorer;
mod nodes;
mod texts;
mod trace;

pub(super) use explorer::check_size;
pub use explorer::{ComputeResult, Explorer};
pub use trace::{Kind, Slot, Trace};
