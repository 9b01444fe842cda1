//! An input that runs into a conflict, with a derivation for each side.
//!
//! A shortest path leads backwards from the conflicting item to the start, through items that
//! supply the conflict's token: the lookahead-sensitive path of Isradisaikul and Myers. The second
//! derivation keeps to the states of the first, so both agree on the text before the conflict.

use super::automaton::{Automaton, StateId};
use super::bnf::{Item, RuleId, Symbol, TerminalId};
use super::sentence::Sentences;
use crate::ids::{Id, Table};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The rules that are open at the conflict, the outermost first.
pub type Reading = Vec<Layer>;

#[derive(Clone, PartialEq, Eq)]
pub struct Layer {
    pub rule: RuleId,
    /// The text of the rule before and after the next layer, or the conflict.
    pub before: Vec<TerminalId>,
    pub after: Vec<TerminalId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Point {
    state: StateId,
    item: Item,
    /// Whether an enclosing rule has yet to supply the conflict's token.
    needs_token: bool,
    /// How many symbols lie between here and the conflict, when the states are prescribed.
    distance: usize,
}

pub struct Finder<'a> {
    automaton: &'a Automaton<'a>,
    predecessors: Table<StateId, Vec<StateId>>,
}

impl<'a> Finder<'a> {
    pub fn new(automaton: &'a Automaton<'a>) -> Self {
        let mut predecessors = automaton.states.map(|_, _| Vec::new());
        for (id, state) in automaton.states.iter() {
            state.targets.iter().for_each(|&target| predecessors[target].push(id));
        }
        Self { automaton, predecessors }
    }

    /// Derivations in which `terminal` comes next after each of two items of `state`.
    /// The first item is complete.
    pub fn readings(&self, state: StateId, terminal: TerminalId, items: [Item; 2]) -> [Reading; 2] {
        let sentences = Sentences::new(self.automaton.bnf, terminal);
        let first = self.search(&sentences, terminal, state, items[0], None);
        let first = first.expect("a lookahead has a derivation");
        let moves = first.windows(2).rev().filter(|pair| pair[1].item.dot > 0);
        let states: Vec<StateId> = moves.map(|pair| pair[0].state).collect();
        let second = self.search(&sentences, terminal, state, items[1], Some(&states));
        let second = second.expect("the contexts of a state agree on its conflicts");
        [first, second].map(|path| self.reading(&sentences, &path))
    }

    /// Dijkstra's algorithm, with tokens as the cost. The path is returned from the start on.
    fn search(
        &self,
        sentences: &Sentences,
        terminal: TerminalId,
        state: StateId,
        item: Item,
        prescribed: Option<&[StateId]>,
    ) -> Option<Vec<Point>> {
        let Automaton { bnf, cores, states } = self.automaton;
        let origin = Point { state, item, needs_token: bnf.rest(item).is_empty(), distance: 0 };
        let mut heap = BinaryHeap::from([Reverse(((0_u32, 0_u32), origin, None))]);
        let (mut successors, mut predicted) = (FxHashMap::default(), FxHashSet::default());
        while let Some(Reverse(((cost, steps), point, successor))) = heap.pop() {
            if successors.contains_key(&point) {
                continue;
            }
            successors.insert(point, successor);
            if point.item.dot == 0 && bnf.is_input(point.item.rule) {
                return Some(std::iter::successors(Some(point), |it| successors[it]).collect());
            }
            let mut reach = |next, len: Option<u32>| {
                let Some(len) = len.filter(|_| !successors.contains_key(&next)) else { return };
                heap.push(Reverse(((cost.saturating_add(len), steps + 1), next, Some(point))));
            };
            let rule = &bnf.rules[point.item.rule];
            if let Some(dot) = point.item.dot.checked_sub(1) {
                let (earlier, distance) = match prescribed {
                    Some(states) => (&states[point.distance..=point.distance], point.distance + 1),
                    None => (&self.predecessors[point.state][..], 0),
                };
                for &state in earlier {
                    let next = Point { state, item: Item { dot, ..point.item }, distance, ..point };
                    reach(next, sentences.len(&rule.right[dot..=dot]));
                }
                continue;
            }
            // The rules of a nonterminal have the same parents, and the cheapest comes first.
            if !predicted.insert((point.state, rule.left, point.needs_token, point.distance)) {
                continue;
            }
            let state = &states[point.state];
            for (slot, item) in cores[state.core].items(bnf) {
                let Some((&next, after)) = bnf.rest(item).split_first() else { continue };
                if next != Symbol::Nonterminal(rule.left) {
                    continue;
                }
                let parent = Point { item, needs_token: false, ..point };
                if !point.needs_token {
                    reach(parent, sentences.len(after));
                    continue;
                }
                reach(parent, sentences.lead(after).map(|(len, _)| len));
                if state.lookaheads[slot].contains(terminal.index()) {
                    let empty = sentences.len(after).filter(|&len| len == 0);
                    reach(Point { needs_token: true, ..parent }, empty);
                }
            }
        }
        None
    }

    fn reading(&self, sentences: &Sentences, path: &[Point]) -> Reading {
        let layers = path.iter().enumerate().filter_map(|(index, point)| {
            let inner = path.get(index + 1);
            let (before, rest) =
                self.automaton.bnf.rules[point.item.rule].right.split_at(point.item.dot);
            let after = match inner {
                Some(inner) if inner.item.dot > 0 => return None,
                Some(inner) => sentences.text(&rest[1..], inner.needs_token && !point.needs_token),
                None => sentences.text(rest, true),
            };
            Some(Layer { rule: point.item.rule, before: sentences.text(before, false), after })
        });
        layers.collect()
    }
}
