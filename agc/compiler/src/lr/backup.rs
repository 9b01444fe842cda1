//! The part of the lexer that logos cannot run, as a table for the runtime.
//!
//! logos takes the longest match and remembers nothing. That is wrong where an opening overrules a
//! line comment, and quadratic where it can read on without bound after a match and then back up.
//! The table reads every lexeme whose first byte can lead to either. Most grammars have none.

use super::munch::{Munch, Position};
use super::patterns::Bytes;
use crate::ids::{Id, Table, ids};
use rustc_hash::FxHashMap;

ids! {
    /// A state of the lexer's table. The first is the initial one.
    LexerStateId;
}

/// Empty if logos reads all lexemes.
pub type LexerTable = Table<LexerStateId, LexerState>;

#[derive(Debug)]
pub struct LexerState {
    /// The lexeme that ended before the last byte.
    pub winner: Option<usize>,
    /// The lexeme that ends here if the input does.
    pub winner_at_end: Option<usize>,
    pub steps: Vec<Step>,
    overrules: bool,
}

/// Where the bytes from `first` to `last` lead.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub first: u8,
    pub last: u8,
    pub target: LexerStateId,
}

type Marks = Table<LexerStateId, bool>;
type Sources = Table<LexerStateId, Vec<LexerStateId>>;

/// A match that starts with a `contested` byte may be dropped for a contextual token, so there the
/// lexer can back up even without one.
pub fn table(munch: &Munch, contested: &Bytes) -> LexerTable {
    let (mut states, sources, useful) = useful_states(munch);
    let endless = endless(&states, &sources, &useful);
    let backs_up = |it: &LexerState| it.steps.iter().any(|step| endless[step.target]);
    let hard = states.map(|_, it| it.overrules || it.winner.is_some() && backs_up(it));
    let hard = leading_to(hard, &sources);
    let start = LexerStateId::new(0);
    let is_contested =
        |step: &Step| (step.first..=step.last).any(|it| contested.contains(it.into()));
    states[start].steps.retain(|it| hard[it.target] || endless[it.target] && is_contested(it));
    let mut table = LexerTable::default();
    if !states[start].steps.is_empty() {
        append_reachable(&states, &mut table);
    }
    table
}

/// Adds all of `munch` to `table`, and returns its initial state.
pub fn append(munch: &Munch, table: &mut LexerTable) -> LexerStateId {
    append_reachable(&useful_states(munch).0, table)
}

/// The states, with only the steps that can lead to a match. Also where each is entered from, and
/// whether it is of use.
fn useful_states(munch: &Munch) -> (LexerTable, Sources, Marks) {
    let mut states = all_states(munch);
    let mut sources = states.map(|_, _| Vec::new());
    for (id, state) in states.iter() {
        state.steps.iter().for_each(|step| sources[step.target].push(id));
    }
    let wins = states.map(|_, it| it.winner.or(it.winner_at_end).is_some());
    let useful = leading_to(wins, &sources);
    for id in useful.ids() {
        states[id].steps.retain(|step| useful[step.target]);
    }
    (states, sources, useful)
}

/// No step leads back to the first state, so that it can lose some of its own.
fn all_states(munch: &Munch) -> LexerTable {
    let classes = munch.classes();
    let mut positions = vec![munch.start()];
    let mut ids = FxHashMap::<Position, LexerStateId>::default();
    let mut states = LexerTable::default();
    while let Some(&from) = positions.get(states.len()) {
        let mut steps: Vec<Step> = Vec::new();
        let mut previous = None;
        for class in &classes {
            let (first, last) = (*class.start(), *class.end());
            let next = munch.step(from, first);
            match (next, steps.last_mut()) {
                (None, _) => {}
                (_, Some(step)) if next == previous => step.last = last,
                (Some(next), _) => {
                    let target = *ids.entry(next).or_insert_with(|| {
                        positions.push(next);
                        LexerStateId::new(positions.len() - 1)
                    });
                    steps.push(Step { first, last, target });
                }
            }
            previous = next;
        }
        let (winner, winner_at_end) = (munch.winner(from), munch.winner_at_end(from));
        states.push(LexerState { winner, winner_at_end, steps, overrules: munch.overrules(from) });
    }
    states
}

/// Also marks the states from which a marked one can be reached.
fn leading_to(mut marks: Marks, sources: &Sources) -> Marks {
    let mut pending: Vec<_> = marks.ids().filter(|&id| marks[id]).collect();
    while let Some(id) = pending.pop() {
        pending.extend(sources[id].iter().filter(|&&it| !std::mem::replace(&mut marks[it], true)));
    }
    marks
}

/// The states from which the lexer can read on for ever without a match.
fn endless(states: &LexerTable, sources: &Sources, useful: &Marks) -> Marks {
    let mut marks = states.map(|id, it| useful[id] && it.winner.is_none());
    let mut ways = states.map(|_, it| it.steps.iter().filter(|step| marks[step.target]).count());
    let mut pending: Vec<_> = marks.ids().filter(|&id| marks[id] && ways[id] == 0).collect();
    while let Some(id) = pending.pop() {
        marks[id] = false;
        for &source in &sources[id] {
            ways[source] -= 1;
            pending.extend((marks[source] && ways[source] == 0).then_some(source));
        }
    }
    marks
}

/// Adds the states that the first leads to, and returns its new number.
fn append_reachable(states: &LexerTable, table: &mut LexerTable) -> LexerStateId {
    let (mut old_ids, base) = (vec![LexerStateId::new(0)], table.len());
    let mut new_ids = states.map(|_, _| None);
    while let Some(&id) = old_ids.get(table.len() - base) {
        let steps = states[id].steps.iter().map(|&step| {
            let target = *new_ids[step.target].get_or_insert_with(|| {
                old_ids.push(step.target);
                LexerStateId::new(base + old_ids.len() - 1)
            });
            Step { target, ..step }
        });
        table.push(LexerState { steps: steps.collect(), ..states[id] });
    }
    LexerStateId::new(base)
}
