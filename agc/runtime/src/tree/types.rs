//! The types of a tree, which refer to each other. Their operations are in `arena` and `store`.

use super::damage::Damage;
use super::field::{Field, Items};
use super::interner::Interner;
use super::loans::TextLoans;
use super::shape::{AnyNode, Shape};
use super::stamp::Stamp;
use super::text::Text;
use super::values::AnyValues;
use crate::{Files, Span};
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::OnceLock;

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
    /// The sort's index in the grammar's [`Shape`].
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

/// The nodes of a sort, each after its children from left to right, and the lists of such nodes.
#[derive(Clone)]
pub struct Arena<S: Sort> {
    pub(super) nodes: Vec<S::Node>,
    /// Apart from the nodes, since most passes never read them.
    pub(super) spans: Vec<Span>,
    pub(super) items: Vec<S>,
    pub(super) interned: Interner<Box<[S]>>,
    pub(super) stamp: Stamp,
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
    /// Gives a node other children.
    fn replace(&mut self, index: u32, variant: u16, fields: &[Field]);
    /// Appends the elements of a list to `fields`.
    fn unpack_list(&self, list: Items, fields: &mut Vec<Field>);
    /// The index of the node at `position` in a list.
    fn item(&self, list: Items, position: usize) -> Option<u32>;
    /// Adds a list, which is not empty, while the tree is built.
    fn pack_list(&mut self, fields: &[Field]) -> Items;
    /// Adds a list, which is not empty, to a finished tree.
    fn intern_list(&self, fields: &[Field]) -> Items;
    /// The number of elements in the lists that were added while the tree was built.
    fn item_count(&self) -> u32;
    /// Keeps only so many nodes and elements of lists.
    fn truncate(&mut self, nodes: u32, items: u32);
    /// Frees spare capacity.
    fn shrink_to_fit(&mut self);
}

/// What generated code says about a grammar, implemented on the struct of its arenas.
pub trait Language: Default + Clone + 'static {
    /// The grammar's sorts and productions.
    const SHAPE: &'static Shape;

    /// The arena of the sort with this index.
    fn arena(&self, sort: u16) -> &dyn AnyArena;
    /// The arena of the sort with this index.
    fn arena_mut(&mut self, sort: u16) -> &mut dyn AnyArena;

    /// The values of the token class with this index.
    fn values(&self, class: u16) -> &dyn AnyValues {
        unreachable!("token class {class} keeps no values")
    }

    /// The values of the token class with this index.
    fn values_mut(&mut self, class: u16) -> &mut dyn AnyValues {
        unreachable!("token class {class} keeps no values")
    }
}

/// A tree. Every node in its arenas lies below the root, and has one parent.
#[derive(Clone)]
pub struct Store<L> {
    /// The nodes and converted values.
    pub arenas: L,
    /// The input and the tokens.
    pub text: Text,
    /// The index of the root in its sort's arena.
    pub root: u32,
    /// The start sort, unless the parser has started at another.
    pub(crate) root_sort: u16,
    /// Made when the printer first needs it.
    pub(crate) transcript: OnceLock<Transcript>,
    /// The comments of the input, in order.
    pub comments: Vec<Span>,
    /// A tree that was not joined is one file without a path, once that is asked.
    pub(super) files: OnceLock<Files>,
    /// Whether the parser built it, so that its tokens are in the order of the input.
    pub(crate) is_parsed: bool,
    pub(crate) damage: Damage,
    pub(crate) stamp: Stamp,
    pub(super) token_items: Vec<Field>,
    pub(super) interned_tokens: Interner<Box<[Field]>>,
    pub(super) loans: TextLoans,
}

/// The tokens of an input, which a tree does not keep.
#[derive(Clone, Default)]
pub(crate) struct Transcript {
    /// Those with text.
    pub terminals: Vec<(u16, Span)>,
    /// The offset of each comment that is indented like blocks which end before the next token, and
    /// how many those are.
    pub depths: Vec<(u32, u32)>,
}

impl Transcript {
    /// Adds that of the file which starts at `offset`.
    pub fn append(&mut self, file: Self, offset: u32) {
        if offset == 0 {
            return *self = file;
        }
        self.terminals.extend(file.terminals.iter().map(|it| (it.0, it.1.after(offset))));
        self.depths.extend(file.depths.iter().map(|it| (it.0 + offset, it.1)));
    }
}
