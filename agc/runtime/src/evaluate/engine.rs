//! The state of one evaluation of a tree, apart from its values.

use super::columns::{Column, State};
use super::demand::Progress;
use super::links::{LinkAll, Links};
use super::pool::Handle;
use super::stack::Stack;
use crate::rewrite::Rewriting;
use crate::tree::{AnyNode, Forest, Language, Nursery, Sort, Store};
use std::cell::Cell;

/// Where evaluation gives up, so that a program that never ends gets a report instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep calls of attributes with parameters may nest, beyond one call per node.
    pub call_depth: usize,
    /// How many rounds a fixed point may take, beyond one per attribute instance in it.
    pub rounds: usize,
    /// How many nodes all computed children may hold together, beyond 16 per node of the tree.
    pub computed_nodes: usize,
    /// How many steps a rewrite may take, beyond 16 per node of the tree.
    pub rewrite_steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            call_depth: 4_000_000,
            rounds: 10_000,
            computed_nodes: 1_000_000,
            rewrite_steps: 5_000_000,
        }
    }
}

impl Limits {
    /// These limits, with another [`call_depth`](Self::call_depth).
    #[must_use]
    pub fn with_call_depth(self, call_depth: usize) -> Self {
        Self { call_depth, ..self }
    }

    /// These limits, with another number of [`rounds`](Self::rounds).
    #[must_use]
    pub fn with_rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// These limits, with another number of [`computed_nodes`](Self::computed_nodes).
    #[must_use]
    pub fn with_computed_nodes(self, computed_nodes: usize) -> Self {
        Self { computed_nodes, ..self }
    }

    /// These limits, with another number of [`rewrite_steps`](Self::rewrite_steps).
    #[must_use]
    pub fn with_rewrite_steps(self, rewrite_steps: usize) -> Self {
        Self { rewrite_steps, ..self }
    }
}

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
    pub(super) slot: u32,
    pub(super) node: u32,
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

/// The untyped half of a generated `Attrs`.
pub struct Engine<'t, L> {
    /// The tree.
    pub store: &'t Store<L>,
    /// Where evaluation gives up.
    pub limits: Limits,
    pub(super) nursery: Nursery<L>,
    pub(super) slots: &'static [SlotInfo],
    pub(super) columns: Box<[Column]>,
    pub(super) stack: Stack,
    pub(super) links: Links<L>,
    pub(super) progress: Progress,
    pub(super) calls: Cell<usize>,
    /// How many nodes the computed children hold.
    pub(super) grafted: Cell<usize>,
    pub(crate) node_count: usize,
    pub(crate) rewriting: Rewriting,
}

impl<'t, L: Language> Engine<'t, L> {
    /// An evaluation of `store` that has computed nothing yet.
    pub fn new(store: &'t Store<L>, slots: &'static [SlotInfo], link_all: LinkAll<L>) -> Self {
        Self {
            store,
            limits: Limits::default(),
            nursery: Nursery::default(),
            slots,
            columns: slots.iter().map(|_| Column::default()).collect(),
            stack: Stack::default(),
            links: Links::new(link_all),
            progress: Progress::default(),
            calls: Cell::new(0),
            grafted: Cell::new(0),
            node_count: store.node_count(),
            rewriting: Rewriting::default(),
        }
    }

    /// Starts a question from outside. Equations cannot ask those, so anything that is still
    /// under way was cut short by unwinding.
    #[inline]
    pub fn enter(&self) {
        self.stack.enter();
        if !self.progress.is_idle() {
            self.abandon();
        }
    }

    /// The tree, with the nodes that equations have made.
    #[inline]
    pub fn forest(&self) -> Forest<'_, 't, L> {
        Forest { store: self.store, nursery: &self.nursery }
    }

    /// The stored form of a node.
    #[inline]
    pub fn node<S: Sort<Language = L>>(&self, node: S) -> S::Node {
        self.forest().node(node)
    }

    /// Whether the caller should go on through [`Engine::grow`].
    #[inline(always)]
    pub fn is_stack_low(&self) -> bool {
        self.stack.is_low()
    }

    /// The same, given an address near the caller's frame.
    #[inline(always)]
    pub fn is_stack_low_at(&self, address: usize) -> bool {
        self.stack.is_low_at(address)
    }

    /// Runs `work` on a new stack segment.
    #[inline(always)]
    pub fn grow<T>(&self, work: impl FnOnce() -> T) -> T {
        self.stack.grow(work)
    }

    /// Runs `work`, on a new stack segment if this one is nearly full.
    #[inline(always)]
    pub fn deep<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.stack.is_low() { self.stack.grow(work) } else { work() }
    }

    /// Records the value of an instance.
    #[inline]
    pub fn set(&self, slot: u32, node: impl Sort, value: Handle) {
        self.set_state(Instance::new(slot, node), State::Final(value));
    }

    /// The value of an instance that the static `pass` computes for all nodes at once.
    #[inline]
    pub fn stored(&self, slot: u32, node: impl Sort, pass: impl Fn()) -> Handle {
        let instance = Instance::new(slot, node);
        let handle = move || match self.state(instance) {
            State::Final(handle) => Some(handle),
            _ => None,
        };
        handle().unwrap_or_else(|| self.run_pass(instance, &pass, handle))
    }

    /// What `read` finds once `pass` has run.
    #[cold]
    pub(super) fn run_pass<T>(
        &self,
        instance: Instance,
        pass: &dyn Fn(),
        read: impl FnOnce() -> Option<T>,
    ) -> T {
        if instance.node < self.store.arenas.arena(self.node_of(instance).sort).count() {
            self.deep(pass);
        }
        read()
            .unwrap_or_else(|| self.halt_outside_tree(&self.name(instance), self.node_of(instance)))
    }

    /// Checks that a result which is not `pub` is asked of the root.
    #[inline]
    #[track_caller]
    pub fn expect_root(&self, node: impl Sort, name: &str) {
        assert!(
            node.erase() == self.store.root_node(),
            "`{name}` can be read only at the root; declare it `pub` to read it at every node"
        );
    }

    #[inline(always)]
    pub(super) fn state(&self, instance: Instance) -> State {
        self.columns[instance.slot as usize].get(instance.key)
    }

    #[inline(always)]
    pub(super) fn set_state(&self, instance: Instance, state: State) {
        let count = || self.store.arenas.arena(self.node_of(instance).sort).count();
        self.columns[instance.slot as usize].set(instance.key, state, count);
    }

    pub(super) fn node_of(&self, instance: Instance) -> AnyNode {
        AnyNode { sort: self.slots[instance.slot as usize].sort, index: instance.node }
    }
}
