//! What generated code and equations can ask about nodes, apart from their attributes.

use super::engine::Engine;
use super::instance::Origin;
use crate::tree::{Arena, Language, Locate, Make, Many, NodeRef, Sort, Store, Stored};
use crate::{NodeId, Span};

impl<'t, L: Language> Engine<'t, L> {
    /// The root of the tree.
    #[inline]
    pub fn root<S: Sort<Language = L>>(&self) -> S {
        self.store.root_id()
    }

    /// The id with this index.
    #[inline]
    pub fn id<S: Sort<Language = L>>(&self, index: u32) -> S {
        self.store.id(index)
    }

    /// Gives `node` back. In a debug build, it panics if that belongs to another tree.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub fn own<S: Sort<Language = L>>(&self, node: S) -> S {
        self.store.own(node)
    }

    /// The same for the node that a result is asked of, which must be the root.
    #[inline]
    #[track_caller]
    pub fn own_root<S: Sort<Language = L>>(&self, node: S, name: &str) -> S {
        assert!(
            self.store.erase(node) == self.store.root_node(),
            "`{name}` can be read only at the root; declare it `pub` to read it at every node"
        );
        node
    }

    /// The stored form of a node.
    #[inline]
    pub fn node<S: Sort<Language = L>>(&self, node: S) -> S::Node {
        let parsed = S::arena(&self.store.arenas).nodes().get(self.store.own(node).index());
        parsed.copied().unwrap_or_else(|| self.made_node(node))
    }

    /// The nodes of a sort that are in the tree.
    #[inline]
    pub fn arena<S: Sort<Language = L>>(&self) -> &'t Arena<S> {
        S::arena(&self.store.arenas)
    }

    /// A child, as equations see it.
    #[inline]
    pub fn child<C: Stored<L>>(&self, child: C) -> C::Value<'t> {
        child.view(self.store)
    }

    /// The nodes of a list.
    #[inline]
    pub fn list<S: Sort<Language = L>>(&self, child: Many<S>) -> &'t [S] {
        child.nodes(self.store)
    }

    /// `attrs.view(node)`
    #[inline]
    pub fn view<N: NodeRef<Id: Sort<Language = L>>>(&self, node: N) -> <N::Id as NodeId>::View<'t> {
        <N::Id as Sort>::view(self.node(node.id()), self.store)
    }

    /// `node.span`
    #[inline]
    pub fn span<N: NodeRef<Id: Sort<Language = L>>>(&self, node: N) -> Span {
        let node = node.id();
        self.store.try_span(node).unwrap_or_else(|| self.forest().span(node.erase()))
    }

    /// `attrs.span(place)`. Text that is not in the input stands at its start.
    pub fn span_of(&self, place: impl Locate<L>) -> Span {
        place.locate(self.forest()).unwrap_or_default()
    }

    /// `attrs.source_path(place)`, which is empty for what has no place.
    pub fn source_path(&self, place: impl Locate<L>) -> &'t str {
        place.locate(self.forest()).map_or("", |span| self.store.files().path(span))
    }

    /// `child.span`, for the child of `node` with this number.
    pub fn child_span(&self, node: impl Sort, child: usize) -> Span {
        self.forest().child_span(node.erase(), child)
    }

    /// `child[position].span`, for a list of tokens.
    pub fn token_span(&self, node: impl Sort, child: usize, position: usize) -> Span {
        self.forest().token_span(node.erase(), child, position)
    }

    /// Where `place` stands in the input, or else where `node` does.
    pub fn locate(&self, place: &impl Locate<L>, node: impl Origin) -> Span {
        place.locate(self.forest()).unwrap_or_else(|| self.forest().span(node.node_in(self.store)))
    }

    /// `attrs.intern(text)`
    pub fn intern(&self, text: impl AsRef<str>) -> &'t str {
        self.store.text.intern(text.as_ref())
    }

    /// `attrs.adopt(&tree)`: the root of a copy of another tree, all at the position of `origin`.
    pub fn adopt<Root: Sort<Language = L>>(&self, origin: impl Origin, other: &Store<L>) -> Root {
        self.store.id(self.forest().adopt(other, self.forest().span(origin.node_in(self.store))))
    }

    /// `attrs.make(view)`, in an equation of `origin`, whose position the new node takes.
    pub fn make<V: Make<Id: Sort<Language = L>>>(&self, origin: impl Origin, view: V) -> V::Id {
        self.forest().make_for(origin.node_in(self.store), view)
    }
}
