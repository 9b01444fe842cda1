//! The graphs of all productions and their merged relation, which forwards make depend on each other.

use super::forwards::{self, Known};
use super::graph::{ProductionGraph, Shortcut};
use super::strong::{self, Tangle};
use crate::ids::Table;
use crate::model::{ProductionId, QuoteId, Semantics, SlotId, Syntax};
use crate::quote::Term;

pub struct Merged {
    pub graphs: Table<ProductionId, ProductionGraph>,
    pub needs: Table<SlotId, Vec<SlotId>>,
    /// In the order of their productions.
    pub tangles: Vec<Tangle>,
}

/// Without `terms`, a forward counts as any tree.
pub fn find(
    syntax: &Syntax,
    semantics: &Semantics,
    terms: Option<&Table<QuoteId, Term>>,
) -> Merged {
    let branches = semantics.forwards.map(|_, forward| {
        let quotes = forward.iter().flat_map(|it| &it.quotes);
        quotes.filter_map(|&it| Some(&terms?[it])).collect::<Vec<_>>()
    });
    let graph = |id, shortcuts: &[Shortcut]| {
        let shortcuts = (!branches[id].is_empty()).then_some(shortcuts);
        ProductionGraph::new(syntax, semantics, id, shortcuts)
    };
    let mut graphs = syntax.productions.map(|id, _| graph(id, &[]));
    let mut shortcuts = branches.map(|_, it| vec![Vec::new(); it.len()]);
    let (needs, mut tangles) = loop {
        let (needs, tangles) = strong::test(syntax, semantics, &graphs);
        let mut is_stable = true;
        for (id, branches) in branches.iter() {
            let known = Known { semantics, graphs: &graphs, needs: &needs };
            let found: Vec<_> =
                branches.iter().map(|it| forwards::shortcuts(known, id, it)).collect();
            if found != shortcuts[id] {
                (graphs[id], shortcuts[id], is_stable) = (graph(id, &found.concat()), found, false);
            }
        }
        if is_stable {
            break (needs, tangles);
        }
    };
    // A node takes one branch, so a cycle that needs two of them is none.
    for (id, branches) in shortcuts.iter().filter(|it| it.1.len() > 1) {
        tangles.retain(|it| it.production != id);
        for branch in branches.iter().map(|it| graph(id, it)) {
            let own = strong::tangles(id, &branch, &needs);
            if !own.is_empty() {
                graphs[id] = branch;
                tangles.extend(own);
                break;
            }
        }
    }
    tangles.sort_by_key(|it| it.production);
    Merged { graphs, needs, tangles }
}
