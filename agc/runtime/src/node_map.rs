//! A table with a value for every node of a sort.

use crate::NodeId;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A value for each node of one sort, which is `T::default()` until it is changed.
///
/// It is a vector, so a look-up needs no hashing, and its size is that of the largest id changed.
/// That suits one table for a whole tree. For a few nodes at a time, take a hash map.
#[derive(Clone)]
pub struct NodeMap<N, T> {
    values: Vec<T>,
    default: T,
    key: PhantomData<N>,
}

impl<N, T: Default> NodeMap<N, T> {
    /// A table in which every node has the default value.
    pub fn new() -> Self {
        Self { values: Vec::new(), default: T::default(), key: PhantomData }
    }
}

impl<N, T: Default> Default for NodeMap<N, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<N: NodeId, T> Index<N> for NodeMap<N, T> {
    type Output = T;

    #[inline]
    fn index(&self, node: N) -> &T {
        self.values.get(node.index()).unwrap_or(&self.default)
    }
}

impl<N: NodeId, T: Default> IndexMut<N> for NodeMap<N, T> {
    #[inline]
    fn index_mut(&mut self, node: N) -> &mut T {
        if node.index() >= self.values.len() {
            self.values.resize_with(node.index() + 1, T::default);
        }
        &mut self.values[node.index()]
    }
}

/// So that a collection of this type needs no `with`. A later value replaces an earlier one.
impl<N: NodeId, T: Default> Extend<(N, T)> for NodeMap<N, T> {
    fn extend<I: IntoIterator<Item = (N, T)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(node, value)| self[node] = value);
    }
}

impl<N, T: PartialEq> PartialEq for NodeMap<N, T> {
    fn eq(&self, other: &Self) -> bool {
        (0..self.values.len().max(other.values.len())).all(|index| {
            self.values.get(index).unwrap_or(&self.default)
                == other.values.get(index).unwrap_or(&other.default)
        })
    }
}

/// Shows the values by the indices of their nodes.
impl<N, T: fmt::Debug> fmt::Debug for NodeMap<N, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.values.iter().enumerate()).finish()
    }
}
