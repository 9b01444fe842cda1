//! Tells the computed children that count against the limit from those that a fixed point has replaced.

use super::instance::Instance;
use rustc_hash::FxHashMap;

/// What a computed child is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Its attributes are read.
    Plain,
    /// Its conditions and contributions count too.
    Included,
    /// Its parent means it.
    Forward,
}

/// A computed child.
#[derive(Clone, Copy)]
pub(super) struct Computed {
    pub child: Instance,
    pub purpose: Purpose,
    /// The index of its root.
    pub root: u32,
}

#[derive(Default)]
pub(super) struct Copies {
    /// By their numbers, less one.
    pub all: Vec<Computed>,
    /// The nodes that no longer count.
    pub discarded: usize,
    /// The numbers of those that were made while a fixed point was open.
    tracked: FxHashMap<Instance, u32>,
    /// The same, by the number of the computed child that holds their parent.
    inner: FxHashMap<u32, Vec<(Instance, u32)>>,
}

impl Copies {
    /// Notes that `child` has this `number`, and may yet be discarded with that numbered `outer`.
    pub fn track(&mut self, child: Instance, number: u32, outer: Option<u32>) {
        self.tracked.insert(child, number);
        outer.into_iter().for_each(|it| self.inner.entry(it).or_default().push((child, number)));
    }

    /// Stops counting the nodes of `instance`, if it is a computed child. `size` gives their number.
    pub fn discard(&mut self, instance: Instance, size: impl Fn(u32) -> usize) {
        let mut waiting = Vec::from_iter(self.tracked.get(&instance).map(|&it| (instance, it)));
        while let Some((child, number)) = waiting.pop() {
            if self.tracked.get(&child) == Some(&number) {
                self.tracked.remove(&child);
                self.discarded += size(number);
                waiting.extend(self.inner.remove(&number).into_iter().flatten());
            }
        }
    }
}
