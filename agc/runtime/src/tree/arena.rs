//! The nodes of one sort.

use super::interner::Interner;
use super::stamp::FOREIGN;
use super::{AnyNode, Field, Items, Language, Stamp, Store};
use crate::Span;
use std::fmt::Debug;
use std::hash::Hash;

#[inline]
pub(crate) fn to_index(len: usize) -> u32 {
    u32::try_from(len).expect("a tree holds fewer than 2^32 items of a kind")
}

/// The id of a node, such as `ExpId`. It means something only to the tree that it came from,
/// and to clones of that tree. In a debug build, any other tree panics when it is given the id.
pub trait NodeId: Copy + Eq + Ord + Hash + Debug + Send + Sync + 'static {
    /// The enum that shows a node's production and children, such as `ExpView`.
    type View<'t>;

    /// A number that is unique in the sort and below the number of its nodes, for side tables.
    fn index(self) -> usize;
}

/// What generated code says about a sort, implemented on its id.
#[diagnostic::on_unimplemented(message = "expected the id of a node, found `{Self}`")]
pub trait Sort: NodeId {
    /// The grammar.
    type Language: Language;
    /// The stored form of a node.
    type Node: Copy + Send + Sync;
    /// The sort's index in the grammar's [`Shape`](super::Shape).
    const INDEX: u16;

    /// The id with this index in the tree with this stamp.
    fn stamped(index: u32, stamp: Stamp) -> Self;
    /// The stamp of its tree.
    fn stamp(self) -> Stamp;
    /// This sort's arena.
    fn arena(arenas: &Self::Language) -> &Arena<Self>;
    /// The node of production `variant` with these children.
    fn pack(variant: u16, fields: &[Field], stamp: Stamp) -> Self::Node;
    /// Appends a node's children to `fields`, and returns its variant number.
    fn unpack(node: Self::Node, fields: &mut Vec<Field>) -> u16;
    /// Resolves a node's handles.
    fn view(node: Self::Node, store: &Store<Self::Language>) -> Self::View<'_>;

    /// The id with this index, which any tree accepts. Programs get theirs from [`Store::id`].
    #[inline]
    fn from_index(index: u32) -> Self {
        Self::stamped(index, Stamp::default())
    }

    /// This node as a child.
    #[inline]
    fn field(self) -> Field {
        Field::index(self.index() as u32)
    }

    /// This node without its type.
    #[inline]
    fn erase(self) -> AnyNode {
        AnyNode { sort: Self::INDEX, index: self.index() as u32 }
    }
}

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

/// The nodes of a sort, each after its children from left to right, and the lists of such nodes.
#[derive(Clone)]
pub struct Arena<S: Sort> {
    pub(super) nodes: Vec<S::Node>,
    /// Apart from the nodes, since most passes never read them.
    pub(super) spans: Vec<Span>,
    items: Vec<S>,
    interned: Interner<Box<[S]>>,
    stamp: Stamp,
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

/// An [`Arena`] of any sort.
pub trait AnyArena {
    /// Says which tree the nodes to come belong to.
    fn set_stamp(&mut self, stamp: Stamp);
    /// The number of nodes.
    fn count(&self) -> u32;
    /// Where a node stands in the input.
    fn span(&self, index: u32) -> Span;
    /// Appends a node's children to `fields`, and returns its variant number.
    fn unpack(&self, index: u32, fields: &mut Vec<Field>) -> u16;
    /// Adds a node, and returns its index.
    fn pack(&mut self, variant: u16, fields: &[Field], span: Span) -> u32;
    /// Appends the elements of a list to `fields`.
    fn unpack_list(&self, list: Items, fields: &mut Vec<Field>);
    /// Adds a list, which is not empty, while the tree is built.
    fn pack_list(&mut self, fields: &[Field]) -> Items;
    /// Adds a list, which is not empty, to a finished tree.
    fn intern_list(&self, fields: &[Field]) -> Items;
    /// Frees spare capacity.
    fn shrink_to_fit(&mut self);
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

    fn unpack_list(&self, list: Items, fields: &mut Vec<Field>) {
        fields.extend(self.list(list).iter().map(|node| node.field()));
    }

    fn pack_list(&mut self, fields: &[Field]) -> Items {
        let start = to_index(self.items.len());
        self.items.extend(fields.iter().map(|field| S::stamped(field.start, self.stamp)));
        Items(Field { start, len: to_index(fields.len()) })
    }

    fn intern_list(&self, fields: &[Field]) -> Items {
        self.make_list(fields.iter().map(|field| self.id(field.start)), 0)
    }

    fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
        self.spans.shrink_to_fit();
        self.items.shrink_to_fit();
    }
}
