//! What equations can ask about nodes, apart from their attributes.

use super::engine::Engine;
use crate::tree::{Language, Locate, Make, NodeRef, Sort, Store};
use crate::{NodeId, Span};

impl<'t, L: Language> Engine<'t, L> {
    /// `attrs.view(node)`
    #[inline]
    pub fn view<N: NodeRef<Id: Sort<Language = L>>>(&self, node: N) -> <N::Id as NodeId>::View<'t> {
        self.forest().view(node.id())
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

    /// `child.span`, for the child of `node` with this number.
    pub fn child_span(&self, node: impl Sort, child: usize) -> Span {
        self.forest().child_span(node.erase(), child)
    }

    /// `child[position].span`, for a list of tokens.
    pub fn token_span(&self, node: impl Sort, child: usize, position: usize) -> Span {
        self.forest().token_span(node.erase(), child, position)
    }

    /// Where `place` stands in the input, or else where `node` does.
    pub fn locate(&self, place: &impl Locate<L>, node: impl Sort) -> Span {
        place.locate(self.forest()).unwrap_or_else(|| self.forest().span(node.erase()))
    }

    /// `attrs.intern(text)`
    pub fn intern(&self, text: impl AsRef<str>) -> &'t str {
        self.store.text.intern(text.as_ref())
    }

    /// `attrs.adopt(&tree)`: the root of a copy of another tree, all at the position of `origin`.
    pub fn adopt<Root: Sort<Language = L>>(&self, origin: impl Sort, other: &Store<L>) -> Root {
        self.store.id(self.forest().adopt(other, self.forest().span(origin.erase())))
    }

    /// `attrs.make(view)`, in an equation of `origin`, whose position the new node takes.
    pub fn make<V: Make<Id: Sort<Language = L>>>(&self, origin: impl Sort, view: V) -> V::Id {
        self.forest().make_for(self.store.erase(origin), view)
    }
}
