//! The uniform view of a node.

use super::ground::{Ground, Workshop};
use crate::Span;
use crate::evaluate::{Engine, Run};
use crate::tree::{
    AnyNode, ChildKind, ChildShape, Count, Field, Language, NodeRef, ProductionShape, Sort, Stamp,
    Store,
};
use std::any::TypeId;
use std::fmt;

/// A node of any sort of any grammar, from `tree.node(id)` or `attrs.node(id)`.
///
/// It serves tools that work on every grammar, and [strategies](crate::strategy). One from a rule
/// that gives `[…]` stands for all those nodes: strategies apply to each, it can be cast to no id,
/// and otherwise it shows the node that they replace.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    ground: &'a dyn Ground,
    pub(super) id: AnyNode,
}

/// A named child of a [`Node`].
#[derive(Clone, Copy)]
pub struct Child<'a> {
    parent: Node<'a>,
    shape: &'static ChildShape,
    field: Field,
}

/// What a [`Child`] holds.
#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    /// A node.
    Node(Node<'a>),
    /// The text of a token or of an optional literal, and where it stands.
    Token(&'a str, Span),
}

impl<'a> Element<'a> {
    pub(crate) fn node(self) -> Option<Node<'a>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    #[cfg(feature = "editor")]
    pub(crate) fn span(self) -> Span {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(_, span) => span,
        }
    }
}

impl<L: Language> Store<L> {
    /// `tree.node(id)`
    pub fn any_node(&self, node: impl NodeRef<Id: Sort<Language = L>>) -> Node<'_> {
        Node { ground: self, id: self.erase(node.id()) }
    }

    pub(crate) fn root_view(&self) -> Node<'_> {
        Node { ground: self, id: self.root_node() }
    }
}

impl<L: Language> Engine<'_, L> {
    /// `attrs.node(id)`
    pub fn any_node(&self, node: impl NodeRef<Id: Sort<Language = L>>) -> Node<'_> {
        self.on(self.store.erase(node.id()))
    }

    pub(crate) fn on(&self, id: AnyNode) -> Node<'_> {
        Node { ground: self, id }
    }
}

impl<'a> Node<'a> {
    /// The name of its sort.
    pub fn sort(self) -> &'static str {
        self.ground.contents().shape().sorts[usize::from(self.shown().sort)].name
    }

    #[cfg(feature = "run")]
    pub(crate) fn sort_index(self) -> u16 {
        self.shown().sort
    }

    /// Its id, for the store or the engine that it came from.
    #[cfg(feature = "editor")]
    pub(crate) fn erased(self) -> AnyNode {
        self.id
    }

    /// The name of its production: the part after `::`, or the sort's if there is none.
    pub fn production(self) -> &'static str {
        self.open(&mut Vec::new()).1.name
    }

    /// Where it stands in the text.
    pub fn span(self) -> Span {
        self.ground.span(self.shown())
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl ExactSizeIterator<Item = Child<'a>> + DoubleEndedIterator {
        let mut fields = Vec::new();
        let shapes = self.open(&mut fields).1.children.iter();
        shapes.zip(fields).map(move |(shape, field)| Child { parent: self, shape, field })
    }

    /// This node and all below it, a parent before its children. It does not recurse.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            let below = node.children().rev().flat_map(|child| child.elements().rev());
            pending.extend(below.filter_map(Element::node));
            Some(node)
        })
    }

    /// Its id, if it has the sort of `Id`.
    #[inline]
    pub fn cast<Id: Sort>(self) -> Option<Id> {
        let is_sort = self.id.sort == Id::INDEX
            && self.ground.contents().language() == TypeId::of::<Id::Language>();
        is_sort.then(|| Id::stamped(self.id.index, self.stamp()))
    }

    /// That of its tree. A release build does not pay for the calls.
    #[inline]
    pub(super) fn stamp(self) -> Stamp {
        if cfg!(debug_assertions) { self.ground.contents().stamp() } else { Stamp::default() }
    }

    /// Its id, which must be one of the tree with this stamp.
    #[inline]
    pub(super) fn id_in(self, tree: Stamp) -> AnyNode {
        tree.check(self.stamp());
        self.id
    }

    /// Another node of the same tree.
    pub(super) fn beside(self, id: AnyNode) -> Self {
        Self { id, ..self }
    }

    pub(super) fn open(self, fields: &mut Vec<Field>) -> (u16, &'static ProductionShape) {
        let id = self.shown();
        let variant = self.ground.unpack(id, fields);
        (variant, self.ground.contents().shape().production(id.sort, variant))
    }

    /// Its id or, if it is a run, that of the node which it replaces.
    #[inline]
    pub(super) fn shown(self) -> AnyNode {
        if self.id.is_run() { self.maker().rewriting().get(self.id).old } else { self.id }
    }

    fn maker(self) -> &'a dyn Workshop {
        self.workshop().expect("to rewrite a node, take it from `attrs.node`, not `tree.node`")
    }

    /// Applies `strategy` to this node or, if it is a run, to each of its nodes.
    #[inline]
    pub(super) fn each(self, mut strategy: impl FnMut(Self) -> Option<Self>) -> Option<Self> {
        if self.id.is_run() { self.map_parts(&mut strategy) } else { strategy(self) }
    }

    #[cold]
    fn map_parts(self, strategy: &mut dyn FnMut(Self) -> Option<Self>) -> Option<Self> {
        let (workshop, mut parts) = (self.maker(), None);
        let run = workshop.rewriting().get(self.id);
        workshop.descend(run.old, &mut || {
            // Not by `each`, which would put one more reference around `strategy` at every level.
            let mut each =
                |it: Self| if it.id.is_run() { it.map_parts(strategy) } else { strategy(it) };
            let new = |&part: &AnyNode| self.replaced(part, &mut each);
            parts = run.parts.iter().map(new).collect();
        });
        Some(self.beside(workshop.rewriting().add_run(Run { parts: parts?, ..run })))
    }

    /// What `strategy` makes of the node `old` of this tree.
    #[inline]
    fn replaced(
        self,
        old: AnyNode,
        strategy: impl FnOnce(Self) -> Option<Self>,
    ) -> Option<AnyNode> {
        let new = strategy(self.beside(old))?.id_in(self.stamp());
        assert!(new.has_sort_of(old), "a strategy must keep the sort of a node");
        Some(new)
    }

    pub(super) fn workshop(self) -> Option<&'a dyn Workshop> {
        self.ground.workshop()
    }

    /// This node, with what `replace` gives for each node directly below it, or `None` as soon as
    /// it gives that. If nothing changes, nothing is made.
    pub(super) fn map_children(
        self,
        mut replace: impl FnMut(Self) -> Option<Self>,
    ) -> Option<Self> {
        let (mut fields, mut elements) = (Vec::new(), Vec::new());
        let (variant, production) = self.open(&mut fields);
        let mut is_changed = false;
        for (number, (child, field)) in production.children.iter().zip(&mut fields).enumerate() {
            let ChildKind::Node(sort) = child.kind else { continue };
            if child.count == Count::Many {
                elements.clear();
                self.ground.contents().elements(child, *field, &mut elements);
                let (mut is_new, mut runs) = (false, Vec::new());
                for (position, element) in elements.iter_mut().enumerate() {
                    let old = AnyNode { sort, index: element.start };
                    let new = self.replaced(old, &mut replace)?;
                    (element.start, is_new) = (new.index, is_new || new != old);
                    runs.extend(new.is_run().then_some((position, new)));
                }
                if !runs.is_empty() {
                    let mut all: Vec<_> =
                        elements.iter().map(|it| AnyNode { sort, index: it.start }).collect();
                    runs.into_iter().for_each(|(position, run)| all[position] = run);
                    *field = self.maker().join(self.id, number, &all);
                } else if is_new {
                    *field = self.maker().list(sort, &elements);
                }
                is_changed |= is_new;
            } else if field.is_present() {
                let old = AnyNode { sort, index: field.start };
                let new = self.replaced(old, &mut replace)?;
                let new = if new.is_run() { self.maker().only(new) } else { new };
                (field.start, is_changed) = (new.index, is_changed || new != old);
            }
        }
        Some(if is_changed {
            self.beside(self.maker().rebuild(self.id, variant, &fields))
        } else {
            self
        })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{} at {:?}", self.sort(), self.production(), self.span())
    }
}

impl<'a> Child<'a> {
    /// Its name in the grammar.
    pub fn name(self) -> &'static str {
        self.shape.name
    }

    /// Whether it is a list. Any other child holds one element, or none if it is an absent option.
    pub fn is_list(self) -> bool {
        self.shape.count == Count::Many
    }

    /// Its nodes or tokens, from left to right.
    pub fn elements(self) -> impl ExactSizeIterator<Item = Element<'a>> + DoubleEndedIterator {
        let (contents, mut elements) = (self.parent.ground.contents(), Vec::new());
        contents.elements(self.shape, self.field, &mut elements);
        elements.into_iter().map(move |element| match self.shape.kind {
            ChildKind::Node(sort) => {
                Element::Node(self.parent.beside(AnyNode { sort, index: element.start }))
            }
            kind => {
                let (text, span) = contents.token(kind, element);
                Element::Token(text, span)
            }
        })
    }
}

impl fmt::Debug for Child<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.name())?;
        f.debug_list().entries(self.elements()).finish()
    }
}
