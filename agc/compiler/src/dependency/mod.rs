//! Which attributes need which, and whether any tree has a cycle.
//!
//! Takes the model, and the terms that productions forward to. Unless it reports an error, no tree has a cycle of direct reads or the grammar is
//! [`Class::Undecided`]. Cycles through `circular` attributes, through attributes with parameters
//! and through `attrs` are left to run time. It knows nothing of visits or of Rust text.

mod budget;
mod dependencies;
mod exact;
mod example;
mod forwards;
mod grammar;
mod graph;
mod involved;
mod merged;
mod messages;
mod search;
mod strong;
mod surveys;
mod trace;
mod trees;

#[cfg(feature = "inspect")]
pub use dependencies::Need;
pub use dependencies::{Class, Dependencies};

use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::{ClassId, Occurrence, QuoteId, Semantics, Syntax};
use crate::quote::Term;
use grammar::Grammar;
use merged::Merged;

/// Tests a grammar for circularity. Only if some tree has a cycle does it
/// ask `samples` for a text of each token class, to write the example with.
pub fn analyse(
    syntax: &Syntax,
    semantics: &Semantics,
    terms: Option<&Table<QuoteId, Term>>,
    samples: &dyn Fn() -> Table<ClassId, String>,
    mistakes: &mut Mistakes,
) -> Dependencies {
    let mut found = test(syntax, semantics, terms, samples, mistakes);
    if found.class != Class::Circular
        && let Some(handed_down) = surveys::handed_down(syntax, semantics)
    {
        let mut own = Mistakes::default();
        let Dependencies { class, mut on_cycles, .. } =
            test(syntax, &handed_down, terms, samples, &mut own);
        if class == Class::Circular {
            let is_known = |it: Occurrence| it.slot.index() < semantics.slots.len();
            on_cycles.retain(|it| is_known(it.reader) && is_known(it.read));
            (found.class, found.on_cycles) = (class, on_cycles);
            mistakes.append(own);
        }
    }
    found
}

fn test(
    syntax: &Syntax,
    semantics: &Semantics,
    terms: Option<&Table<QuoteId, Term>>,
    samples: &dyn Fn() -> Table<ClassId, String>,
    mistakes: &mut Mistakes,
) -> Dependencies {
    let Merged { graphs, needs, tangles: merged_cycles } = merged::find(syntax, semantics, terms);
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
