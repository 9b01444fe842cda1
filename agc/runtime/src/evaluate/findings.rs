//! The diagnostics of `error!` and `warning!`, and their order.

use crate::tree::{AnyNode, ChildKind, Forest, Language, Sort, Store};
use crate::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::fmt;

/// Where a condition stands in the order of contributions.
#[derive(Clone, Copy)]
pub struct Site {
    node: AnyNode,
    position: usize,
    statement: u32,
}

impl Site {
    /// A condition of `node`, after `position` of its children. The number of its `statement`
    /// grows along the text of the production.
    #[inline]
    pub fn new(node: impl Sort, position: usize, statement: u32) -> Self {
        Self { node: node.erase(), position, statement }
    }
}

/// What can be added to `diagnostics`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be added to `diagnostics`",
    label = "expected a `Diagnostic`, or an `Option` of one"
)]
pub trait Finding {
    /// The diagnostic, if there is one.
    fn into_option(self) -> Option<Diagnostic>;
}

impl Finding for Diagnostic {
    #[inline]
    fn into_option(self) -> Option<Diagnostic> {
        Some(self)
    }
}

impl Finding for Option<Diagnostic> {
    #[inline]
    fn into_option(self) -> Self {
        self
    }
}

/// The broken conditions of a tree, in the order in which they were checked.
#[derive(Default)]
pub struct Findings(Vec<(Diagnostic, Site)>);

impl Findings {
    /// Notes an `error!`.
    #[cold]
    pub fn error(&mut self, site: Site, span: Span, message: fmt::Arguments<'_>) {
        self.0.push((Diagnostic::error(span, message.to_string()), site));
    }

    /// Notes a `warning!`.
    #[cold]
    pub fn warning(&mut self, site: Site, span: Span, message: fmt::Arguments<'_>) {
        self.0.push((Diagnostic::warning(span, message.to_string()), site));
    }

    /// Notes what `diagnostics += …` adds.
    #[inline]
    pub fn add(&mut self, site: Site, found: impl Finding) {
        if let Some(diagnostic) = found.into_option() {
            self.push(site, diagnostic);
        }
    }

    #[cold]
    fn push(&mut self, site: Site, diagnostic: Diagnostic) {
        self.0.push((diagnostic, site));
    }

    /// Sorts by position what was checked in the order of the tree.
    pub fn sorted<L: Language>(mut self, forest: Forest<'_, '_, L>) -> Vec<Diagnostic> {
        self.drop_damaged(forest.store);
        self.0.sort_by_key(|(diagnostic, _)| diagnostic.span.start);
        self.0.into_iter().map(|(diagnostic, _)| diagnostic).collect()
    }

    /// Drops those that may be about a repair, and not about what was written.
    fn drop_damaged<L: Language>(&mut self, store: &Store<L>) {
        let damage = &store.damage;
        self.0.retain(|(diagnostic, site)| {
            damage.is_empty()
                || !damage.has_node(site.node)
                    && !damage.reaches(diagnostic.span, store.text.input())
                    && !diagnostic
                        .notes
                        .iter()
                        .filter_map(|it| it.span)
                        .any(|it| damage.has_place(it))
        });
    }

    /// Each with the node whose condition it is.
    #[cfg(feature = "run")]
    pub(crate) fn with_nodes<L: Language>(
        mut self,
        store: &Store<L>,
    ) -> impl Iterator<Item = (Diagnostic, AnyNode)> + use<L> {
        self.drop_damaged(store);
        self.0.into_iter().map(|(diagnostic, site)| (diagnostic, site.node))
    }

    /// Sorts what visits or sweeps have checked in an order of their own.
    pub fn sorted_in<L: Language>(mut self, forest: Forest<'_, '_, L>) -> Vec<Diagnostic> {
        self.0.sort_by_key(|(diagnostic, site)| {
            (diagnostic.span.start, site.position, site.statement)
        });
        if self.0.windows(2).any(|pair| {
            pair[0].0.span.start == pair[1].0.span.start && pair[0].1.node != pair[1].1.node
        }) {
            let ranks = self.ranks(forest);
            self.0.sort_by_key(|(_, site)| ranks[&(site.node, site.position)]);
        }
        self.sorted(forest)
    }

    /// Numbers the sites by a walk over the tree.
    fn ranks<L: Language>(&self, forest: Forest<'_, '_, L>) -> FxHashMap<(AnyNode, usize), usize> {
        let mut ranks: FxHashMap<_, _> =
            self.0.iter().map(|(_, site)| ((site.node, site.position), 0)).collect();
        let mut pending = vec![(forest.store.root_node(), 0)];
        let (mut fields, mut elements, mut steps) = (Vec::new(), Vec::new(), 0);
        while let Some((node, position)) = pending.pop() {
            steps += 1;
            ranks.entry((node, position)).and_modify(|rank| *rank = steps);
            let Some(child) = forest.open(node, &mut fields).children.get(position) else {
                continue;
            };
            pending.push((node, position + 1));
            if let ChildKind::Node(sort) = child.kind {
                forest.elements(child, fields[position], &mut elements);
                pending.extend(
                    elements.drain(..).rev().map(|it| (AnyNode { sort, index: it.start }, 0)),
                );
            }
        }
        ranks
    }
}
