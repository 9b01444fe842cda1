//! FSML's `inouts`. By hand it takes the same maps and sets as the grammar.

use crate::measure::{baseline, compare, contender};
use fastrand::Rng;
use fsml::{MachineView, StateView, StatesView, TransitionView, Tree};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Write;
use std::ops::Range;

agc_runtime::include_grammar!(fsml);

const TRANSITIONS: usize = 9;

pub fn run(nodes: usize) {
    let tree = fsml::parse(&machine(nodes / (TRANSITIONS + 1))).unwrap();
    let nested = nested(&tree);
    let (states, targets) = flat(&nested);
    compare(
        &format!("FSML's inouts, {nodes} nodes"),
        &[
            baseline("by hand, Box tree", || {
                sum(&inouts(nested.iter().map(|(name, targets)| (*name, &**targets))))
            }),
            baseline("by hand, arena", || {
                sum(&inouts(states.iter().map(|(name, range)| (*name, &targets[range.clone()]))))
            }),
            contender("agc", || sum(tree.attrs().inouts(tree.root()))),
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

type Target<'t> = Option<&'t str>;
/// A name, and the transitions in some form.
type State<'t, T> = (&'t str, T);
type Inouts<'t> = BTreeMap<&'t str, (usize, usize)>;

fn nested(tree: &Tree) -> Vec<(&str, Box<[Target<'_>]>)> {
    let MachineView::Machine { states } = tree.view(tree.root());
    let StatesView::States { items } = tree.view(states);
    let target = |transition| {
        let TransitionView::Transition { target, .. } = tree.view(transition);
        target
    };
    let state = |state| {
        let StateView::State { name, transitions, .. } = tree.view(state);
        (name, transitions.iter().map(target).collect())
    };
    items.iter().map(state).collect()
}

fn flat<'t>(
    nested: &[State<'t, Box<[Target<'t>]>>],
) -> (Vec<State<'t, Range<usize>>>, Vec<Target<'t>>) {
    let (mut states, mut all) = (Vec::new(), Vec::new());
    for (name, targets) in nested {
        states.push((*name, all.len()..all.len() + targets.len()));
        all.extend(targets);
    }
    (states, all)
}

fn inouts<'a, 't: 'a>(
    states: impl Iterator<Item = (&'t str, &'a [Target<'t>])> + Clone,
) -> Inouts<'t> {
    let mut named = HashMap::new();
    for (state, (name, _)) in (0u32..).zip(states.clone()) {
        named.entry(name).or_insert(state);
    }
    let mut counts = vec![(0, 0); states.clone().count()];
    for (state, (_, targets)) in (0..).zip(states.clone()) {
        let mut successors = BTreeSet::new();
        for target in targets.iter().flatten() {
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
