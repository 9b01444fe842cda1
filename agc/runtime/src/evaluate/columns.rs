//! The state of each attribute instance that is kept.

use super::components::MemberId;
use super::pool::{HANDLE_BITS, Handle};
use std::cell::RefCell;

#[derive(Clone, Copy)]
pub(super) enum State {
    Unknown,
    Final(Handle),
    /// Being computed, by the frame at this depth.
    Active(usize),
    /// A fixed point may still change it.
    Provisional(MemberId),
}

const PAYLOAD: u32 = (1 << HANDLE_BITS) - 1;

/// One word per instance. Nothing is allocated until the first is set.
#[derive(Default)]
pub(super) struct Column(RefCell<Vec<u32>>);

impl Column {
    #[inline(always)]
    pub fn get(&self, key: u32) -> State {
        let word = self.0.borrow().get(key as usize).copied().unwrap_or(0);
        match word >> HANDLE_BITS {
            1 => State::Final(Handle(word & PAYLOAD)),
            0 => State::Unknown,
            2 => State::Active((word & PAYLOAD) as usize),
            _ => State::Provisional(MemberId(word & PAYLOAD)),
        }
    }

    /// `expected` tells how many keys to make room for at first.
    #[inline(always)]
    pub fn set(&self, key: u32, state: State, expected: impl FnOnce() -> u32) {
        let word = match state {
            State::Unknown => 0,
            State::Final(handle) => 1 << HANDLE_BITS | handle.0,
            State::Active(depth) => 2 << HANDLE_BITS | depth as u32,
            State::Provisional(member) => 3 << HANDLE_BITS | member.0,
        };
        let mut words = self.0.borrow_mut();
        if key as usize >= words.len() {
            make_room(&mut words, key.max(expected()) as usize + 1);
        }
        words[key as usize] = word;
    }
}

#[cold]
fn make_room(words: &mut Vec<u32>, len: usize) {
    if words.is_empty() {
        // Zeroed pages cost nothing until they are touched.
        *words = vec![0; len];
    } else {
        words.resize(len, 0);
    }
}
