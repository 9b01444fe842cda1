//! Sorts the contributions to a collection by the nodes that they go to.

use super::copies::{Computed, Purpose};
use super::engine::Engine;
use super::pool::Pool;
use crate::tree::{AnyNode, Language, NodeRef, Sort};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

/// A sort that has the collection with this number.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` does not have this collection",
    label = "expected a node of a sort that the collection is declared on"
)]
pub trait Collects<const COLLECTION: usize> {}

/// What one walk has found for each node: its collection, or else its [`Senders`].
#[derive(Default)]
pub struct Survey<T> {
    entries: RefCell<FxHashMap<AnyNode, Entry<T>>>,
    /// Whether a later walk has taken its place.
    is_replaced: Cell<bool>,
    /// The nodes that collect and that the walk is in, the nearest last.
    open: Vec<AnyNode>,
    /// Whether remote contributions count for nothing, because the walk is outside the tree.
    is_apart: bool,
    /// Takes the item that goes to no node.
    spare: T,
}

#[derive(Default)]
struct Entry<T> {
    found: T,
    is_entered: bool,
}

impl<T: Default> Survey<T> {
    /// What `walk` finds. It runs again only in a fixed point, when the `earlier` ones are outdated.
    pub fn of(earlier: &Pool<Self>, walk: impl FnOnce(&mut Self)) -> Self {
        let outdated = earlier.values().rev().take_while(|it| !it.is_replaced.replace(true));
        outdated.for_each(|it| drop(it.entries.take()));
        let mut survey = Self::default();
        walk(&mut survey);
        survey
    }

    /// Makes `node` the nearest that collects.
    pub fn enter(&mut self, node: AnyNode) {
        self.entries.get_mut().entry(node).or_default().is_entered = true;
        self.open.push(node);
    }

    /// Ends what [`Self::enter`] began.
    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Where a contribution to `node` goes.
    #[inline]
    pub fn at(&mut self, node: AnyNode) -> &mut T {
        self.place((!self.is_apart).then_some(node))
    }

    /// Where a contribution that names no node goes.
    #[inline]
    pub fn nearest(&mut self) -> &mut T {
        self.place(self.open.last().copied())
    }

    #[inline]
    fn place(&mut self, node: Option<AnyNode>) -> &mut T {
        let Some(node) = node else {
            self.spare = T::default();
            return &mut self.spare;
        };
        &mut self.entries.get_mut().entry(node).or_default().found
    }

    /// The collection of `node`, which can be had once.
    #[inline]
    pub fn take(&self, node: impl Sort) -> T {
        let mut entries = self.entries.borrow_mut();
        entries.get_mut(&node.erase()).map(|it| std::mem::take(&mut it.found)).unwrap_or_default()
    }

    /// What has been `found` for `node`. If the walk has not been there, as in a computed child that
    /// is not included, `walk` adds what the subtree contributes to its nearest node.
    pub fn complete(&self, node: impl Sort, found: T, walk: impl FnOnce(&mut Self)) -> T {
        if self.entries.borrow().get(&node.erase()).is_some_and(|it| it.is_entered) {
            return found;
        }
        let mut own = Self { is_apart: true, ..Self::default() };
        *own.place(Some(node.erase())) = found;
        walk(&mut own);
        own.take(node)
    }
}

impl Survey<Senders> {
    /// Those that have items for `node`.
    pub fn senders(&self, node: impl Sort) -> Senders {
        self.entries.borrow().get(&node.erase()).map(|it| it.found.clone()).unwrap_or_default()
    }
}

/// A statement of one node.
#[derive(Clone, Copy)]
pub struct Sender {
    /// The index of the node.
    pub node: u32,
    statement: u32,
    /// Whether its contributions that name no node go to this target.
    is_nearest: bool,
}

/// The statements that have items for one node, in the order of the tree.
#[derive(Clone, Default)]
pub struct Senders(Vec<Sender>);

impl Senders {
    /// Notes that the `statement` of `node` has an item, which may not be its first.
    #[inline]
    pub fn note(&mut self, statement: u32, node: impl Sort, is_nearest: bool) {
        let node = node.index() as u32;
        match self.0.last_mut().filter(|it| (it.statement, it.node) == (statement, node)) {
            Some(last) => last.is_nearest |= is_nearest,
            None => self.0.push(Sender { node, statement, is_nearest }),
        }
    }
}

impl IntoIterator for Senders {
    type Item = Sender;
    type IntoIter = std::vec::IntoIter<Sender>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// The collection of one node, while its senders run again.
pub struct Delivery<C> {
    all: C,
    target: AnyNode,
    is_nearest: bool,
}

impl<C> Delivery<C> {
    /// The collection of `target`, which is `all` so far.
    pub fn new(target: impl Sort, all: C) -> Self {
        Self { all, target: target.erase(), is_nearest: false }
    }

    /// Gives the number of the statement that is to run next.
    #[inline]
    pub fn begin(&mut self, sender: Sender) -> u32 {
        self.is_nearest = sender.is_nearest;
        sender.statement
    }

    /// The collection, if it is that of `node`.
    #[inline]
    pub fn at(&mut self, node: AnyNode) -> Option<&mut C> {
        (node == self.target).then_some(&mut self.all)
    }

    /// The collection, if it is the nearest to the sender.
    #[inline]
    pub fn nearest(&mut self) -> Option<&mut C> {
        self.is_nearest.then_some(&mut self.all)
    }

    /// The collection with all its items.
    pub fn finish(self) -> C {
        self.all
    }
}

impl<L: Language> Engine<'_, L> {
    /// The node that holds the collection of `node`.
    #[inline]
    pub fn recipient<const COLLECTION: usize>(
        &self,
        node: impl NodeRef<Id: Collects<COLLECTION> + Sort<Language = L>>,
    ) -> AnyNode {
        let mut node = self.own(node.id());
        while let Some(outer) = self.forwarder(node) {
            node = outer;
        }
        node.erase()
    }

    /// The node that forwards to `node`, if there is one.
    #[inline]
    pub fn forwarder<S: Sort<Language = L>>(&self, node: S) -> Option<S> {
        let graft = self.forest().graft_of(node.erase()).filter(|it| it.number != 0)?;
        let Computed { child, purpose, root } = self.copies.borrow().all[graft.number as usize - 1];
        let is_root = AnyNode { index: root, ..self.node_of(child) } == node.erase();
        (purpose == Purpose::Forward && is_root).then(|| self.id(child.node))
    }
}
