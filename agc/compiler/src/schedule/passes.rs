//! Divides the static slots among passes, and plans each.

use super::classify::{Demanded, Kept};
use super::flow::{Flow, closure};
use super::{Cycle, Mode, Pass, PassId, Schedule, groups, liveness, order, ownership};
use crate::ids::{Id, Table};
use crate::model::{Direction, Occurrence, ProductionId, SlotId, SortId};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Why the plans have to be made again.
pub enum Retry {
    Keep(Vec<SlotId>),
    TooManyPlans { sort: SortId, slots: Vec<SlotId> },
}

/// What one pass computes.
pub struct Slice<'a> {
    pub flow: &'a Flow<'a>,
    pub modes: &'a Table<SlotId, Mode>,
    pub pass: PassId,
    pub contains: Table<SlotId, bool>,
    /// The slots of each sort that it contains.
    pub inherited: Table<SortId, Vec<SlotId>>,
    pub synthesized: Table<SortId, Vec<SlotId>>,
    /// Whether the pass keeps something in the productions of a sort, or below them.
    pub keeps_below: Table<SortId, bool>,
    /// What [`Slice::original`] has found so far.
    pub originals: RefCell<FxHashMap<(ProductionId, Occurrence), Occurrence>>,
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
    schedule.takes.retain(|_, passing| *passing != super::Passing::Borrowed);
    if conflicts.is_empty() { Ok(schedule) } else { Err(Retry::Keep(conflicts)) }
}

impl<'a> Slice<'a> {
    fn new(
        flow: &'a Flow<'a>,
        modes: &'a Table<SlotId, Mode>,
        pass: PassId,
        goals: Vec<SlotId>,
    ) -> Self {
        let (syntax, semantics) = (flow.syntax, flow.semantics);
        let contains = closure(&flow.reads, goals, |slot| modes[slot] == Mode::Visited);
        let slots = |direction| {
            syntax.sorts.map(|sort, _| {
                semantics.slots_of(sort, direction).filter(|&it| contains[it]).collect()
            })
        };
        let mut keeps_below = syntax.sorts.map(|_, _| false);
        for equation in semantics
            .equations
            .values()
            .filter(|it| modes[it.target.slot] == Mode::KeptByPass(pass))
        {
            keeps_below[syntax.productions[equation.production].sort] = true;
        }
        while let Some(sort) = syntax.sorts.ids().rev().find(|&sort| {
            !keeps_below[sort] && flow.child_sorts[sort].iter().any(|&it| keeps_below[it])
        }) {
            keeps_below[sort] = true;
        }
        Self {
            flow,
            modes,
            pass,
            inherited: slots(Direction::Inherited),
            synthesized: slots(Direction::Synthesized),
            contains,
            keeps_below,
            originals: RefCell::default(),
        }
    }

    pub fn is_kept(&self, slot: SlotId) -> bool {
        self.modes[slot] != Mode::Visited
    }
}
