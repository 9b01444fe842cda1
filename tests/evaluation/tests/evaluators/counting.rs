//! Counts operations, per thread and so per test.

use std::cell::Cell;

thread_local! {
    static COUNT: Cell<usize> = const { Cell::new(0) };
}

pub fn count() {
    COUNT.set(COUNT.get() + 1);
}

/// The value of `work`, and how often it counted.
pub fn counted<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = COUNT.get();
    (work(), COUNT.get() - before)
}

/// Counts its clones.
pub struct Counted(pub Vec<u8>);

impl Counted {
    pub fn with(mut self, item: u8) -> Self {
        self.0.push(item);
        self
    }
}

impl Clone for Counted {
    fn clone(&self) -> Self {
        count();
        Self(self.0.clone())
    }
}
