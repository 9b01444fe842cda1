//! Rules that put several nodes, or none, in the place of one.
//!
//! What such a rule gives is a *run*: a [`Node`] that stands for its parts. It travels through the
//! strategies like any other, and the traversal that rebuilds the parent puts the parts in its list.
//! A part may be a run in turn, so no element is moved before that.

use crate::Diagnostic;
use crate::evaluate::{Engine, Needed, Run};
use crate::tree::{AnyNode, Field, Language, NodeRef, Sort};

/// The right side of a rule that is written `[…]`.
pub struct Several<S>(Vec<S>);

/// `[]`
pub fn several<S>() -> Several<S> {
    Several(Vec::new())
}

impl<S: Sort> Several<S> {
    /// With one more node.
    pub fn and(self, node: impl NodeRef<Id = S>) -> Self {
        self.and_all([node])
    }

    /// With `..nodes`.
    pub fn and_all(mut self, nodes: impl IntoIterator<Item: NodeRef<Id = S>>) -> Self {
        self.0.extend(nodes.into_iter().map(|it| it.id()));
        self
    }
}

impl<L: Language> Engine<'_, L> {
    /// Like [`Engine::fire`]. The lists that are `needed` must keep an element.
    pub fn fire_several<S: Sort<Language = L>>(
        &self,
        rule: &'static str,
        node: S,
        outcome: Option<Several<S>>,
        needed: &'static [Needed],
    ) -> Option<AnyNode> {
        let (old, parts) = (Sort::erase(node), outcome?.0);
        self.rewriting.last.set(Some(rule));
        self.count_step(old);
        let parts: Vec<_> = parts.into_iter().map(|it| self.store.erase(it)).collect();
        for &part in &parts {
            self.check_size(part, Some(rule));
            self.note_origin(old, part);
        }
        Some(self.rewriting.add_run(Run { old, rule, needed, parts: parts.into() }))
    }

    /// The one node that `new` stands for, at a place that is no list.
    #[inline]
    pub(super) fn alone(&self, new: AnyNode) -> AnyNode {
        if new.is_run() { self.only_part(new) } else { new }
    }

    #[cold]
    fn only_part(&self, run: AnyNode) -> AnyNode {
        let (parts, Run { old, rule, .. }) = (self.rewriting.flatten(run), self.rewriting.get(run));
        if let [only] = parts[..] {
            return only;
        }
        let sort = L::SHAPE.sorts[usize::from(old.sort)].name;
        let count =
            if parts.is_empty() { "no node".into() } else { format!("{} nodes", parts.len()) };
        let message = format!("this `{sort}` is replaced by {count}, where exactly one is needed");
        let report = Diagnostic::error(self.forest().span(old), message)
            .with_note(None, format!("it is replaced by {rule}"));
        self.halt(
            report.with_note(None, "only a traversal of a list can take several nodes, or none"),
        )
    }

    /// The list of these nodes and runs, for the child with this number of `parent`.
    pub(super) fn join_runs(&self, parent: AnyNode, child: usize, all: &[AnyNode]) -> Field {
        let mut parts = Vec::new();
        all.iter().for_each(|&it| self.rewriting.flatten_into(it, &mut parts));
        if let Some(first) = parts.first() {
            let elements: Vec<_> = parts.iter().map(|it| Field::index(it.index)).collect();
            return self.store.arenas.arena(first.sort).intern_list(&elements).0;
        }
        let Run { old, rule, needed, .. } = self.rewriting.emptier(all[all.len() - 1]);
        let (span, variant) =
            (self.forest().span(old), self.forest().unpack(parent, &mut Vec::new()));
        if needed.contains(&(parent.sort, variant, child)) {
            let production = L::SHAPE.production(parent.sort, variant);
            let (list, sort) =
                (production.children[child].name, L::SHAPE.sorts[usize::from(old.sort)].name);
            let message =
                format!("without this `{sort}`, `{list}` of `{}` would be empty", production.name);
            let report = Diagnostic::error(span, message)
                .with_note(None, format!("it is removed by {rule}"));
            self.halt(report.with_note(None, "the grammar asks for at least one element there"));
        }
        Field::absent(span.start)
    }
}
