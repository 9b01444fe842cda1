//! An attribute of a node, as the engine knows it.

use crate::tree::Sort;

/// What reports say about an attribute of a sort.
pub struct SlotInfo {
    /// The index of the sort.
    pub sort: u16,
    /// The attribute's name.
    pub name: &'static str,
    /// Whether the parent defines it.
    pub is_inherited: bool,
    /// The file and line of each equation: by edge if it is inherited, or else by variant.
    pub equations: &'static [(u32, &'static str)],
}

/// An attribute of a node, for some arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Instance {
    /// The attribute, by its place among the [`SlotInfo`]s.
    pub slot: u32,
    /// The index of the node.
    pub node: u32,
    /// Its place in the column: the node, unless a [`Memo`](super::Memo) says otherwise.
    pub(super) key: u32,
}

impl Instance {
    /// The attribute `slot` of `node`.
    #[inline]
    pub fn new(slot: u32, node: impl Sort) -> Self {
        Self { slot, node: node.index() as u32, key: node.index() as u32 }
    }
}
