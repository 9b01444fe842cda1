//! Which lexeme wins: the longest, except that a block comment's opening beats a line comment.

use super::dfa::{Dfa, determinize};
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
}

impl Position {
    /// Whether the longest match may not be the winner.
    pub fn overrules(self) -> bool {
        self.opening.is_some()
    }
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
            if blocks.is_empty() || !matches!(line.kind, LexemeKind::Comment | LexemeKind::Skip) {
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
        Some(Self { dfa, start, priorities, openings })
    }

    pub fn start(&self) -> Position {
        Position { state: self.start, opening: None }
    }

    /// `None` if nothing can match any more.
    pub fn step(&self, from: Position, byte: u8) -> Option<Position> {
        let state = self.dfa.next_state(from.state, byte);
        (!self.dfa.is_dead_state(state)).then(|| {
            let opening = self.openings.iter().position(|it| it.state == state);
            Position { state, opening: opening.or(from.opening) }
        })
    }

    /// The lexeme that ended before the last byte.
    pub fn winner(&self, at: Position) -> Option<usize> {
        if !self.dfa.is_match_state(at.state) {
            return None;
        }
        let overruled = at.opening.map_or(&[][..], |it| &self.openings[it].overruled);
        (0..self.dfa.match_len(at.state))
            .map(|it| self.dfa.match_pattern(at.state, it).as_usize())
            .filter(|index| !overruled.contains(index))
            .max_by_key(|&index| self.priorities[index])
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
