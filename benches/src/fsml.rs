//! FSML's `inouts`. By hand it takes the same maps and sets as the grammar.

use crate::measure::{baseline, compare, contender};
use fastrand::Rng;
use fsml::{MachineView, StateView, StatesView, TransitionView, Tree};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Write;
use std::ops::Range;

agc_runtime::include_grammar!(fsml);
agc_runtime::include_grammar!(graph);

const TRANSITIONS: usize = 9;

pub fn run(nodes: usize) {
    let text = machine(nodes / (TRANSITIONS + 1));
    let (tree, alone) = (fsml::parse(&text).unwrap(), graph::parse(&text).unwrap());
    let nested = nested(&tree);
    let (states, transitions) = flat(&nested);
    compare(
        &format!("FSML's inouts, {nodes} nodes"),
        &[
            baseline("by hand, Box tree", || {
                sum(&inouts(nested.iter().map(|(name, transitions)| (*name, &**transitions))))
            }),
            baseline("by hand, arena", || {
                sum(&inouts(
                    states.iter().map(|(name, range)| (*name, &transitions[range.clone()])),
                ))
            }),
            contender("agc, fsml/graph.ag", || sum(alone.attrs().inouts(alone.root()))),
            // There it also stores what the checks, the simulation and the templates read on demand.
            contender("agc, all of fsml.ag", || sum(tree.attrs().inouts(tree.root()))),
        ],
    );
}

fn machine(states: usize) -> String {
    let (mut random, mut text) = (Rng::with_seed(1), String::from("initial "));
    for state in 0..states {
        writeln!(text, "state s{state} {{").unwrap();
        for event in 0..TRANSITIONS {
            match random.usize(..5) {
                0 => writeln!(text, "  e{event}/act;").unwrap(),
                _ => writeln!(text, "  e{event} -> s{};", random.usize(..states)).unwrap(),
            }
        }
        text += "}\n";
    }
    text
}

#[derive(Clone, Copy)]
#[expect(dead_code, reason = "a tree holds more than one pass reads")]
struct Transition<'t> {
    event: &'t str,
    action: Option<&'t str>,
    target: Option<&'t str>,
}

/// A name, and the transitions in some form.
type State<'t, T> = (&'t str, T);
type Inouts<'t> = BTreeMap<&'t str, (usize, usize)>;

fn nested(tree: &Tree) -> Vec<(&str, Box<[Transition<'_>]>)> {
    let MachineView::Machine { states } = tree.view(tree.root());
    let StatesView::States { items } = tree.view(states);
    let transition = |node| {
        let TransitionView::Transition { event, action, target } = tree.view(node);
        Transition { event, action, target }
    };
    let state = |state| {
        let StateView::State { name, transitions, .. } = tree.view(state);
        (name, transitions.iter().map(transition).collect())
    };
    items.iter().map(state).collect()
}

fn flat<'t>(
    nested: &[State<'t, Box<[Transition<'t>]>>],
) -> (Vec<State<'t, Range<usize>>>, Vec<Transition<'t>>) {
    let (mut states, mut all) = (Vec::new(), Vec::new());
    for (name, transitions) in nested {
        states.push((*name, all.len()..all.len() + transitions.len()));
        all.extend(transitions);
    }
    (states, all)
}

fn inouts<'a, 't: 'a>(
    states: impl Iterator<Item = (&'t str, &'a [Transition<'t>])> + Clone,
) -> Inouts<'t> {
    let mut named = HashMap::new();
    for (state, (name, _)) in (0u32..).zip(states.clone()) {
        named.entry(name).or_insert(state);
    }
    let mut counts = vec![(0, 0); states.clone().count()];
    for (state, (_, transitions)) in (0..).zip(states.clone()) {
        let mut successors = BTreeSet::new();
        for target in transitions.iter().filter_map(|it| it.target) {
            successors.extend(named.get(target).copied().filter(|&next| next != state));
        }
        counts[state as usize].1 = successors.len();
        successors.iter().for_each(|&next| counts[next as usize].0 += 1);
    }
    states.map(|(name, _)| name).zip(counts).collect()
}

/// Stands for the result, which borrows from the attributes.
fn sum(inouts: &Inouts<'_>) -> usize {
    let mix = |all: usize, (name, (ins, outs)): (&&str, &(usize, usize))| {
        all.wrapping_mul(31).wrapping_add(name.len() + 7 * ins + 11 * outs)
    };
    inouts.iter().fold(0, mix)
}
