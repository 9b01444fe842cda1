//! Where the repairs of syntax errors lie in a tree.

use super::shape::AnyNode;
use crate::Span;

/// Empty for a tree whose text had no errors.
#[derive(Clone, Default)]
pub(crate) struct Damage {
    /// Sorted by sort and index.
    nodes: Vec<AnyNode>,
    /// Those of the nodes and of the made-up tokens, sorted.
    places: Vec<Span>,
}

impl Damage {
    pub fn new(mut nodes: Vec<AnyNode>, mut places: Vec<Span>) -> Self {
        nodes.sort_unstable_by_key(|it| (it.sort, it.index));
        places.sort_unstable_by_key(|it| (it.start, it.end));
        nodes.dedup();
        places.dedup();
        Self { nodes, places }
    }

    pub fn add(&mut self, node: AnyNode, place: Span) {
        let Self { mut nodes, mut places } = std::mem::take(self);
        nodes.push(node);
        places.push(place);
        *self = Self::new(nodes, places);
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn nodes(&self) -> &[AnyNode] {
        &self.nodes
    }

    pub fn places(&self) -> &[Span] {
        &self.places
    }

    pub fn has_node(&self, node: AnyNode) -> bool {
        self.nodes.binary_search_by_key(&(node.sort, node.index), |it| (it.sort, it.index)).is_ok()
    }

    /// Whether it is that of a damaged node or of a made-up token.
    pub fn has_place(&self, place: Span) -> bool {
        self.places.binary_search_by_key(&(place.start, place.end), |it| (it.start, it.end)).is_ok()
    }

    /// Whether `place` is damaged, or lies in one line of `text` and holds a place that is.
    pub fn reaches(&self, place: Span, text: &str) -> bool {
        let after = &self.places[self.places.partition_point(|it| it.start < place.start)..];
        let mut inside = after.iter().take_while(|it| it.start < place.end);
        self.has_place(place)
            || text.get(place.range()).is_some_and(|it| !it.contains('\n'))
                && inside.any(|it| it.start < it.end && it.end <= place.end)
    }
}
