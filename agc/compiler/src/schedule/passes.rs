//! Divides the static slots among passes, and plans each.

use super::classify::{Demanded, Keeping};
use super::flow::Flow;
use super::ownership::Cost;
use super::plan::{Cycle, Mode, Pass, PassId, Schedule};
use super::slice::Slice;
use super::{groups, liveness, order, ownership};
use crate::ids::{Id, Table};
use crate::model::{SlotId, SortId};
use rustc_hash::FxHashSet;

/// Why the plans have to be made again.
pub enum Retry {
    Keep(Vec<SlotId>),
    TooManyPlans { sort: SortId, slots: Vec<SlotId> },
}

/// A schedule whose passes are still being added.
pub struct Draft {
    pub schedule: Schedule,
    pub costs: Table<PassId, FxHashSet<Cost>>,
    /// The slots that would have to be kept.
    pub conflicts: Vec<SlotId>,
}

/// The pass of the conditions keeps the slots that are `left` for the results.
pub fn plan(
    flow: &Flow<'_>,
    cycles: &Table<SlotId, Cycle>,
    demanded: &Demanded,
    kept: &Keeping,
    left: &[SlotId],
) -> Result<Draft, Retry> {
    let spare = kept.all.map(|slot, &is_kept| is_kept && !kept.lean[slot]);
    let mut groups = groups::groups(flow, demanded, &kept.lean);
    groups.extend(groups::groups(flow, demanded, &spare));
    let conditions = flow.semantics.conditions;
    let mut modes = demanded.map(|_, reason| reason.map_or(Mode::Visited, Mode::KeptOnDemand));
    for (pass, slots) in groups.iter().map(Vec::as_slice).chain([left]).enumerate() {
        slots.iter().for_each(|&slot| modes[slot] = Mode::KeptByPass(PassId::new(pass)));
    }
    let first = conditions.filter(|_| !left.is_empty());
    let results = modes.ids().filter(|&slot| flow.is_result(slot) || conditions == Some(slot));
    let results = results.chain(flow.semantics.surveys.iter().map(|it| it.walk));
    let results = results.chain(flow.semantics.facts.iter().copied());
    let results = results.filter(|&slot| modes[slot] == Mode::Visited && Some(slot) != first);
    let first = first.map(|slot| (Some(slot), [left, &[slot]].concat()));
    let goals = groups.into_iter().map(|slots| (None, slots)).chain(first);
    let mut draft = Draft::new(&modes, cycles);
    let lean = modes.map(|slot, &mode| if spare[slot] { Mode::Visited } else { mode });
    let mut conflicts = Vec::new();
    for (result, goals) in goals.chain(results.map(|slot| (Some(slot), vec![slot]))) {
        let is_for_facts = spare[goals[0]] || flow.semantics.facts.contains(&goals[0]);
        let (modes, kept) = if is_for_facts { (&modes, &kept.all) } else { (&lean, &kept.lean) };
        let slice = Slice::new(flow, modes, PassId::new(draft.costs.len()), goals);
        draft.add(&slice, result, Vec::new())?;
        conflicts.extend(draft.conflicts.drain(..).filter(|&slot| !kept[slot]));
    }
    if conflicts.is_empty() { Ok(draft) } else { Err(Retry::Keep(conflicts)) }
}

impl Draft {
    pub fn new(modes: &Table<SlotId, Mode>, cycles: &Table<SlotId, Cycle>) -> Self {
        let (globals, by_node, passes, visits, carried, takes) = Default::default();
        let schedule = Schedule {
            modes: modes.clone(),
            cycles: cycles.clone(),
            last_reads: Default::default(),
            globals,
            by_node,
            swept_conditions: None,
            is_together: false,
            passes,
            visits,
            carried,
            takes,
        };
        Self { schedule, costs: Table::default(), conflicts: Vec::new() }
    }

    /// Plans the pass over `slice`.
    pub fn add(
        &mut self,
        slice: &Slice<'_>,
        result: Option<SlotId>,
        together: Vec<SlotId>,
    ) -> Result<(), Retry> {
        let orders = order::plan(slice, result).map_err(|sort| {
            let slots =
                slice.inherited[sort].iter().chain(&slice.synthesized[sort]).copied().collect();
            Retry::TooManyPlans { sort, slots }
        })?;
        let Self { schedule, costs, conflicts } = self;
        let plans = liveness::connect(slice, &orders, &mut schedule.visits, conflicts);
        costs.push(ownership::decide(slice, &plans, schedule, conflicts));
        let keeps = slice.modes.values().any(|&it| it == Mode::KeptByPass(slice.pass));
        let spare = slice.modes.ids().filter(|&it| slice.modes[it] != schedule.modes[it]);
        let spare = spare.filter(|&it| slice.contains[it]).collect();
        schedule.passes.push(Pass { result, together, keeps, spare, visit: plans.root });
        Ok(())
    }
}
