//! What the stage finds out about a grammar.

use super::graph;
use crate::ids::Table;
use crate::model::{Occurrence, ProductionId, Semantics, SlotId};

/// How far a grammar is from having a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// No cycle appears even if each child needs all that any tree of its sort needs.
    StronglyNonCircular,
    /// No tree has a cycle, but the order of evaluation depends on the tree.
    NonCircular,
    /// The exact test spent its budget.
    Undecided,
    /// Some tree has a cycle.
    Circular,
}

/// What the scheduler has to know about the order of attributes.
#[derive(Debug)]
pub struct Dependencies {
    pub class: Class,
    /// The *merged relation*: for a synthesized slot, the inherited slots of its sort that it
    /// needs in some tree, sorted.
    pub needs: Table<SlotId, Vec<SlotId>>,
    /// The slots with an occurrence on a cycle under the merged relation, sorted.
    pub varying_order: Vec<SlotId>,
    /// The edges along the cycles that were found.
    pub on_cycles: Vec<Need>,
}

/// An edge of a production's graph: by an equation, or through the subtree of a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Need {
    pub production: ProductionId,
    pub reader: Occurrence,
    pub read: Occurrence,
}

impl Dependencies {
    /// Like `needs`, for a synthesized occurrence of a child, with the threads through that
    /// child taken into account.
    pub fn child_needs(
        &self,
        semantics: &Semantics,
        production: ProductionId,
        occurrence: Occurrence,
    ) -> Vec<SlotId> {
        let threads = graph::threads_through(semantics, production, occurrence.owner);
        graph::threaded_needs(&self.needs, &threads, occurrence.slot)
    }
}
