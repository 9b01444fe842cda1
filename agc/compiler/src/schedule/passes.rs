//! Divides the static slots among passes, and plans each.

use super::classify::{Demanded, Kept};
use super::flow::Flow;
use super::plan::{Cycle, Mode, Pass, PassId, Passing, Schedule};
use super::slice::Slice;
use super::{groups, liveness, order, ownership};
use crate::ids::{Id, Table};
use crate::model::{SlotId, SortId};

/// Why the plans have to be made again.
pub enum Retry {
    Keep(Vec<SlotId>),
    TooManyPlans { sort: SortId, slots: Vec<SlotId> },
}

pub fn plan(
    flow: &Flow<'_>,
    cycles: &Table<SlotId, Cycle>,
    demanded: &Demanded,
    kept: &Kept,
) -> Result<Schedule, Retry> {
    let groups = groups::groups(flow, demanded, kept);
    let mut modes = demanded.map(|_, reason| reason.map_or(Mode::Visited, Mode::KeptOnDemand));
    for (pass, slots) in groups.iter().enumerate() {
        slots.iter().for_each(|&slot| modes[slot] = Mode::KeptByPass(PassId::new(pass)));
    }
    let results =
        modes.ids().filter(|&slot| flow.is_result(slot) || flow.semantics.conditions == Some(slot));
    let results = results.chain(flow.semantics.surveys.iter().map(|it| it.walk));
    let results =
        results.filter(|&slot| modes[slot] == Mode::Visited).map(|slot| (Some(slot), vec![slot]));
    let (globals, by_node, passes, visits, carried, takes) = Default::default();
    let mut schedule = Schedule {
        modes: modes.clone(),
        cycles: cycles.clone(),
        last_reads: Default::default(),
        globals,
        by_node,
        swept_conditions: None,
        passes,
        visits,
        carried,
        takes,
    };
    let mut conflicts = Vec::new();
    for (result, goals) in groups.into_iter().map(|slots| (None, slots)).chain(results) {
        let slice = Slice::new(flow, &modes, PassId::new(schedule.passes.len()), goals);
        let orders = order::plan(&slice, result).map_err(|sort| {
            let slots =
                slice.inherited[sort].iter().chain(&slice.synthesized[sort]).copied().collect();
            Retry::TooManyPlans { sort, slots }
        })?;
        let plans = liveness::connect(&slice, &orders, &mut schedule.visits, &mut conflicts);
        ownership::decide(&slice, &plans, &mut schedule, &mut conflicts);
        schedule.passes.push(Pass { result, visit: plans.root });
    }
    conflicts.retain(|&slot| !kept[slot]);
    schedule.takes.retain(|_, passing| *passing != Passing::Borrowed);
    if conflicts.is_empty() { Ok(schedule) } else { Err(Retry::Keep(conflicts)) }
}
