//! What generated evaluators are made of.
//!
//! Static visits need only the stack guard and [`Carried`]. A value that outlives its visit lies in
//! a [`Pool`], and a column of the [`Engine`] holds its [`Handle`] for each node, so attributes that
//! are copies of each other share one value. A `Copy` value may lie in a [`ByNode`] instead. The
//! engine also evaluates on demand.

mod builtins;
mod by_node;
mod columns;
mod components;
mod computed;
mod copies;
mod damaged;
mod demand;
mod doubts;
mod each;
mod engine;
mod findings;
mod fixed_point;
mod functions;
mod halt;
mod helpers;
mod instance;
mod lent;
mod limits;
mod links;
mod memo;
mod parents;
mod pool;
mod progress;
mod rewriting;
mod stack;
mod survey;
mod sweep;

pub use by_node::{ByNode, Kept};
pub use computed::Since;
pub use copies::Purpose;
pub use each::{Each, EachIter};
pub use engine::Engine;
pub use findings::{Findings, Site};
pub use fixed_point::{Anchor, OnCycle};
pub use functions::{Caller, FunctionCall};
pub use halt::catch;
#[cfg(feature = "run")]
pub(crate) use halt::exit_on_halt;
pub use helpers::*;
pub use instance::{FunctionInfo, Instance, Origin, SlotInfo};
pub use lent::Lent;
pub use limits::Limits;
pub use links::{Link, Linker};
pub use memo::Memo;
pub use pool::{Handle, Pool};
pub use rewriting::Needed;
pub(crate) use rewriting::{Rewriting, Run, Sizes};
pub use stack::here as stack_address;
pub use stack::with_room;
pub use survey::{Collects, Delivery, Sender, Senders, Survey};
pub use sweep::{Below, SweepValues};
