//! The part of a grammar that one pass computes.

use super::flow::{Flow, closure};
use super::plan::{Mode, PassId};
use crate::ids::Table;
use crate::model::{Direction, Occurrence, ProductionId, SlotId, SortId};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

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

impl<'a> Slice<'a> {
    pub fn new(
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
