//! The text that ends a lexeme, which may repeat groups of its opener.

use rustc_hash::FxHashSet;

/// What a lexeme runs `until`.
#[derive(Debug)]
pub struct Closer {
    /// The number of the lexeme that opens it.
    pub lexeme: u16,
    /// What a message calls that.
    pub noun: &'static str,
    /// Its text.
    pub pieces: &'static [Closing],
    /// The automaton of the opener, if its groups are needed. The first state is the initial one.
    pub probes: &'static [Probe],
}

/// A part of a [`Closer`].
#[derive(Debug)]
pub enum Closing {
    /// This text.
    Text(&'static str),
    /// What the opener's group with this number has matched, which is at most 9.
    Group(u8),
}

/// A state of a nondeterministic automaton with groups.
#[derive(Debug)]
pub enum Probe {
    /// Ranges of bytes, with the states that they lead to.
    Bytes(&'static [(u8, u8, u32)]),
    /// Any of these states, the preferred one first.
    Either(&'static [u32]),
    /// Notes the offset in a slot, and goes on. Group `n` has the slots `2n` and `2n + 1`.
    Mark(u32, u32),
    /// The end of the pattern.
    Done,
}

const MAX_RECENT: usize = 8;

type Slots = [u32; 20];

/// What finding groups needs, kept from one opener to the next.
#[derive(Default)]
pub(super) struct Scratch {
    /// The last few lexemes, with their openers and closers. A text repeats those.
    recent: Vec<(u16, String, String)>,
    /// The alternatives that are left: a state, an offset and the slots there.
    pending: Vec<(u32, usize, Slots)>,
    seen: FxHashSet<(u32, usize)>,
}

impl Closer {
    /// What closes the lexeme that starts with `opener`.
    pub(super) fn text<'a>(&self, opener: &str, scratch: &'a mut Scratch) -> &'a str {
        if let [Closing::Text(text)] = self.pieces {
            return text;
        }
        let known = scratch.recent.iter().position(|it| it.0 == self.lexeme && it.1 == opener);
        let index = known.unwrap_or_else(|| {
            let slots = self.groups(opener.as_bytes(), scratch).unwrap_or_default();
            let pieces = self.pieces.iter().map(|piece| match *piece {
                Closing::Text(text) => text,
                Closing::Group(number) => {
                    let slot = 2 * usize::from(number);
                    opener.get(slots[slot] as usize..slots[slot + 1] as usize).unwrap_or_default()
                }
            });
            scratch.recent.truncate(MAX_RECENT - 1);
            scratch.recent.insert(0, (self.lexeme, opener.to_owned(), pieces.collect()));
            0
        });
        &scratch.recent[index].2
    }

    /// Backtracks, but never twice from one state and offset, and so takes linear time.
    fn groups(&self, opener: &[u8], Scratch { pending, seen, .. }: &mut Scratch) -> Option<Slots> {
        /// Most openers take fewer choices than this, which are not worth remembering.
        const FEW: usize = 64;
        if !seen.is_empty() {
            *seen = FxHashSet::default();
        }
        pending.clear();
        pending.push((0, 0, Slots::default()));
        let mut choices = 0;
        loop {
            let (mut state, mut offset, mut slots) = pending.pop()?;
            loop {
                state = match *self.probes.get(state as usize)? {
                    Probe::Bytes(ranges) => {
                        let Some(byte) = opener.get(offset) else { break };
                        let Some(step) = ranges.iter().find(|it| (it.0..=it.1).contains(byte))
                        else {
                            break;
                        };
                        offset += 1;
                        step.2
                    }
                    Probe::Either([first, others @ ..]) => {
                        choices += 1;
                        if choices > FEW && !seen.insert((state, offset)) {
                            break;
                        }
                        pending.extend(others.iter().rev().map(|&it| (it, offset, slots)));
                        *first
                    }
                    Probe::Mark(slot, next) => {
                        if let Some(slot) = slots.get_mut(slot as usize) {
                            *slot = offset as u32;
                        }
                        next
                    }
                    Probe::Done if offset == opener.len() => return Some(slots),
                    Probe::Done | Probe::Either([]) => break,
                };
            }
        }
    }
}

/// How much of `text` belongs to a lexeme that was opened just before it, or `None` if
/// it is never closed. `open` is given if such lexemes nest.
pub fn block_len(text: &str, open: Option<&str>, close: &str) -> Option<usize> {
    let Some(open) = open else { return find(text, close).map(|offset| offset + close.len()) };
    let (mut rest, mut depth) = (text.as_bytes(), 1_usize);
    while depth > 0 {
        (rest, depth) = if let Some(after) = rest.strip_prefix(close.as_bytes()) {
            (after, depth - 1)
        } else if let Some(after) = rest.strip_prefix(open.as_bytes()) {
            (after, depth + 1)
        } else {
            (rest.get(1..)?, depth)
        };
    }
    Some(text.len() - rest.len())
}

/// As `str::find`, which takes longer to prepare than most closers take to be found.
fn find(text: &str, close: &str) -> Option<usize> {
    /// Comparing up to so many bytes at each offset is still linear.
    const SHORT: usize = 16;
    match close.chars().next() {
        Some(first) if close.len() <= SHORT => {
            text.match_indices(first).map(|it| it.0).find(|&it| text[it..].starts_with(close))
        }
        _ => text.find(close),
    }
}
