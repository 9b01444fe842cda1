//! The nodes around a place.

use super::file::File;
use crate::{Element, Node, Span};

impl File {
    /// The token at `offset`, and then each node and list around it, up to the whole file.
    pub fn selection(&self, offset: u32) -> Vec<Span> {
        let offset = self.clamp(offset);
        let (at, before) = (self.lexeme_at(offset), self.lexeme_before(offset));
        let token =
            at.filter(|it| it.kind.is_some()).or(before.filter(|it| it.kind.is_some())).or(at);
        let token = token.map_or(Span::new(offset, offset), |it| it.span);
        let mut spans = vec![Span::new(0, self.text().len() as u32)];
        for node in self.tree().map(|it| path_to(it.root(), token)).unwrap_or_default() {
            spans.push(node.span());
            spans.extend(node.children().filter(|it| it.is_list()).filter_map(|list| {
                let mut elements = list.elements().map(Element::span);
                Some(elements.next()?.to(elements.next_back()?))
            }));
        }
        spans.extend((token.start < token.end).then_some(token));
        spans.retain(|it| it.holds(token));
        spans.dedup_by(|inner, outer| inner == outer || !outer.holds(*inner));
        spans.reverse();
        spans
    }
}

/// `root`, and each node below it that holds `place`. Of two that touch it, the later is taken.
pub(super) fn path_to(root: Node<'_>, place: Span) -> Vec<Node<'_>> {
    let below = |&node: &_| {
        let elements = Node::children(node).flat_map(|it| it.elements());
        let nodes = elements.filter_map(Element::node);
        nodes.rev().find(|it| it.span().holds(place) && it.span().start < it.span().end)
    };
    std::iter::successors(Some(root), below).collect()
}
