//! What is computed when, and who owns each value.
//!
//! Takes the model and its dependencies. Afterwards each attribute of each sort has a [`Mode`], and
//! those that need no evaluation on demand have visit plans, in the manner of Kennedy and Warren.
//! It knows nothing of Rust text.
//!
//! Each result has a [`Pass`] of its own, over just the attributes that it needs, so that asking for
//! one computes no other. Attributes that must outlive their visit are kept, each by one pass.
//! Whether a value can be moved shows only in the plans; where it cannot, and may not be cloned, it
//! is kept so that it can be shared, and the plans are made again. What is kept only for an editor's
//! statements is not kept for the other passes, which are *lean*.

mod chains;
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
mod slice;
mod storage;
mod tasks;
mod together;
mod traversal;

pub use plan::*;

use crate::dependency::Dependencies;
use crate::mistake::Mistakes;
use crate::model::{Semantics, Syntax};
use classify::Keeping;
use flow::Flow;

/// Plans the evaluation of a grammar, unless an earlier stage has found an error.
pub fn schedule(
    syntax: &Syntax,
    semantics: &Semantics,
    dependencies: &Dependencies,
    goal: Goal,
    asked: Together,
    mistakes: &mut Mistakes,
) -> Option<Schedule> {
    if mistakes.error_count() > 0 {
        return None;
    }
    let flow = Flow::new(syntax, semantics, dependencies);
    let cycles = cycles::cycles(&flow);
    let chains = if goal == Goal::Trace { Vec::new() } else { chains::updated(&flow, &cycles) };
    let lendable = || chains.iter().filter(|chain| chain.obstacle.is_none());
    let mut demanded = classify::demanded(&flow, goal != Goal::Static);
    let mut kept = Keeping::new(&flow, &demanded);
    let mut draft = loop {
        let costly = lendable().find(|chain| chain.slots.iter().any(|&slot| kept.all[slot]));
        if let Some(chain) = costly {
            let slots = chain.slots.iter().copied().filter(|&it| demanded[it].is_none()).collect();
            classify::demand(&flow, &mut demanded, slots, Reason::Chain);
            kept = Keeping::new(&flow, &demanded);
            continue;
        }
        match passes::plan(&flow, &cycles, &demanded, &kept, &[]) {
            Ok(draft) => break draft,
            Err(passes::Retry::Keep(slots)) => kept.add(&flow, &demanded, slots),
            Err(passes::Retry::TooManyPlans { sort, slots }) => {
                mistakes.push(messages::too_many_plans(&syntax.sorts[sort]));
                classify::demand(&flow, &mut demanded, slots, Reason::TooManyPlans);
                kept = Keeping::new(&flow, &demanded);
            }
        }
    };
    if asked == Together::All {
        draft = together::after_conditions(&flow, &demanded, &kept, draft);
    }
    if asked != Together::Nothing {
        together::join_results(&flow, &kept.all, &mut draft);
    }
    let mut schedule = draft.schedule;
    schedule.takes.retain(|_, passing| *passing != Passing::Borrowed);
    let lendable = lendable().flat_map(|chain| &chain.slots).copied().collect();
    handover::choose(&flow, &mut schedule.modes, lendable);
    schedule.last_reads = chains::last_reads(&flow, &schedule.modes);
    for chain in &chains {
        if let Some(warning) = messages::cloned_chain(semantics, chain, &schedule.modes) {
            mistakes.push(warning);
        }
    }
    schedule.globals = match goal {
        Goal::Trace => schedule.modes.map(|_, _| None),
        _ => globals::find(&flow, &schedule.modes, &schedule.cycles),
    };
    schedule.by_node = storage::by_node(&flow, &schedule);
    schedule.swept_conditions = traversal::swept_conditions(&flow, &schedule.modes);
    let mut members = schedule.passes.map(|_, _| Vec::new());
    schedule.visits.iter().for_each(|(id, visit)| members[visit.pass].push(id));
    for (id, pass) in schedule.passes.iter() {
        traversal::choose(&flow, pass, &members[id], &mut schedule.visits);
    }
    Some(schedule)
}
