//! Counts the nodes of computed children, without those that a fixed point has replaced.

use super::instance::Instance;
use crate::tree::AnyNode;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A computed child that was made while a fixed point was open.
struct Tracked {
    /// Its nodes, or 0 once it is discarded.
    size: usize,
    /// The computed children of its nodes.
    inner: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Copies {
    /// The nodes that count against the limit.
    pub live: usize,
    pub discarded: usize,
    all: Vec<Tracked>,
    of_child: FxHashMap<Instance, usize>,
    /// For each sort, the ranges of nodes that belong to a copy, in order.
    ranges: Vec<Vec<(Range<u32>, usize)>>,
}

impl Copies {
    /// Notes that `child` of `parent` has these nodes of each sort, and may yet be discarded.
    pub fn track(
        &mut self,
        child: Instance,
        parent: AnyNode,
        nodes: impl ExactSizeIterator<Item = Range<u32>>,
    ) {
        let id = self.all.len();
        self.ranges.resize_with(nodes.len(), Vec::new);
        let ranges = &self.ranges[usize::from(parent.sort)];
        let next = ranges.get(ranges.partition_point(|it| it.0.end <= parent.index));
        if let Some(&(_, outer)) = next.filter(|it| it.0.contains(&parent.index)) {
            self.all[outer].inner.push(id);
        }
        let mut size = 0;
        for (ranges, range) in self.ranges.iter_mut().zip(nodes).filter(|it| !it.1.is_empty()) {
            size += range.len();
            ranges.push((range, id));
        }
        self.all.push(Tracked { size, inner: Vec::new() });
        self.of_child.insert(child, id);
    }

    /// Stops counting the nodes of `instance`, if it is a computed child.
    pub fn discard(&mut self, instance: Instance) {
        let mut waiting = Vec::from_iter(self.of_child.remove(&instance));
        while let Some(id) = waiting.pop() {
            let size = std::mem::take(&mut self.all[id].size);
            (self.live, self.discarded) = (self.live - size, self.discarded + size);
            waiting.append(&mut self.all[id].inner);
        }
    }
}
