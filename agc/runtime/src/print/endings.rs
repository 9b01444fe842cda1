//! Which nodes end a line, in a language with the offside rule.

use super::notation::{Printable, Step};
use super::outline::{Outliner, Piece, Surroundings};
use crate::tree::{AnyNode, Forest};
use rustc_hash::FxHashMap;

/// Remembers its answers, so that asking for each node of a tree takes linear time.
#[derive(Default)]
pub(crate) struct Endings(FxHashMap<AnyNode, bool>);

impl Endings {
    /// Whether the last token of `node` is one of the rule.
    pub(super) fn ends_line<L: Printable>(
        &mut self,
        forest: Forest<'_, '_, L>,
        mut node: AnyNode,
    ) -> bool {
        let (mut outliner, mut spine) = (Outliner::new(forest), Vec::new());
        let ends_line = loop {
            if let Some(&known) = self.0.get(&node) {
                break known;
            }
            spine.push(node);
            outliner.pieces.clear();
            outliner.outline(node, Surroundings::default());
            match outliner.pieces.iter().rfind(|it| !matches!(it, Piece::Hint(_))) {
                Some(&Piece::Node { node: last, .. }) => node = last,
                Some(&Piece::Literal(literal)) => break L::NOTATION.is_line(literal),
                _ => break false,
            }
        };
        self.0.extend(spine.into_iter().map(|it| (it, ends_line)));
        ends_line
    }

    /// Whether `node` is text of some other language, which its hints lay out in spite of the rule:
    /// no input can hold it, and it ends no line.
    pub(super) fn is_foreign<L: Printable>(
        &mut self,
        forest: Forest<'_, '_, L>,
        node: AnyNode,
    ) -> bool {
        let (sort, variant) = (usize::from(node.sort), forest.unpack(node, &mut Vec::new()));
        let is_held = L::NOTATION.reader.as_ref().is_some_and(|it| it.entries[sort].is_some());
        let steps = L::NOTATION.sorts[sort].productions[usize::from(variant)];
        (!is_held || matches!(steps, [Step::Abstract, ..])) && !self.ends_line(forest, node)
    }
}
