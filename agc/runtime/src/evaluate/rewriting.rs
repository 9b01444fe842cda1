//! What an evaluation remembers for the rewrites that run in it.

use crate::tree::{AnyNode, NodeTable};
use std::cell::{Cell, RefCell};

/// The state of rewriting in one evaluation.
#[derive(Default)]
pub(crate) struct Rewriting {
    pub(crate) steps: Cell<usize>,
    /// How many strategies are under way. Steps are counted from when the first began.
    pub(crate) depth: Cell<usize>,
    /// How deep traversals and named strategies nest.
    pub(crate) nesting: Cell<usize>,
    /// What took the last step, in words.
    pub(crate) last: Cell<Option<&'static str>>,
    /// For a node that a rewrite has made, the node of the tree that it stands for.
    pub(crate) origins: RefCell<NodeTable<Option<u32>>>,
    pub(crate) sizes: RefCell<Sizes>,
}

/// Lasts as long as a strategy runs.
pub(crate) struct Running<'a>(&'a Rewriting);

impl Rewriting {
    pub(crate) fn run(&self) -> Running<'_> {
        if self.depth.replace(self.depth.get() + 1) == 0 {
            self.steps.set(0);
            self.nesting.set(0);
            self.last.set(None);
        }
        Running(self)
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.0.depth.set(self.0.depth.get() - 1);
    }
}

/// For each sort and node, the number of nodes in its subtree, or 0 if that is not known yet.
#[derive(Default)]
pub(crate) struct Sizes {
    pub(crate) known: NodeTable<u32>,
    pub(crate) pending: Vec<AnyNode>,
    pub(crate) below: Vec<AnyNode>,
}
