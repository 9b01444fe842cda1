//! What generated evaluators are made of.
//!
//! Static visits need only the stack guard and [`Saved`]. A value that outlives its visit lies in
//! a [`Pool`], and a column of the [`Engine`] holds its [`Handle`] for each node, so attributes that
//! are copies of each other share one value. A `Copy` value may lie in a [`ByNode`] instead. The
//! engine also evaluates on demand.

mod builtins;
mod by_node;
mod columns;
mod demand;
mod each;
mod engine;
mod findings;
mod halt;
mod helpers;
mod links;
mod pool;
mod stack;
mod sweep;

pub use by_node::{ByNode, Kept};
pub use demand::{Memo, OnCycle};
pub use each::{Each, EachIter};
pub use engine::{Engine, Instance, Limits, SlotInfo};
pub use findings::{Findings, Site};
pub use halt::catch;
#[cfg(feature = "run")]
pub(crate) use halt::exit_on_halt;
pub use helpers::*;
pub use links::{Link, Linker};
pub use pool::{Handle, Pool};
pub use stack::here as stack_address;
pub use stack::with_room;
pub use sweep::{Below, Swept};
