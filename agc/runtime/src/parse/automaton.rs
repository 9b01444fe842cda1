//! The longest match in linear time, for the lexemes that logos cannot be trusted with.
//!
//! A lexer that reads far past a match and falls back can do so at every token. This one remembers
//! where that led nowhere (Reps, "Maximal-munch" tokenization in linear time, 1998).

use super::bytes::Bytes;
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

const DEAD: u32 = u32::MAX;
/// The longest row. So many cells follow the last, which saves a check of bounds for each byte.
const ROW: usize = 256;
/// At first, dead ends are noted at every so many bytes. A power of two.
const FIRST_STRIDE: usize = 16;

/// A state of a [`LexerAutomaton`]: the lexeme that ended before the last byte, the one that ends here
/// if the input does, and ranges of bytes with the states that they lead to.
pub type LexerState = (Option<u16>, Option<u16>, &'static [(u8, u8, u32)]);

/// Reads some lexemes: all that start with certain bytes, or those that are tried in some place.
#[derive(Debug)]
pub struct LexerAutomaton {
    states: &'static [LexerState],
    /// What the first state can read.
    pub(super) starts: Bytes,
    dense: OnceLock<Transitions>,
}

/// A row for each state, with a cell for each class of bytes.
#[derive(Debug)]
struct Transitions {
    classes: [u8; 256],
    width: usize,
    cells: Box<[u32]>,
}

/// Pairs of an offset in one text and a state, from which no further lexeme matches.
#[derive(Default)]
pub(super) struct DeadEnds {
    known: FxHashSet<(u32, u32)>,
    /// What the current scan has passed since its last match.
    trail: Vec<(u32, u32)>,
    /// How often the stride has doubled.
    thinnings: u32,
}

impl LexerAutomaton {
    /// The automaton with these states, of which there is at least one.
    pub const fn new(states: &'static [LexerState]) -> Self {
        let (mut starts, mut steps) = (Bytes::new(&[]), states[0].2);
        while let [(first, last, _), rest @ ..] = steps {
            starts.add(*first, *last);
            steps = rest;
        }
        Self { states, starts, dense: OnceLock::new() }
    }

    /// Whether it reads what starts with `byte`, from this state.
    #[inline]
    pub(super) fn takes(&self, initial: u32, byte: u8) -> bool {
        self.transitions().next(initial, byte) != DEAD
    }

    /// The longest lexeme at `start`, and its end. Without one, the end of what could begin one,
    /// unless this `is_trial`: the caller may then go on with less, so a failure is remembered too.
    pub(super) fn scan(
        &self,
        initial: u32,
        (text, start): (&str, usize),
        dead_ends: &mut DeadEnds,
        is_trial: bool,
    ) -> (Option<u16>, usize) {
        let (transitions, stride) = (self.transitions(), dead_ends.stride());
        let (mut state, mut offset, mut longest) = (initial, start, None);
        loop {
            let Some(&byte) = text.as_bytes().get(offset) else {
                longest = self.states[state as usize].1.map(|it| (it, offset)).or(longest);
                break;
            };
            state = transitions.next(state, byte);
            if state == DEAD {
                break;
            }
            if let Some(lexeme) = self.states[state as usize].0 {
                offset += transitions.run(state, &text.as_bytes()[offset + 1..]);
                longest = Some((lexeme, offset));
                dead_ends.trail.clear();
            } else if offset & (stride - 1) == 0 && (is_trial || longest.is_some()) {
                if dead_ends.known.contains(&(offset as u32, state)) {
                    break;
                }
                dead_ends.trail.push((offset as u32, state));
            }
            offset += 1;
        }
        let Some((lexeme, end)) = longest else {
            dead_ends.keep_trail(start, text.len());
            let end = (offset..).find(|&end| text.is_char_boundary(end));
            return (None, end.expect("the text ends at a boundary"));
        };
        dead_ends.keep_trail(end, text.len());
        (Some(lexeme), end)
    }

    #[inline]
    fn transitions(&self) -> &Transitions {
        self.dense.get_or_init(|| Transitions::new(self.states))
    }
}

impl Transitions {
    fn new(states: &[LexerState]) -> Self {
        let mut starts_class = [false; 257];
        for &(first, last, _) in states.iter().flat_map(|state| state.2) {
            starts_class[usize::from(first)] = true;
            starts_class[usize::from(last) + 1] = true;
        }
        let mut classes = [0; 256];
        for byte in 1..256 {
            classes[byte] = classes[byte - 1] + u8::from(starts_class[byte]);
        }
        let class = |byte: u8| usize::from(classes[usize::from(byte)]);
        let width = class(u8::MAX) + 1;
        let mut cells = vec![DEAD; states.len() * width + ROW];
        for (row, state) in cells.chunks_mut(width).zip(states) {
            for &(first, last, target) in state.2 {
                row[class(first)..=class(last)].fill(target);
            }
        }
        Self { classes, width, cells: cells.into() }
    }

    #[inline]
    fn next(&self, state: u32, byte: u8) -> u32 {
        self.cells[state as usize * self.width + usize::from(self.classes[usize::from(byte)])]
    }

    /// For how many bytes of `text` it stays in `state`.
    #[inline]
    fn run(&self, state: u32, text: &[u8]) -> usize {
        let row = &self.cells[state as usize * self.width..][..ROW];
        text.iter()
            .take_while(|&&it| row[usize::from(self.classes[usize::from(it)])] == state)
            .count()
    }
}

impl DeadEnds {
    fn stride(&self) -> usize {
        FIRST_STRIDE << self.thinnings
    }

    /// Notes the trail of a scan whose lexeme ends at `end`. Many states can fail at one offset, so
    /// the stride grows as needed to keep fewer pairs than a quarter of the text's `len`.
    #[inline]
    fn keep_trail(&mut self, end: usize, len: usize) {
        if self.trail.is_empty() {
            return;
        }
        self.known.extend(self.trail.drain(..).filter(|it| it.0 as usize >= end));
        if self.known.len() > len / 4 + 1024 {
            self.thinnings += 1;
            let stride = self.stride();
            self.known.retain(|it| it.0 as usize & (stride - 1) == 0);
        }
    }
}
