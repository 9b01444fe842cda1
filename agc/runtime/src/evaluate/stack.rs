//! Lets recursion go as deep as memory allows.

use std::cell::Cell;

/// The room that an equation, and whatever it calls, can count on.
const RED_ZONE: usize = 256 << 10;
pub(super) const SEGMENT: usize = 16 << 20;

/// The address below which the stack must grow. Comparing with it costs far less than asking
/// stacker in every call.
#[derive(Default)]
pub(super) struct Stack {
    limit: Cell<usize>,
}

/// An address in the caller's frame.
#[inline(always)]
pub fn here() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// Runs `work` with room on the stack: on a new segment, if this one is nearly full.
///
/// Call it at each level of a recursion of your own that is as deep as the input.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

impl Stack {
    /// Takes the measure of the stack that the caller runs on.
    pub fn enter(&self) {
        let end = stacker::remaining_stack().map(|room| here().saturating_sub(room));
        self.limit.set(end.map_or(usize::MAX, |end| end + RED_ZONE));
    }

    #[inline(always)]
    pub fn is_low(&self) -> bool {
        here() < self.limit.get()
    }

    #[inline(always)]
    pub fn is_low_at(&self, address: usize) -> bool {
        address < self.limit.get()
    }

    pub fn grow<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = self.limit.get();
        let value = stacker::grow(SEGMENT, || {
            // Not measured again: where stacker cannot switch stacks, that would never end.
            self.limit.set(here().saturating_sub(SEGMENT - RED_ZONE));
            work()
        });
        self.limit.set(outer);
        value
    }
}
