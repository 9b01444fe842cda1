//! Adds and reads the nodes of one sort.

use super::field::{Field, Items, to_index};
use super::interner::Interner;
use super::stamp::{FOREIGN, Stamp};
use super::types::{AnyArena, Arena, Sort, Store};
use crate::Span;

/// An id, or a reference to one, as iterating over a slice gives.
#[diagnostic::on_unimplemented(message = "expected the id of a node, found `{Self}`")]
pub trait NodeRef {
    /// The id.
    type Id: Sort;

    /// The node.
    fn id(self) -> Self::Id;
}

impl<N: NodeRef + Copy> NodeRef for &N {
    type Id = N::Id;

    #[inline]
    fn id(self) -> N::Id {
        N::id(*self)
    }
}

/// A view that a node can be made from.
#[diagnostic::on_unimplemented(message = "expected the view of a node, found `{Self}`")]
pub trait Make {
    /// The id of such a node.
    type Id: Sort;

    /// The stored form. New tokens and lists go into `store`, at `span`.
    fn node(
        self,
        store: &Store<<Self::Id as Sort>::Language>,
        span: Span,
    ) -> <Self::Id as Sort>::Node;
}

impl<S: Sort> Arena<S> {
    /// The id with this index.
    #[inline]
    pub fn id(&self, index: u32) -> S {
        S::stamped(index, self.stamp)
    }

    /// Adds a node.
    #[inline]
    pub fn push(&mut self, node: S::Node, span: Span) -> S {
        let id = self.id(to_index(self.nodes.len()));
        self.nodes.push(node);
        self.spans.push(span);
        id
    }

    #[inline]
    pub(crate) fn nodes(&self) -> &[S::Node] {
        &self.nodes
    }

    /// All its nodes.
    #[inline]
    pub fn ids(&self) -> impl Iterator<Item = S> {
        (0..to_index(self.nodes.len())).map(|index| self.id(index))
    }

    /// The elements of a list.
    #[inline]
    pub fn list(&self, Items(field): Items) -> &[S] {
        match self.items.get(field.range()) {
            Some(items) => items,
            None if field.is_present() => self.interned.get(field.start),
            None => &[],
        }
    }

    /// Adds a list to a finished tree.
    pub fn make_list(&self, nodes: impl IntoIterator<Item = S>, position: u32) -> Items {
        let nodes: Box<[S]> = nodes.into_iter().collect();
        nodes.iter().for_each(|node| self.stamp.check(node.stamp()));
        Items(if nodes.is_empty() {
            Field::absent(position)
        } else {
            Field { start: self.interned.intern(nodes), len: Field::INTERNED }
        })
    }
}

impl<S: Sort> std::ops::Index<S> for Arena<S> {
    type Output = S::Node;

    #[inline]
    fn index(&self, node: S) -> &S::Node {
        &self.nodes[node.index()]
    }
}

impl<S: Sort> Default for Arena<S> {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            spans: Vec::new(),
            items: Vec::new(),
            interned: Interner::default(),
            stamp: Stamp::default(),
        }
    }
}

impl<S: Sort> AnyArena for Arena<S> {
    fn set_stamp(&mut self, stamp: Stamp) {
        self.stamp = stamp;
    }

    fn count(&self) -> u32 {
        to_index(self.nodes.len())
    }

    fn span(&self, index: u32) -> Span {
        *self.spans.get(index as usize).expect(FOREIGN)
    }

    fn unpack(&self, index: u32, fields: &mut Vec<Field>) -> u16 {
        S::unpack(*self.nodes.get(index as usize).expect(FOREIGN), fields)
    }

    #[inline]
    fn pack(&mut self, variant: u16, fields: &[Field], span: Span) -> u32 {
        self.push(S::pack(variant, fields, self.stamp), span).index() as u32
    }

    fn replace(&mut self, index: u32, variant: u16, fields: &[Field]) {
        self.nodes[index as usize] = S::pack(variant, fields, self.stamp);
    }

    fn unpack_list(&self, list: Items, fields: &mut Vec<Field>) {
        fields.extend(self.list(list).iter().map(|node| node.field()));
    }

    fn item(&self, list: Items, position: usize) -> Option<u32> {
        self.list(list).get(position).map(|node| node.index() as u32)
    }

    fn pack_list(&mut self, fields: &[Field]) -> Items {
        let start = to_index(self.items.len());
        self.items.extend(fields.iter().map(|field| S::stamped(field.start, self.stamp)));
        Items(Field { start, len: to_index(fields.len()) })
    }

    fn intern_list(&self, fields: &[Field]) -> Items {
        self.make_list(fields.iter().map(|field| self.id(field.start)), 0)
    }

    fn item_count(&self) -> u32 {
        to_index(self.items.len())
    }

    fn truncate(&mut self, nodes: u32, items: u32) {
        self.nodes.truncate(nodes as usize);
        self.spans.truncate(nodes as usize);
        self.items.truncate(items as usize);
    }

    fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
        self.spans.shrink_to_fit();
        self.items.shrink_to_fit();
    }
}
