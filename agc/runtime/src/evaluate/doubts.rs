//! Which broken conditions of a damaged tree are not to be trusted.

use crate::tree::{AnyNode, ChildKind, Forest, Language};
use crate::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Doubts<'a, 't, L> {
    forest: Forest<'a, 't, L>,
    /// The places of the children of some damaged nodes.
    children: FxHashMap<AnyNode, FxHashSet<Span>>,
}

impl<'a, 't, L: Language> Doubts<'a, 't, L> {
    pub fn new(forest: Forest<'a, 't, L>) -> Self {
        Self { forest, children: FxHashMap::default() }
    }

    /// Whether they concern this condition of `node`.
    pub fn concern(&mut self, condition: &Diagnostic, node: AnyNode) -> bool {
        let (store, place) = (self.forest.store, condition.span);
        let mut others = condition.notes.iter().filter_map(|it| it.span);
        store.damage.reaches(place, store.text.input())
            || others.any(|it| store.damage.has_place(it))
            || store.damage.has_node(node) && !self.is_further_down(place, node)
    }

    /// Whether `place` lies inside a child of `node`, and is less than that child. A block that
    /// reports its undeclared names speaks for them, and not of itself.
    fn is_further_down(&mut self, place: Span, node: AnyNode) -> bool {
        let (forest, own) = (self.forest, self.forest.span(node));
        let children = self.children.entry(node).or_insert_with(|| {
            let (mut fields, mut elements) = (Vec::new(), Vec::new());
            let mut places = FxHashSet::default();
            for (child, &field) in forest.open(node, &mut fields).children.iter().zip(&fields) {
                forest.elements(child, field, &mut elements);
                let spans = elements.drain(..).map(|it| match child.kind {
                    ChildKind::Node(sort) => forest.span(AnyNode { sort, index: it.start }),
                    kind => forest.store.text.span(forest.token(kind, it)),
                });
                let spans: Vec<_> = spans.collect();
                let whole =
                    spans.first().zip(spans.last()).map(|it| Span::new(it.0.start, it.1.end));
                places.extend(spans.into_iter().chain(whole));
            }
            places
        });
        let is_inside = own.start <= place.start && place.start < place.end && place.end <= own.end;
        is_inside && !children.contains(&place)
    }
}
