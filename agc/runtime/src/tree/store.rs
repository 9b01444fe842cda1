//! Makes a store, and reads the nodes and tokens in it.

use super::field::{Field, Items, Token, Value, to_index};
use super::interner::Interner;
use super::list::List;
use super::loans::TextLoans;
use super::shape::{AnyNode, ChildKind, ChildShape, Count};
use super::stamp::{FOREIGN, Stamp};
use super::text::Text;
use super::types::{Language, Sort, Store};
use crate::{Files, Span};
use std::any::Any;
use std::fmt;
use std::sync::OnceLock;

impl<L: Language> Store<L> {
    /// A tree with no nodes yet, over a copy of `input`.
    pub fn new(input: &str) -> Self {
        let (mut arenas, stamp) = (L::default(), Stamp::fresh());
        if cfg!(debug_assertions) {
            (0..L::SHAPE.sorts.len())
                .for_each(|sort| arenas.arena_mut(sort as u16).set_stamp(stamp));
        }
        Self {
            arenas,
            text: Text::new(input),
            root: 0,
            root_sort: L::SHAPE.start,
            transcript: OnceLock::new(),
            comments: Vec::new(),
            files: OnceLock::new(),
            is_parsed: false,
            damage: Default::default(),
            stamp,
            token_items: Vec::new(),
            interned_tokens: Interner::default(),
            loans: TextLoans::default(),
        }
    }

    /// The id of the node with this index, which may be a made one.
    #[inline]
    pub fn id<S: Sort>(&self, index: u32) -> S {
        S::stamped(index, self.stamp)
    }

    /// The id of the root.
    #[inline]
    pub fn root_id<S: Sort>(&self) -> S {
        self.id(self.root)
    }

    /// Gives `node` back. In a debug build, it panics if that belongs to another tree.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn own<S: Sort>(&self, node: S) -> S {
        self.stamp.check(node.stamp());
        node
    }

    /// The same, without its type.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn erase(&self, node: impl Sort) -> AnyNode {
        self.own(node).erase()
    }

    /// Frees the spare capacity of a finished tree, unless it is too small to be worth the time.
    pub(crate) fn shrink_to_fit(&mut self) {
        if self.node_count() < 1000 {
            return;
        }
        for (sort, shape) in (0..).zip(L::SHAPE.sorts) {
            self.arenas.arena_mut(sort).shrink_to_fit();
            for child in shape.productions.iter().flat_map(|it| it.children) {
                if let ChildKind::Value(class) = child.kind {
                    self.arenas.values_mut(class).shrink_to_fit();
                }
            }
        }
        self.text.shrink_to_fit();
        self.comments.shrink_to_fit();
        self.token_items.shrink_to_fit();
    }

    /// The files that the spans of a finished tree lie in.
    pub fn files(&self) -> &Files {
        self.files.get_or_init(|| self.text.files([("", self.text.input().len() as u32)]))
    }

    /// All of the file that `span` starts in.
    pub(crate) fn file_around(&self, span: Span) -> Span {
        match self.files.get() {
            Some(files) => files.extent(span),
            None => Span::new(0, self.text.input().len() as u32),
        }
    }

    /// The root without its type.
    pub fn root_node(&self) -> AnyNode {
        AnyNode { sort: self.root_sort, index: self.root }
    }

    /// Whether the node is made up, or is the innermost with text that holds a repair.
    pub fn is_damaged(&self, node: AnyNode) -> bool {
        self.damage.has_node(node)
    }

    /// The number of nodes of all sorts.
    pub fn node_count(&self) -> usize {
        (0..L::SHAPE.sorts.len()).map(|sort| self.arenas.arena(sort as u16).count() as usize).sum()
    }

    /// A node's production and children.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn view<S: Sort<Language = L>>(&self, node: S) -> S::View<'_> {
        S::view(*S::arena(&self.arenas).nodes.get(self.own(node).index()).expect(FOREIGN), self)
    }

    /// Where a node stands in the input.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn span<S: Sort<Language = L>>(&self, node: S) -> Span {
        self.try_span(node).expect(FOREIGN)
    }

    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn try_span<S: Sort<Language = L>>(&self, node: S) -> Option<Span> {
        S::arena(&self.arenas).spans.get(self.own(node).index()).copied()
    }

    /// Appends the nodes or tokens that a child holds to `elements`, however many they are.
    pub fn elements(&self, child: &ChildShape, field: Field, elements: &mut Vec<Field>) {
        match (child.count, child.kind) {
            (Count::Many, ChildKind::Node(sort)) => {
                self.arenas.arena(sort).unpack_list(Items(field), elements);
            }
            (Count::Many, _) => elements.extend_from_slice(self.token_list(Items(field))),
            _ => elements.extend(field.is_present().then_some(field)),
        }
    }

    /// The token behind one element of a child that holds no nodes.
    pub fn token(&self, kind: ChildKind, element: Field) -> Token {
        match kind {
            ChildKind::Value(class) => self.arenas.values(class).token(Value(element)),
            _ => Token(element),
        }
    }

    /// The elements of a list of tokens or converted values.
    pub fn token_list(&self, Items(field): Items) -> &[Field] {
        match field.len {
            0 => &[],
            Field::INTERNED => self.interned_tokens.get(field.start),
            _ => &self.token_items[field.range()],
        }
    }

    /// A list of tokens, whose values `resolve` and `lend` find in [`Store::of`] their first argument.
    pub fn tokens<'t, T: Clone>(
        &'t self,
        list: Items,
        resolve: fn(&'t dyn Any, Field) -> T,
        lend: fn(&'t dyn Any, Field) -> &'t T,
    ) -> List<'t, T> {
        List::resolved(self.token_list(list), self, resolve, lend)
    }

    /// A reference to the text of a token that is present.
    pub fn lend_text(&self, token: Token) -> &&str {
        self.loans.lend(&self.text, token)
    }

    /// The store that [`Store::tokens`] passed on without its type.
    pub fn of(store: &dyn Any) -> &Self {
        store.downcast_ref().expect("a list resolves its tokens in its own store")
    }

    /// Adds a list of tokens, which is not empty, while the tree is built.
    pub fn pack_token_list(&mut self, fields: &[Field]) -> Items {
        let start = to_index(self.token_items.len());
        self.token_items.extend_from_slice(fields);
        Items(Field { start, len: to_index(fields.len()) })
    }

    /// Adds a list of tokens to a finished tree.
    pub fn make_token_list(&self, fields: impl IntoIterator<Item = Field>, position: u32) -> Items {
        let fields: Box<[Field]> = fields.into_iter().collect();
        Items(if fields.is_empty() {
            Field::absent(position)
        } else {
            Field { start: self.interned_tokens.intern(fields), len: Field::INTERNED }
        })
    }
}

impl<L: Language> Default for Store<L> {
    fn default() -> Self {
        Self::new("")
    }
}

impl<L: Language> fmt::Debug for Store<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} nodes", self.node_count())
    }
}
