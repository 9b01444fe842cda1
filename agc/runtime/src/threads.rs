//! How many threads may work at once.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What the command line of this process asks for, or 0.
static CHOSEN: AtomicUsize = AtomicUsize::new(0);

/// One for each core, unless the command line says otherwise.
pub(crate) fn count() -> usize {
    let chosen = NonZero::new(CHOSEN.load(Relaxed));
    chosen.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

#[cfg(feature = "run")]
pub(crate) fn choose(count: Option<NonZero<usize>>) {
    CHOSEN.store(count.map_or(0, NonZero::get), Relaxed);
}
