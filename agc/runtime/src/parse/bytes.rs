//! Sets of bytes, by which the lexer sees at a glance what can start at a place.

/// A set of bytes.
#[derive(Debug)]
pub struct Bytes([bool; 256]);

impl Bytes {
    /// Those of these inclusive ranges.
    pub const fn new(mut ranges: &[(u8, u8)]) -> Self {
        let mut set = Self([false; 256]);
        while let [(first, last), rest @ ..] = ranges {
            set.add(*first, *last);
            ranges = rest;
        }
        set
    }

    pub(super) const fn add(&mut self, first: u8, last: u8) {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[byte] = true;
            byte += 1;
        }
    }

    #[inline]
    pub(super) fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
