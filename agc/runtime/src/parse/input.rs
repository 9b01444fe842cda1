//! A text as the lexer reads it: with only `\n` for line ends.

use super::lexer::Memory;
use std::borrow::Cow;
use std::cell::RefCell;

pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) struct Input<'i> {
    pub text: Cow<'i, str>,
    /// The offset in `text` of each `\n` that lost its `\r`.
    pub returns: Vec<u32>,
    /// Shared by its scanners, so that starting a new one for each token is linear too.
    pub memory: RefCell<Memory>,
    /// Whether it starts where its file does.
    pub has_first_line: bool,
}

impl<'i> Input<'i> {
    pub fn new(original: &'i str) -> Self {
        let (returns, memory) = Default::default();
        let plain = Self { text: original.into(), returns, memory, has_first_line: true };
        // Without an early exit, a block is searched with vector instructions.
        let has_return = |block: &[u8]| block.iter().fold(false, |any, &it| any | (it == b'\r'));
        if !original.as_bytes().chunks(1024).any(has_return) {
            return plain;
        }
        let offsets = original.match_indices("\r\n").enumerate();
        let returns = offsets.map(|(earlier, (offset, _))| (offset - earlier) as u32).collect();
        Self { text: original.replace("\r\n", "\n").into(), returns, ..plain }
    }

    /// How many of the `\r`s that it has lost lie before `offset` in the original.
    #[inline]
    pub fn returns_before(&self, offset: u32) -> usize {
        // The `\r` with this index stood at its offset plus the index.
        let (mut low, mut high) = (0, self.returns.len());
        while low < high {
            let middle = low.midpoint(high);
            let is_behind = self.returns[middle] + (middle as u32) < offset;
            (low, high) = if is_behind { (middle + 1, high) } else { (low, middle) };
        }
        low
    }
}
