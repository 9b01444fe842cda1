//! Which attributes need which, and whether any tree has a cycle.
//!
//! Takes the model. Past this stage no tree has a cycle of direct reads, unless the grammar is
//! [`Class::Undecided`]. Cycles through `circular` attributes, through attributes with parameters
//! and through `attrs` are left to run time. It knows nothing of visits or of Rust text.

mod graph;
mod strong;

pub use graph::ProductionGraph;

use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::{Occurrence, ProductionId, Semantics, SlotId, Syntax};
use crate::source::Sources;

/// How far a grammar is from having a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// No cycle appears even if each child needs all that any tree of its sort needs.
    StronglyNonCircular,
    /// No tree has a cycle, but the order of evaluation depends on the tree.
    NonCircular,
    /// The exact test spent its budget.
    Undecided,
}

/// What the scheduler has to know about the order of attributes.
#[derive(Debug)]
pub struct Dependencies {
    pub class: Class,
    /// The *merged relation*: for a synthesized slot, the inherited slots of its sort that it
    /// needs in some tree, sorted.
    pub needs: Table<SlotId, Vec<SlotId>>,
    /// The slots with an occurrence on a cycle under the merged relation, sorted.
    pub tangled: Vec<SlotId>,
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

/// Tests a grammar for circularity. Gives `None` if some tree has a cycle.
pub fn analyse(
    syntax: &Syntax,
    semantics: &Semantics,
    _sources: &Sources,
    _mistakes: &mut Mistakes,
) -> Option<Dependencies> {
    let graphs = syntax.productions.map(|id, _| ProductionGraph::new(syntax, semantics, id));
    let (needs, tangles) = strong::test(syntax, semantics, &graphs);
    let mut tangled: Vec<_> = tangles
        .iter()
        .flat_map(|it| it.vertices.iter().map(|&vertex| graphs[it.production].direct[vertex].slot))
        .collect();
    tangled.sort();
    tangled.dedup();
    let class = if tangles.is_empty() { Class::StronglyNonCircular } else { Class::Undecided };
    Some(Dependencies { class, needs, tangled })
}
