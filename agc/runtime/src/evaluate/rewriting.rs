//! What an evaluation remembers for the rewrites that run in it.

use crate::tree::{AnyNode, NodeTable};
use std::cell::{Cell, RefCell};
use std::sync::Arc;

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
    runs: RefCell<Vec<Run>>,
}

/// A list that needs an element: its sort, its production's variant and the number of the child.
pub type Needed = (u16, u16, usize);

/// The nodes, none or several, that a rule has put in the place of one.
#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) old: AnyNode,
    pub(crate) rule: &'static str,
    pub(crate) needed: &'static [Needed],
    /// Nodes, and further runs.
    pub(crate) parts: Arc<[AnyNode]>,
}

/// Marks the sort of an [`AnyNode`] that is the index of a [`Run`]. No grammar has so many sorts.
const RUN: u16 = 1 << 15;

impl AnyNode {
    #[inline]
    pub(crate) fn is_run(self) -> bool {
        self.sort & RUN != 0
    }

    /// Whether it can take the place of `old`.
    #[inline]
    pub(crate) fn has_sort_of(self, old: Self) -> bool {
        self.sort | RUN == old.sort | RUN
    }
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

    /// What stands for `run`. One of a single part is that part.
    pub(crate) fn add_run(&self, run: Run) -> AnyNode {
        if let [only] = run.parts[..] {
            return only;
        }
        let (mut runs, sort) = (self.runs.borrow_mut(), run.old.sort | RUN);
        let index = u32::try_from(runs.len()).expect("a rewrite makes fewer than 2^32 runs");
        runs.push(run);
        AnyNode { sort, index }
    }

    pub(crate) fn get(&self, run: AnyNode) -> Run {
        self.runs.borrow()[run.index as usize].clone()
    }

    /// The rule's own `[]` that has left `run` without a node.
    pub(crate) fn emptier(&self, run: AnyNode) -> Run {
        let mut run = self.get(run);
        while let Some(&last) = run.parts.last() {
            run = self.get(last);
        }
        run
    }

    /// The nodes that a node or a run stands for.
    pub(crate) fn flatten(&self, node: AnyNode) -> Vec<AnyNode> {
        let mut nodes = Vec::new();
        self.flatten_into(node, &mut nodes);
        nodes
    }

    pub(crate) fn flatten_into(&self, node: AnyNode, nodes: &mut Vec<AnyNode>) {
        let (runs, mut pending, mut next) = (self.runs.borrow(), Vec::new(), Some(node));
        while let Some(node) = next {
            match node.is_run() {
                true => pending.extend(runs[node.index as usize].parts.iter().rev().copied()),
                false => nodes.push(node),
            }
            next = pending.pop();
        }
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
