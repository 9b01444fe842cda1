//! How a node relates to the input that its comments come from.

use crate::Span;
use crate::print::files::is_file;
use crate::print::notation::Printable;
use crate::tree::{AnyNode, Forest};

/// How many tokens of the input, such as needless brackets, are skipped to find a literal.
pub(super) const REACH: usize = 32;

/// Whether the subtree is as the parser built it.
pub(in crate::print) fn is_parsed<L: Printable>(forest: Forest<'_, '_, L>, node: AnyNode) -> bool {
    forest.store.is_parsed && node.index < forest.store.arenas.arena(node.sort).count()
}

/// The part of the input that `node` stands for, and the comments there.
pub(in crate::print) fn inside<'t, L: Printable>(
    forest: Forest<'_, 't, L>,
    node: AnyNode,
) -> (Span, &'t [Span]) {
    let (store, input) = (forest.store, forest.store.text.input());
    let root = store.root_node();
    let is_made = node.index >= store.arenas.arena(node.sort).count();
    let mut span = forest.span(node);
    if node == root || is_made && node.sort == root.sort && span == forest.span(root) {
        span = Span::new(0, input.len() as u32);
    } else if is_file(forest, node) {
        span = store.file_around(span);
    }
    let all = &store.comments[store.comments.partition_point(|it| it.start < span.start)..];
    (span, &all[..all.partition_point(|it| it.end <= span.end)])
}
