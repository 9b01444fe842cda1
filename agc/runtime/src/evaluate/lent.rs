//! The steps of a chain on demand, which are lent to their readers until the next step takes them.
//!
//! Keeping every step would take a clone for each. A step that is asked for after it was taken is
//! computed again, which is linear as long as readers come from left to right.

use super::engine::Engine;
use crate::tree::{Language, Sort};
use std::cell::RefCell;
use std::sync::Arc;

/// How often a step is computed before it is kept for good. Readers in a bad order then cost a
/// clone for each step, and not a run of the whole chain for each read.
const MOST_RUNS: u8 = 16;

/// The values of one half of a chain, each with the number of times that it was computed.
pub struct Lent<T>(RefCell<Vec<(Option<Arc<T>>, u8)>>);

impl<T> Default for Lent<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<L: Language> Engine<'_, L> {
    /// The value at `node`. If `is_taken`, the caller is meant to be its last reader.
    pub fn lend<T>(
        &self,
        steps: &Lent<T>,
        node: impl Sort,
        is_taken: bool,
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        let index = node.index();
        let known = steps.0.borrow_mut().get_mut(index).and_then(|step| step.0.take());
        let is_new = known.is_none();
        let value = known.unwrap_or_else(|| Arc::new(self.deep(compute)));
        let mut steps = steps.0.borrow_mut();
        if steps.len() <= index {
            steps.resize_with(index + 1, || (None, 0));
        }
        let (kept, runs) = &mut steps[index];
        *runs += u8::from(is_new && *runs < MOST_RUNS);
        if !is_taken || *runs == MOST_RUNS {
            *kept = Some(Arc::clone(&value));
        }
        value
    }
}
