//! A tree together with the nodes that were made after it.

use super::arena::Make;
use super::field::{Field, Items, Token};
use super::list::List;
use super::nursery::Nursery;
use super::shape::{AnyNode, ChildKind, ChildShape, Count, ProductionShape};
use super::stamp::FOREIGN;
use super::types::{Language, Sort, Store};
use crate::Span;

/// Reads the nodes of a tree and its nursery alike.
pub struct Forest<'a, 't, L> {
    /// The tree.
    pub store: &'t Store<L>,
    /// The nodes made since.
    pub nursery: &'a Nursery<L>,
}

impl<L> Clone for Forest<'_, '_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for Forest<'_, '_, L> {}

impl<'t, L: Language> Forest<'_, 't, L> {
    /// The stored form of a node.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn node<S: Sort<Language = L>>(self, node: S) -> S::Node {
        self.store.own(node);
        let nodes = &S::arena(&self.store.arenas).nodes;
        match nodes.get(node.index()) {
            Some(&node) => node,
            None => self.made_node(node, node.index() - nodes.len()),
        }
    }

    #[inline(never)]
    fn made_node<S: Sort<Language = L>>(self, node: S, index: usize) -> S::Node {
        self.deepen(node.erase(), index as u32);
        *S::arena(&self.nursery.0.borrow().arenas).nodes.get(index).expect(FOREIGN)
    }

    /// Readies a made node, which has this `index` in the nursery, for its children to be read.
    #[inline]
    fn deepen(self, node: AnyNode, index: u32) {
        if self.nursery.0.borrow().is_shallow(node.sort, index) {
            self.nursery.0.borrow_mut().deepen(self.store, node);
        }
    }

    /// A node's production and children.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn view<S: Sort<Language = L>>(self, node: S) -> S::View<'t> {
        S::view(self.node(node), self.store)
    }

    /// Makes a node that stands at `span`.
    pub fn make<V: Make<Id: Sort<Language = L>>>(self, view: V, span: Span) -> V::Id {
        let mut fields = Vec::new();
        let variant = V::Id::unpack(view.node(self.store, span), &mut fields);
        self.store.id(self.pack(V::Id::INDEX, variant, &fields, span))
    }

    /// Makes a node that stands where `origin` does. If both have one production, each new token
    /// stands where the one in its place does.
    pub fn make_for<V: Make<Id: Sort<Language = L>>>(self, origin: AnyNode, view: V) -> V::Id {
        let (span, text) = (self.span(origin), &self.store.text);
        let (mut fields, mut old) = (Vec::new(), Vec::new());
        let variant = V::Id::unpack(view.node(self.store, span), &mut fields);
        let is_new = |field: &Field| field.len == Field::INTERNED;
        if origin.sort == V::Id::INDEX
            && fields.iter().any(is_new)
            && self.unpack(origin, &mut old) == variant
        {
            let children = L::SHAPE.production(origin.sort, variant).children;
            for ((child, field), old) in children.iter().zip(&mut fields).zip(old) {
                let is_token = child.kind == ChildKind::Text && child.count != Count::Many;
                if is_token && is_new(field) && old.is_present() {
                    *field = text.token(text.get(Token(*field)), text.span(Token(old))).0;
                }
            }
        }
        self.store.id(self.pack(V::Id::INDEX, variant, &fields, span))
    }

    /// The number of nodes of a sort, made ones included.
    pub fn count(self, sort: u16) -> u32 {
        self.store.arenas.arena(sort).count() + self.nursery.0.borrow().arenas.arena(sort).count()
    }

    /// Makes a node of any sort, and returns its index.
    pub fn pack(self, sort: u16, variant: u16, fields: &[Field], span: Span) -> u32 {
        self.nursery.0.borrow_mut().pack(self.store, (sort, variant), fields, span)
    }

    /// Appends a node's children to `fields`, and returns its variant number.
    pub fn unpack(self, node: AnyNode, fields: &mut Vec<Field>) -> u16 {
        let arena = self.store.arenas.arena(node.sort);
        match node.index.checked_sub(arena.count()) {
            None => arena.unpack(node.index, fields),
            Some(index) => {
                self.deepen(node, index);
                self.nursery.0.borrow().arenas.arena(node.sort).unpack(index, fields)
            }
        }
    }

    /// A node's production. Its children replace what `fields` held.
    pub fn open(self, node: AnyNode, fields: &mut Vec<Field>) -> &'static ProductionShape {
        fields.clear();
        L::SHAPE.production(node.sort, self.unpack(node, fields))
    }

    /// Appends the nodes or tokens that a child holds to `elements`, however many they are.
    pub fn elements(self, child: &ChildShape, field: Field, elements: &mut Vec<Field>) {
        self.store.elements(child, field, elements);
    }

    /// Where a node stands in the input.
    pub fn span(self, node: AnyNode) -> Span {
        let arena = self.store.arenas.arena(node.sort);
        match node.index.checked_sub(arena.count()) {
            None => arena.span(node.index),
            Some(index) => self.nursery.0.borrow().arenas.arena(node.sort).span(index),
        }
    }

    /// The token behind one element of a child that holds no nodes.
    pub fn token(self, kind: ChildKind, element: Field) -> Token {
        self.store.token(kind, element)
    }

    /// Where one node or token of a child stands.
    pub fn element_span(self, kind: ChildKind, element: Field) -> Span {
        match kind {
            ChildKind::Node(sort) => self.span(AnyNode { sort, index: element.start }),
            _ => self.store.text.span(self.token(kind, element)),
        }
    }

    /// Where the child with this number stands, all its elements together.
    #[inline(never)]
    pub fn child_span(self, node: AnyNode, child: usize) -> Span {
        let (shape, field) = self.child(node, child);
        let mut elements = Vec::new();
        self.elements(shape, field, &mut elements);
        match (elements.first(), elements.last()) {
            (Some(&first), Some(&last)) => {
                self.element_span(shape.kind, first).to(self.element_span(shape.kind, last))
            }
            _ => Span::new(field.start, field.start),
        }
    }

    /// Where the token at `position` in a list child stands.
    #[inline(never)]
    pub fn token_span(self, node: AnyNode, child: usize, position: usize) -> Span {
        let (shape, field) = self.child(node, child);
        self.element_span(shape.kind, self.store.token_list(Items(field))[position])
    }

    fn child(self, node: AnyNode, child: usize) -> (&'static ChildShape, Field) {
        let mut fields = Vec::new();
        (&self.open(node, &mut fields).children[child], fields[child])
    }
}

/// Something that `error!` can point at.
#[diagnostic::on_unimplemented(
    message = "a diagnostic cannot point at a `{Self}`",
    label = "expected a child, a node, a token's text or a span"
)]
pub trait Locate<L> {
    /// Where it stands in the input, if anywhere.
    fn locate(&self, forest: Forest<'_, '_, L>) -> Option<Span>;
}

impl<L> Locate<L> for Span {
    fn locate(&self, _: Forest<'_, '_, L>) -> Option<Span> {
        Some(*self)
    }
}

impl<L> Locate<L> for str {
    fn locate(&self, forest: Forest<'_, '_, L>) -> Option<Span> {
        let text = &forest.store.text;
        text.find(self).map(|token| text.span(token))
    }
}

impl<L, T: Locate<L> + ?Sized> Locate<L> for &T {
    fn locate(&self, forest: Forest<'_, '_, L>) -> Option<Span> {
        T::locate(self, forest)
    }
}

impl<L, T: Locate<L>> Locate<L> for Option<T> {
    fn locate(&self, forest: Forest<'_, '_, L>) -> Option<Span> {
        self.as_ref()?.locate(forest)
    }
}

impl<L, T: Locate<L> + Clone> Locate<L> for List<'_, T> {
    fn locate(&self, forest: Forest<'_, '_, L>) -> Option<Span> {
        Some(self.first()?.locate(forest)?.to(self.last()?.locate(forest)?))
    }
}
