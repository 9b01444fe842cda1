//! The state of one evaluation of a tree, apart from its values.

use super::columns::{Column, State};
use super::copies::Copies;
use super::instance::{Instance, SlotInfo};
use super::limits::Limits;
use super::links::{LinkAll, Links};
use super::pool::Handle;
use super::progress::Progress;
use super::rewriting::Rewriting;
use super::stack::{SEGMENT, Stack};
use crate::tree::{AnyNode, Forest, Language, Nursery, Seat, Sort, Store};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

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
    /// The bytes of stack that calls beyond one per node have added.
    call_stack: Cell<usize>,
    pub(super) copies: RefCell<Copies>,
    /// The seat that a node has in the forward of a parent.
    pub(super) moves: RefCell<FxHashMap<(AnyNode, AnyNode), Seat>>,
    /// Whether the getters tell a trace what they give, so that it must see the end of a fixed point.
    pub is_traced: Cell<bool>,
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
            call_stack: Cell::new(0),
            copies: RefCell::default(),
            moves: RefCell::default(),
            is_traced: Cell::new(false),
            node_count: store.node_count(),
            rewriting: Rewriting::default(),
        }
    }

    /// Starts a question from outside. Equations cannot ask those, so anything that is still
    /// under way was cut short by unwinding.
    #[inline]
    pub fn enter(&self) {
        self.stack.enter();
        self.call_stack.set(0);
        if !self.progress.is_idle() {
            self.abandon();
        }
        self.progress.most_unnoted.set(self.limits.unnoted_calls());
        self.progress.unnoted.set(self.limits.unnoted_calls());
    }

    /// Forgets all that unwinding has left unfinished.
    #[cold]
    fn abandon(&self) {
        for instance in self.progress.abandon() {
            if !matches!(self.state(instance), State::Final(_)) {
                self.outdate(instance);
            }
        }
    }

    /// Forgets a value that is not final.
    pub(super) fn outdate(&self, instance: Instance) {
        self.set_state(instance, State::Unknown);
        self.copies.borrow_mut().discard(instance, |it| self.nursery.size(it));
    }

    /// The tree, with the nodes that equations have made.
    #[inline]
    pub fn forest(&self) -> Forest<'_, 't, L> {
        Forest { store: self.store, nursery: &self.nursery }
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
    #[cold]
    #[inline(never)]
    pub fn grow<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = self.admit_segment();
        let value = self.stack.grow(work);
        self.call_stack.set(outer);
        value
    }

    /// Counts a new segment against the limit on calls, and gives the earlier count.
    fn admit_segment(&self) -> usize {
        let outer = self.call_stack.get();
        if self.progress.calls.get() > self.node_count {
            self.call_stack.set(outer + SEGMENT);
            // Calls with large frames reach this limit early, and its report has to show them.
            self.progress.most_unnoted.set(0);
            self.progress.unnoted.set(0);
            if let Some(most) = self.limits.call_stack().filter(|&most| outer >= most) {
                self.halt_too_deep(Some(most));
            }
        }
        outer
    }

    /// Runs `work`, on a new stack segment if this one is nearly full.
    #[inline(always)]
    pub fn deep<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.stack.is_low() { self.grow(work) } else { work() }
    }

    /// Records the value of an instance.
    #[inline]
    pub fn set(&self, slot: u32, node: impl Sort, value: Handle) {
        self.set_state(Instance::new(slot, node), State::Final(value));
    }

    /// The value of an instance that the static `pass` computes for all nodes at once.
    #[inline]
    pub fn by_pass(&self, slot: u32, node: impl Sort, pass: impl Fn()) -> Handle {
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

/// The stored form of a node that is in the tree, and was not made.
impl<L: Language, S: Sort<Language = L>> std::ops::Index<S> for Engine<'_, L> {
    type Output = S::Node;

    #[inline(always)]
    fn index(&self, node: S) -> &S::Node {
        &S::arena(&self.store.arenas)[node]
    }
}
