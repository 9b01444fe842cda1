//! An attribute of a node, as the engine knows it.

use crate::tree::{AnyNode, Language, Sort, Store};

/// What reports say about a function: its name, and its file and line.
pub type FunctionInfo = (&'static str, &'static str);

/// What gives its position to the nodes that are made for it.
pub trait Origin: Copy {
    /// The node at that position.
    fn node_in<L: Language>(self, store: &Store<L>) -> AnyNode;
}

impl<S: Sort> Origin for S {
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    fn node_in<L: Language>(self, store: &Store<L>) -> AnyNode {
        store.erase(self)
    }
}

/// What reports say about an attribute of a sort.
pub struct SlotInfo {
    pub(super) sort: u16,
    pub(super) name: &'static str,
    pub(super) is_inherited: bool,
    pub(super) equations: Equations,
}

/// The file and line of each equation: by edge if the slot is inherited, or else by variant.
type Equations = &'static [(u32, &'static str)];

impl SlotInfo {
    /// One that the productions of the sort with this index define.
    pub const fn own(sort: u16, name: &'static str, equations: Equations) -> Self {
        Self { sort, name, is_inherited: false, equations }
    }

    /// One that their parents define.
    pub const fn inherited(sort: u16, name: &'static str, equations: Equations) -> Self {
        Self { sort, name, is_inherited: true, equations }
    }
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
