//! What is computed when, and who owns each value.
//!
//! Takes the model and its dependencies. Afterwards each attribute of each sort has a [`Mode`], and
//! those that need no evaluation on demand have visit plans, in the manner of Kennedy and Warren.
//! It knows nothing of Rust text.
//!
//! Each result has a [`Pass`] of its own, over just the attributes that it needs, so that asking for
//! one computes no other. Attributes that must outlive their visit are stored, each by one pass.
//! Whether a value can be moved shows only in the plans; where it cannot, and may not be cloned, it
//! is stored so that it can be shared, and the plans are made again.

mod classify;
mod cycles;
mod flow;
mod globals;
mod groups;
mod handover;
mod liveness;
mod messages;
mod order;
mod ownership;
mod passes;
mod plan;
mod storage;
mod tasks;
mod traversal;

pub use plan::*;

use crate::dependency::Dependencies;
use crate::mistake::Mistakes;
use crate::model::{Semantics, Syntax};
use flow::Flow;

/// Plans the evaluation of a grammar, all of it on demand if `is_forced`.
pub fn schedule(
    syntax: &Syntax,
    semantics: &Semantics,
    dependencies: &Dependencies,
    is_forced: bool,
    mistakes: &mut Mistakes,
) -> Schedule {
    let flow = Flow::new(syntax, semantics, dependencies);
    let mut demanded = classify::demanded(&flow, is_forced);
    let mut stored = classify::stored(&flow, &demanded);
    loop {
        match passes::plan(&flow, &demanded, &stored) {
            Ok(mut schedule) => {
                handover::choose(&flow, &mut schedule.modes);
                schedule.globals = globals::find(&flow, &schedule.modes, &schedule.cycles);
                schedule.by_node = storage::by_node(&flow, &schedule);
                schedule.swept_conditions = traversal::swept_conditions(&flow, &schedule.modes);
                let mut members = schedule.passes.map(|_, _| Vec::new());
                schedule.visits.iter().for_each(|(id, visit)| members[visit.pass].push(id));
                for (id, pass) in schedule.passes.iter() {
                    traversal::choose(&flow, pass, &members[id], &mut schedule.visits);
                }
                return schedule;
            }
            Err(passes::Retry::Store(slots)) => {
                classify::store(&flow, &demanded, &mut stored, slots)
            }
            Err(passes::Retry::TooManyPlans { sort, slots }) => {
                mistakes.push(messages::too_many_plans(&syntax.sorts[sort]));
                classify::demand(&flow, &mut demanded, slots, Reason::TooManyPlans);
                stored = classify::stored(&flow, &demanded);
            }
        }
    }
}
