//! Knuth's exact test, which tells the cycles that some tree has from those that none has.
//!
//! The problem is exponential, so the work has a budget. Each tangle is examined with only the
//! attributes that are involved in it, so that unrelated cycles do not multiply their cases.

use super::budget::Budget;
use super::dependencies::{Class, Need};
use super::example::{Example, Samples};
use super::grammar::Grammar;
use super::involved::Involvement;
use super::search::{Order, Search};
use super::strong::Tangle;
use super::trees::{TreeId, Trees};
use super::{messages, trace};
use crate::mistake::Mistakes;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// The steps that the verdict may take. Shortening the examples may take as many again.
const STEPS: usize = 20_000_000;

/// Gives the class of a grammar with these cycles. It reports the cycles, and gives their edges.
pub fn test(
    grammar: Grammar,
    merged_cycles: &[Tangle],
    samples: &dyn Fn() -> Samples,
    mistakes: &mut Mistakes,
) -> (Class, Vec<Need>) {
    let mut trees = Trees::new(grammar);
    let involvement = Involvement::new(grammar);
    let mut groups: BTreeMap<_, Vec<&Tangle>> = BTreeMap::new();
    for tangle in merged_cycles {
        // Easy groups go first, before a hard one can use up the budget.
        let slots = involvement.child_slots(tangle);
        groups.entry((slots.len(), slots)).or_default().push(tangle);
    }

    let (mut deciding, mut shortening) = (Budget(STEPS), Budget(STEPS));
    let mut cycles: Vec<(&Tangle, TreeId)> = Vec::new();
    let (mut undecided, mut are_shortest) = (None, true);
    for group in groups.values() {
        let Ok(involved) = involvement.of(group, &mut deciding) else {
            undecided.get_or_insert(group[0]);
            break;
        };
        let mut goals: Vec<_> = group.iter().map(|&tangle| (tangle, None)).collect();
        if Search::run(&mut trees, &involved, Order::Fullest, &mut goals, &mut deciding).is_err() {
            undecided.get_or_insert(group[0]);
        }
        goals.retain(|(_, tree)| tree.is_some());
        if !goals.is_empty() {
            let search =
                Search::run(&mut trees, &involved, Order::Smallest, &mut goals, &mut shortening);
            are_shortest &= search.is_ok();
        }
        cycles.extend(goals.into_iter().filter_map(|(tangle, tree)| Some((tangle, tree?))));
    }

    if !cycles.is_empty() {
        are_shortest &= undecided.is_none();
        return (Class::Circular, report(&mut trees, cycles, are_shortest, &samples(), mistakes));
    }
    let Some(tangle) = undecided else { return (Class::NonCircular, Vec::new()) };
    mistakes.push(messages::undecided(grammar, tangle));
    (Class::Undecided, Vec::new())
}

/// Reports the cycles, except those that share a written equation with one in a shorter program:
/// one wrong equation often closes a cycle in many productions.
fn report(
    trees: &mut Trees,
    cycles: Vec<(&Tangle, TreeId)>,
    are_shortest: bool,
    samples: &Samples,
    mistakes: &mut Mistakes,
) -> Vec<Need> {
    let grammar = trees.grammar;
    let contexts = trees.contexts();
    let mut cycles: Vec<_> = cycles
        .into_iter()
        .map(|(tangle, tree)| (tangle, tree, trees.in_context(tree, &contexts)))
        .collect();
    cycles.sort_by_key(|&(tangle, _, program)| (trees[program].size, tangle.production));
    let (mut blamed, mut edges) = (FxHashSet::default(), Vec::new());
    for (tangle, tree, program) in cycles {
        let trace = trace::follow(trees, tree, tangle);
        let equations = trace.steps.iter().map(|step| &grammar.semantics.equations[step.equation]);
        let written: Vec<_> = equations.filter(|it| !it.filled).map(|it| it.place).collect();
        if !written.iter().any(|place| blamed.contains(place)) {
            blamed.extend(written);
            let example = Example::of(trees, samples, program);
            mistakes.push(messages::cycle(grammar, &trace, example.as_ref(), are_shortest));
        }
        edges.extend(trace.edges);
    }
    edges
}
