//! A damaged tree without the parts that hold made-up tokens.

use super::field::Field;
use super::forest::Forest;
use super::shape::{AnyNode, ChildKind, Count};
use super::types::{Language, Store};
use rustc_hash::FxHashSet;

impl<L: Language> Store<L> {
    /// A copy without the innermost element of a list, or option, around each token that is not of
    /// the input. The nodes that lose one are damaged. `None` if there is no such part.
    pub(crate) fn pruned(&self) -> Option<Self> {
        let forest = Forest { store: self, nursery: &Default::default() };
        let (mut dropped, mut places) = (FxHashSet::default(), self.damage.places().to_vec());
        let (mut fields, mut elements) = (Vec::new(), Vec::new());
        // Each node, with the part that it would go with and the parent of that.
        let mut pending = vec![(self.root_node(), None)];
        while let Some((node, part)) = pending.pop() {
            for (child, &field) in forest.open(node, &mut fields).children.iter().zip(&fields) {
                forest.elements(child, field, &mut elements);
                for element in elements.drain(..) {
                    if let ChildKind::Node(sort) = child.kind {
                        let below = AnyNode { sort, index: element.start };
                        let own = (child.count != Count::One).then_some((below, node));
                        pending.push((below, own.or(part)));
                    } else if self.token(child.kind, element).0.len == Field::INTERNED
                        && let Some((part, parent)) = part
                    {
                        dropped.insert(part);
                        places.push(forest.span(parent));
                    }
                }
            }
        }
        (!dropped.is_empty()).then(|| forest.extract_without(self.root_node(), &dropped, places))
    }
}
