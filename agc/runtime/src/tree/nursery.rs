//! Nodes made on top of a finished tree, and where those of computed children hang.

use super::field::Field;
use super::shape::{AnyNode, ChildKind, Count};
use super::table::NodeTable;
use super::types::{Language, Store};
use crate::Span;
use std::cell::RefCell;

/// Nodes made on top of a finished tree. In each sort, their ids continue the tree's.
///
/// Unlike the tree's nodes they may be shared, or have no parent.
#[derive(Default)]
pub struct Nursery<L>(pub(super) RefCell<Made<L>>);

/// A place below a parent.
#[derive(Clone, Copy, Default)]
pub struct Seat {
    /// Which child of which production it is, as generated code numbers them. With no parent, 0.
    pub edge: u32,
    /// The index of the parent.
    pub parent: u32,
    /// The position in the parent's list.
    pub position: u32,
}

/// What is known of a made node as a part of a computed child.
#[derive(Clone, Copy, Default)]
pub(crate) struct Graft {
    pub seat: Seat,
    /// The number, from 1, of that computed child. 0 for a node that is in none.
    pub number: u32,
    /// Whether it is a copy whose children are still those of its original.
    pub is_shallow: bool,
    pub echo: Echo,
}

/// Whether what a copy contributes, and its conditions, are also those of a node elsewhere.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Echo {
    /// That does not matter here.
    #[default]
    Unasked,
    /// It is part of a forward, and its original has no place of its own.
    No,
    /// It is part of a forward, and its original has.
    Yes,
}

#[derive(Default)]
pub(super) struct Made<L> {
    pub arenas: L,
    /// By the index in `arenas`.
    grafts: NodeTable<Graft>,
    /// The nodes of each computed child so far, and of all.
    sizes: Vec<usize>,
    total: usize,
    /// For each sort and variant, the edge of its first child.
    edges: Vec<Vec<u32>>,
}

impl<L: Language> Nursery<L> {
    /// The number for a new computed child.
    pub(crate) fn next_number(&self) -> u32 {
        let sizes = &mut self.0.borrow_mut().sizes;
        sizes.push(0);
        sizes.len() as u32
    }

    /// How many nodes the computed child with this number has so far.
    pub(crate) fn size(&self, number: u32) -> usize {
        self.0.borrow().sizes[number as usize - 1]
    }

    /// The same for all together.
    #[inline]
    pub(crate) fn total(&self) -> usize {
        self.0.borrow().total
    }
}

impl<L: Language> Made<L> {
    /// The node without the nodes of `store` before it, if it is made.
    #[inline]
    fn own(store: &Store<L>, node: AnyNode) -> Option<AnyNode> {
        let index = node.index.checked_sub(store.arenas.arena(node.sort).count())?;
        Some(AnyNode { index, ..node })
    }

    #[inline]
    pub fn graft(&self, store: &Store<L>, node: AnyNode) -> Option<Graft> {
        Self::own(store, node).map(|it| self.grafts.get(it))
    }

    /// Whether the made node with this index in its arena is a shallow copy.
    #[inline]
    pub fn is_shallow(&self, sort: u16, index: u32) -> bool {
        self.grafts.get(AnyNode { sort, index }).is_shallow
    }

    /// Makes a node, and returns its index among all.
    pub fn pack(
        &mut self,
        store: &Store<L>,
        (sort, variant): (u16, u16),
        fields: &[Field],
        span: Span,
    ) -> u32 {
        let arena = self.arenas.arena_mut(sort);
        if cfg!(debug_assertions) {
            arena.set_stamp(store.stamp);
        }
        store.arenas.arena(sort).count() + arena.pack(variant, fields, span)
    }

    /// A copy of `original` alone, which is in no computed child yet.
    pub fn copy(&mut self, store: &Store<L>, original: AnyNode, is_forwarded: bool) -> AnyNode {
        let (arena, index) = match Self::own(store, original) {
            Some(own) => (self.arenas.arena(own.sort), own.index),
            None => (store.arenas.arena(original.sort), original.index),
        };
        let mut fields = Vec::new();
        let (variant, span) = (arena.unpack(index, &mut fields), arena.span(index));
        let echo = match self.graft(store, original) {
            _ if !is_forwarded => Echo::Unasked,
            Some(Graft { number: 0, .. }) => Echo::No,
            _ => Echo::Yes,
        };
        let index = self.pack(store, (original.sort, variant), &fields, span);
        let copy = AnyNode { index, ..original };
        self.change(store, copy, |it| *it = Graft { is_shallow: true, echo, ..*it });
        copy
    }

    /// Puts a made node into the computed child with this `number`.
    pub fn hang(&mut self, store: &Store<L>, node: AnyNode, seat: Seat, number: u32) {
        self.change(store, node, |it| *it = Graft { seat, number, ..*it });
        self.sizes[number as usize - 1] += 1;
        self.total += 1;
    }

    /// Gives a shallow copy children of its own, which are shallow in their turn.
    #[cold]
    pub fn deepen(&mut self, store: &Store<L>, node: AnyNode) {
        let own = Self::own(store, node).expect("a copy is made");
        let Graft { number, echo, .. } = self.grafts.get(own);
        self.change(store, node, |it| it.is_shallow = false);
        let (mut fields, mut elements) = (Vec::new(), Vec::new());
        let variant = self.arenas.arena(node.sort).unpack(own.index, &mut fields);
        let children = L::SHAPE.production(node.sort, variant).children;
        let edges = self.first_edge(node.sort, variant)..;
        for ((child, field), edge) in children.iter().zip(&mut fields).zip(edges) {
            let (ChildKind::Node(sort), true) = (child.kind, field.is_present()) else { continue };
            elements.clear();
            store.elements(child, *field, &mut elements);
            for (element, position) in elements.iter_mut().zip(0..) {
                let copy =
                    self.copy(store, AnyNode { sort, index: element.start }, echo == Echo::No);
                self.hang(store, copy, Seat { edge, parent: node.index, position }, number);
                *element = Field::index(copy.index);
            }
            *field = match child.count {
                Count::Many => store.arenas.arena(sort).intern_list(&elements).0,
                _ => elements[0],
            };
        }
        self.arenas.arena_mut(node.sort).replace(own.index, variant, &fields);
    }

    /// Edges count the children of all productions in order, from 1.
    pub fn first_edge(&mut self, sort: u16, variant: u16) -> u32 {
        if self.edges.is_empty() {
            let mut next = 1;
            for sort in L::SHAPE.sorts {
                let counts = sort.productions.iter().map(|it| it.children.len() as u32);
                let firsts = counts.map(|count| {
                    next += count;
                    next - count
                });
                self.edges.push(firsts.collect());
            }
        }
        self.edges[usize::from(sort)][usize::from(variant)]
    }

    fn change(&mut self, store: &Store<L>, node: AnyNode, change: impl FnOnce(&mut Graft)) {
        let own = Self::own(store, node).expect("only a made node is grafted");
        let mut graft = self.grafts.get(own);
        change(&mut graft);
        self.grafts.set(own, graft);
    }
}
