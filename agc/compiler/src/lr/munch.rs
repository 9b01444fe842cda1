//! Which lexeme wins: the longest, except that an opening beats a line comment.

use super::dfa::{Dfa, determinize, only};
use super::lexeme::{Lexeme, LexemeKind};
use super::messages;
use crate::mistake::Mistakes;
use regex_automata::Anchored;
use regex_automata::dfa::Automaton;
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;
use std::ops::RangeInclusive;

/// The automaton of all lexemes. It announces a match one step after its end.
pub struct Munch {
    dfa: Dfa,
    start: StateID,
    priorities: Vec<usize>,
    openings: Vec<Opening>,
    /// The lexemes that run `until` a closer, and the layout that loses to them.
    openers: Vec<usize>,
    lines: Vec<usize>,
}

/// The opening of a block comment that a line comment would take too.
struct Opening {
    /// The state after it, to which no other text leads.
    state: StateID,
    /// The lexemes that cannot win from there on.
    overruled: Vec<usize>,
}

/// How far a lexeme has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    state: StateID,
    /// The longest [`Opening`] that it starts with.
    opening: Option<usize>,
    /// Whether it starts with one of the `openers`.
    is_opened: bool,
}

impl Munch {
    /// `None` if a lexeme depends on the text before it.
    pub fn new(
        dfa: Dfa,
        lexemes: &[Lexeme],
        expressions: &[Hir],
        mistakes: &mut Mistakes,
    ) -> Option<Self> {
        let start = dfa.universal_start_state(Anchored::Yes)?;
        let blocks = lexemes.iter().filter(|it| matches!(it.kind, LexemeKind::Block { .. }));
        let blocks: Vec<_> = blocks.collect();
        let mut clashes = Vec::new();
        for (index, line) in lexemes.iter().enumerate() {
            if blocks.is_empty() || !is_line(line) {
                continue;
            }
            let Some(alone) = determinize(&expressions[index..=index]) else { continue };
            for block in blocks.iter().filter(|it| takes_prose_after(&alone, &it.text)) {
                clashes.push((&block.text, index));
                let after = |blank| takes_prose_after(&alone, &format!("{blank}{}", block.text));
                if after(' ') || after('\n') {
                    mistakes.push(messages::opening_swallowed(block, line));
                }
            }
        }
        let openings = blocks.iter().filter_map(|block| {
            let own = clashes.iter().filter(|it| block.text.starts_with(it.0));
            let overruled: Vec<_> = own.map(|it| it.1).collect();
            let state = read(&dfa, start, &block.text);
            (!overruled.is_empty()).then_some(Opening { state, overruled })
        });
        let openings = openings.collect();
        let priorities = (0..lexemes.len()).map(|it| Lexeme::priority(lexemes, it)).collect();
        let those = |test: fn(&Lexeme) -> bool| {
            (0..lexemes.len()).filter(|&it| test(&lexemes[it])).collect()
        };
        let (openers, lines) = (those(|it| it.until.is_some()), those(is_line));
        Some(Self { dfa, start, priorities, openings, openers, lines })
    }

    /// That of the `kept` lexemes alone, which have passed the checks. `None` if it is too large.
    pub fn of_some(
        lexemes: &[Lexeme],
        expressions: &[Hir],
        kept: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let expressions = only(expressions, kept);
        Self::new(determinize(&expressions)?, lexemes, &expressions, &mut Mistakes::default())
    }

    pub fn start(&self) -> Position {
        Position { state: self.start, opening: None, is_opened: false }
    }

    /// `None` if nothing can match any more.
    pub fn step(&self, from: Position, byte: u8) -> Option<Position> {
        let state = self.dfa.next_state(from.state, byte);
        (!self.dfa.is_dead_state(state)).then(|| {
            let opening = self.openings.iter().position(|it| it.state == state);
            let is_opened = from.is_opened
                || !self.openers.is_empty()
                    && self.matches(state).any(|it| self.openers.contains(&it));
            Position { state, opening: opening.or(from.opening), is_opened }
        })
    }

    /// The lexeme that ended before the last byte.
    pub fn winner(&self, at: Position) -> Option<usize> {
        self.winner_among(at, |_| true)
    }

    fn winner_among(&self, at: Position, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        let overruled = at.opening.map_or(&[][..], |it| &self.openings[it].overruled);
        self.matches(at.state)
            .filter(|it| !(overruled.contains(it) || at.is_opened && self.lines.contains(it)))
            .filter(|&it| allowed(it))
            .max_by_key(|&index| self.priorities[index])
    }

    fn matches(&self, state: StateID) -> impl Iterator<Item = usize> {
        let count = if self.dfa.is_match_state(state) { self.dfa.match_len(state) } else { 0 };
        (0..count).map(move |it| self.dfa.match_pattern(state, it).as_usize())
    }

    /// Whether the longest match may not be the winner.
    pub fn overrules(&self, at: Position) -> bool {
        let has_line = |state| self.matches(state).any(|it| self.lines.contains(&it));
        at.opening.is_some()
            || at.is_opened && (has_line(at.state) || has_line(self.dfa.next_eoi_state(at.state)))
    }

    /// The length and the number of the `allowed` lexeme that `text` starts with.
    pub fn longest(&self, text: &str, allowed: &dyn Fn(usize) -> bool) -> Option<(usize, usize)> {
        let (mut at, mut longest) = (self.start(), None);
        for (len, byte) in text.bytes().enumerate() {
            let Some(next) = self.step(at, byte) else { return longest };
            at = next;
            longest = self.winner_among(at, allowed).map(|index| (len, index)).or(longest);
        }
        let end = Position { state: self.dfa.next_eoi_state(at.state), ..at };
        self.winner_among(end, allowed).map(|index| (text.len(), index)).or(longest)
    }

    /// The lexeme that ends here if the input does.
    pub fn winner_at_end(&self, at: Position) -> Option<usize> {
        self.winner(Position { state: self.dfa.next_eoi_state(at.state), ..at })
    }

    /// The ranges of bytes that no step tells apart, in order.
    pub fn classes(&self) -> Vec<RangeInclusive<u8>> {
        let (bytes, classes) = (Vec::from_iter(0..=u8::MAX), self.dfa.byte_classes());
        let runs = bytes.chunk_by(|&a, &b| classes.get(a) == classes.get(b));
        runs.map(|run| run[0]..=run[run.len() - 1]).collect()
    }
}

/// Whether it is layout that its pattern matches as a whole.
fn is_line(lexeme: &Lexeme) -> bool {
    matches!(lexeme.kind, LexemeKind::Comment | LexemeKind::Skip) && lexeme.until.is_none()
}

fn read(dfa: &Dfa, from: StateID, text: &str) -> StateID {
    text.bytes().fold(from, |state, byte| dfa.next_state(state, byte))
}

/// Whether a match can start with `opening` and go on with words, as `--.*` can after `--[[`.
/// `%%.*` cannot after `%`: it is the more particular comment, and keeps what it matches.
fn takes_prose_after(dfa: &Dfa, opening: &str) -> bool {
    dfa.universal_start_state(Anchored::Yes).is_some_and(|start| {
        let after = read(dfa, start, opening);
        ["ab", " a"].iter().all(|prose| !dfa.is_dead_state(read(dfa, after, prose)))
    })
}
