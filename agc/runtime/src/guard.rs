//! Runs the user's code on something that the user never wrote.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    /// A panic hook is told nothing of who will catch the panic.
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The result of `work`, unless it panics.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    let outer = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(outer);
    result.ok()
}

/// Whether a panic on this thread would be caught and forgotten.
#[cfg(feature = "run")]
pub(crate) fn is_guarded() -> bool {
    IS_GUARDED.get()
}
