//! The nodes of a page, each before those below it.

use crate::Span;
use crate::tree::{AnyNode, ChildKind, Forest, Language};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Nodes {
    pub all: Vec<Node>,
    pub numbers: FxHashMap<AnyNode, usize>,
}

pub struct Node {
    pub node: AnyNode,
    pub variant: u16,
    pub span: Span,
    pub is_damaged: bool,
    pub parent: Option<(usize, Edge)>,
    /// The text of each token, after the number of its child.
    pub tokens: Vec<(usize, String)>,
}

#[derive(Clone, Copy)]
pub enum Edge {
    Child { child: usize, position: usize },
    Computed { slot: u32 },
}

impl Nodes {
    /// Adds the nodes at and below `root` that are new. `visit` gives the computed children of each.
    pub fn add<L: Language>(
        &mut self,
        forest: Forest<'_, '_, L>,
        root: AnyNode,
        mut visit: impl FnMut(AnyNode, u16) -> Vec<(u32, AnyNode)>,
    ) {
        let (mut pending, mut fields, mut elements) = (vec![(root, None)], Vec::new(), Vec::new());
        let mut made = 0;
        while let Some((node, parent)) = pending.pop() {
            let number = self.all.len();
            if *self.numbers.entry(node).or_insert(number) != number {
                continue;
            }
            fields.clear();
            let variant = forest.unpack(node, &mut fields);
            let (mut below, mut tokens) = (Vec::new(), Vec::new());
            let shapes = L::SHAPE.production(node.sort, variant).children;
            for (child, (shape, &field)) in shapes.iter().zip(&fields).enumerate() {
                if shape.kind == ChildKind::Flag {
                    tokens.push((child, field.is_present().to_string()));
                    continue;
                }
                forest.elements(shape, field, &mut elements);
                for (position, element) in elements.drain(..).enumerate() {
                    match shape.kind {
                        ChildKind::Node(sort) => {
                            below.push((
                                AnyNode { sort, index: element.start },
                                Edge::Child { child, position },
                            ));
                        }
                        kind => tokens.push((
                            child,
                            forest.store.text.get(forest.token(kind, element)).to_owned(),
                        )),
                    }
                }
            }
            let (span, is_damaged) = (forest.span(node), forest.store.is_damaged(node));
            self.all.push(Node { node, variant, span, is_damaged, parent, tokens });
            below.extend(
                visit(node, variant).into_iter().map(|(slot, it)| (it, Edge::Computed { slot })),
            );
            let is_made = node.index >= forest.store.arenas.arena(node.sort).count();
            made += usize::from(is_made);
            if !is_made || made <= MOST_NODES {
                pending
                    .extend(below.into_iter().rev().map(|(it, edge)| (it, Some((number, edge)))));
            }
        }
    }
}

/// The most nodes that a page shows.
pub(super) const MOST_NODES: usize = 100_000;
