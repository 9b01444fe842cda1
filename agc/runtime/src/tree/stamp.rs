//! Which tree an id belongs to. Only a debug build keeps track of that.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

pub(super) const FOREIGN: &str = "this id belongs to another tree";

/// The mark that a tree, its clones and their ids share. In a release build it takes no room.
///
/// All stamps compare as equal, so that ids compare and hash alike in every build. The default
/// is that of an id which was made from a bare index, and any tree accepts it.
#[derive(Clone, Copy, Default)]
pub struct Stamp(#[cfg(debug_assertions)] u32);

#[cfg(debug_assertions)]
impl Stamp {
    pub(super) fn fresh() -> Self {
        use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Relaxed))
    }

    /// Panics if `id` is the stamp of another tree.
    #[inline]
    #[track_caller]
    pub(crate) fn check(self, id: Self) {
        assert!(id.0 == self.0 || id.0 == 0, "{FOREIGN}");
    }
}

#[cfg(not(debug_assertions))]
impl Stamp {
    #[inline]
    pub(super) fn fresh() -> Self {
        Self()
    }

    #[inline]
    pub(crate) fn check(self, _: Self) {}
}

impl PartialEq for Stamp {
    #[inline]
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Stamp {}

impl PartialOrd for Stamp {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Stamp {
    #[inline]
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Stamp {
    #[inline]
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
