//! Checks the conditions of a tree that may be damaged.

use super::engine::Engine;
use super::halt::catch;
use crate::Diagnostic;
use crate::guard::guarded;
use crate::tree::{Language, Store};

/// Checks the conditions of another tree of the same grammar.
pub type CheckOther<L> = fn(Store<L>) -> Vec<Diagnostic>;

impl<L: Language> Engine<'_, L> {
    /// What `check` finds. If that panics or halts on a damaged tree, it is what `other` finds
    /// in the tree without its made-up tokens, or else nothing.
    pub fn conditions(
        &self,
        check: &dyn Fn() -> Vec<Diagnostic>,
        other: Option<CheckOther<L>>,
    ) -> Vec<Diagnostic> {
        if self.store.damage.is_empty() {
            return check();
        }
        let found = guarded(|| catch(check).ok()).flatten();
        found.or_else(|| Some(other?(self.store.pruned()?))).unwrap_or_default()
    }
}
