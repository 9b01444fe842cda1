//! Which attributes need which, and whether any tree has a cycle.
//!
//! Takes the model. Unless it reports an error, no tree has a cycle of direct reads or the grammar is
//! [`Class::Undecided`]. Cycles through `circular` attributes, through attributes with parameters
//! and through `attrs` are left to run time. It knows nothing of visits or of Rust text.

mod exact;
mod example;
mod graph;
mod involved;
mod messages;
mod search;
mod strong;
mod trace;
mod trees;

pub use graph::ProductionGraph;

use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::{ClassId, Occurrence, ProductionId, Semantics, SlotId, Syntax};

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
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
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

/// A grammar that has failed the strong test.
#[derive(Clone, Copy)]
struct Grammar<'a> {
    syntax: &'a Syntax,
    semantics: &'a Semantics,
    graphs: &'a Table<ProductionId, ProductionGraph>,
    needs: &'a Table<SlotId, Vec<SlotId>>,
}

/// Tests a grammar for circularity. Only if some tree has a cycle does it
/// ask `samples` for a text of each token class, to write the example with.
pub fn analyse(
    syntax: &Syntax,
    semantics: &Semantics,
    samples: &dyn Fn() -> Table<ClassId, String>,
    mistakes: &mut Mistakes,
) -> Dependencies {
    let graphs = syntax.productions.map(|id, _| ProductionGraph::new(syntax, semantics, id));
    let (needs, merged_cycles) = strong::test(syntax, semantics, &graphs);
    let mut varying_order: Vec<_> = merged_cycles
        .iter()
        .flat_map(|it| it.vertices.iter().map(|&vertex| graphs[it.production].direct[vertex].slot))
        .collect();
    varying_order.sort();
    varying_order.dedup();
    let (class, on_cycles) = if merged_cycles.is_empty() {
        (Class::StronglyNonCircular, Vec::new())
    } else {
        let grammar = Grammar { syntax, semantics, graphs: &graphs, needs: &needs };
        exact::test(grammar, &merged_cycles, samples, mistakes)
    };
    Dependencies { class, needs, varying_order, on_cycles }
}
