//! The values of one type that outlive the visit or call that computed them.

use std::cell::{Cell, OnceCell};
use std::ops::Index;

/// The index of a value in a [`Pool`].
#[derive(Clone, Copy)]
pub struct Handle(pub(super) u32);

#[cfg(feature = "run")]
impl Handle {
    pub(crate) fn index(self) -> u32 {
        self.0
    }
}

/// A column packs a handle and a tag into 32 bits.
pub(super) const HANDLE_BITS: u32 = 30;
const FIRST_CHUNK_BITS: u32 = 4;
/// How many chunks have handles that fit.
const CHUNKS: usize = (HANDLE_BITS - FIRST_CHUNK_BITS) as usize;

/// Cells that grow behind a shared reference, in chunks of doubling size, and never move.
pub(super) struct Chunks<T>([OnceCell<Box<[OnceCell<T>]>>; CHUNKS + 1]);

/// Values, in the order in which they came.
pub struct Pool<T> {
    chunks: Chunks<T>,
    len: Cell<u32>,
}

/// The chunk and the offset in it.
#[inline]
fn split(index: u32) -> (usize, usize) {
    let shifted = index + (1 << FIRST_CHUNK_BITS);
    ((shifted.ilog2() - FIRST_CHUNK_BITS) as usize, (shifted - (1 << shifted.ilog2())) as usize)
}

impl<T> Chunks<T> {
    #[inline]
    pub fn cell(&self, index: u32) -> &OnceCell<T> {
        let (chunk, offset) = split(index);
        let cells = self.0[chunk].get_or_init(|| {
            assert!(chunk < CHUNKS, "a billion attribute values have one type");
            (0..1usize << (chunk + FIRST_CHUNK_BITS as usize)).map(|_| OnceCell::new()).collect()
        });
        &cells[offset]
    }
}

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Self(std::array::from_fn(|_| OnceCell::new()))
    }
}

impl<T> Pool<T> {
    /// Keeps `value`.
    #[inline]
    pub fn keep(&self, value: T) -> Handle {
        let index = self.len.get();
        self.len.set(index + 1);
        let _ = self.chunks.cell(index).set(value);
        Handle(index)
    }

    pub(super) fn values(&self) -> impl DoubleEndedIterator<Item = &T> {
        (0..self.len.get()).map(|index| &self[Handle(index)])
    }
}

impl<T> Index<Handle> for Pool<T> {
    type Output = T;

    #[inline]
    fn index(&self, handle: Handle) -> &T {
        let (chunk, offset) = split(handle.0);
        self.chunks.0[chunk]
            .get()
            .and_then(|cells| cells[offset].get())
            .expect("a handle has a value")
    }
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { chunks: Chunks::default(), len: Cell::new(0) }
    }
}
