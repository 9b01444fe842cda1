//! What a [`Node`](super::Node) stands on: a tree, or an evaluation that can make new nodes.

use crate::Span;
use crate::evaluate::{Engine, Rewriting};
use crate::tree::{AnyNode, ChildKind, ChildShape, Field, Language, Shape, Stamp, Store};
use std::any::TypeId;

/// The parts of a tree that hold no nodes, without its grammar's types.
pub(super) trait Contents {
    fn language(&self) -> TypeId;
    fn stamp(&self) -> Stamp;
    fn shape(&self) -> &'static Shape;
    fn elements(&self, child: &ChildShape, field: Field, elements: &mut Vec<Field>);
    fn token(&self, kind: ChildKind, element: Field) -> (&str, Span);
}

pub(super) trait Ground {
    fn contents(&self) -> &dyn Contents;
    fn unpack(&self, node: AnyNode, fields: &mut Vec<Field>) -> u16;
    fn span(&self, node: AnyNode) -> Span;
    /// `None` for a tree alone.
    fn workshop(&self) -> Option<&dyn Workshop>;
}

/// What strategies need of an evaluation.
pub(super) trait Workshop {
    /// A node like `old`, with other children.
    fn rebuild(&self, old: AnyNode, variant: u16, fields: &[Field]) -> AnyNode;
    fn list(&self, sort: u16, elements: &[Field]) -> Field;
    /// The list of these nodes and runs, for the child with this number of `parent`.
    fn join(&self, parent: AnyNode, child: usize, all: &[AnyNode]) -> Field;
    /// The one node that a run stands for, at a place that is no list.
    fn only(&self, run: AnyNode) -> AnyNode;
    /// Counts a step at `node` towards the limit.
    fn step(&self, node: AnyNode);
    /// Notes that `new` takes the place of `old`.
    fn replace(&self, old: AnyNode, new: AnyNode);
    fn rewriting(&self) -> &Rewriting;
    /// Runs `work` on the children of `node`, with room on the stack.
    fn descend(&self, node: AnyNode, work: &mut dyn FnMut());
}

impl<L: Language> Contents for Store<L> {
    fn language(&self) -> TypeId {
        TypeId::of::<L>()
    }

    fn stamp(&self) -> Stamp {
        self.stamp
    }

    fn shape(&self) -> &'static Shape {
        L::SHAPE
    }

    fn elements(&self, child: &ChildShape, field: Field, elements: &mut Vec<Field>) {
        Store::elements(self, child, field, elements);
    }

    fn token(&self, kind: ChildKind, element: Field) -> (&str, Span) {
        let token = Store::token(self, kind, element);
        (self.text.get(token), self.text.span(token))
    }
}

impl<L: Language> Ground for Store<L> {
    fn contents(&self) -> &dyn Contents {
        self
    }

    fn unpack(&self, node: AnyNode, fields: &mut Vec<Field>) -> u16 {
        self.arenas.arena(node.sort).unpack(node.index, fields)
    }

    fn span(&self, node: AnyNode) -> Span {
        self.arenas.arena(node.sort).span(node.index)
    }

    fn workshop(&self) -> Option<&dyn Workshop> {
        None
    }
}

impl<L: Language> Ground for Engine<'_, L> {
    fn contents(&self) -> &dyn Contents {
        self.store
    }

    fn unpack(&self, node: AnyNode, fields: &mut Vec<Field>) -> u16 {
        self.forest().unpack(node, fields)
    }

    fn span(&self, node: AnyNode) -> Span {
        self.forest().span(node)
    }

    fn workshop(&self) -> Option<&dyn Workshop> {
        Some(self)
    }
}

impl<L: Language> Workshop for Engine<'_, L> {
    fn rebuild(&self, old: AnyNode, variant: u16, fields: &[Field]) -> AnyNode {
        let forest = self.forest();
        let new =
            AnyNode { index: forest.pack(old.sort, variant, fields, forest.span(old)), ..old };
        self.note_origin(old, new);
        new
    }

    fn list(&self, sort: u16, elements: &[Field]) -> Field {
        self.store.arenas.arena(sort).intern_list(elements).0
    }

    fn join(&self, parent: AnyNode, child: usize, all: &[AnyNode]) -> Field {
        self.join_runs(parent, child, all)
    }

    fn only(&self, run: AnyNode) -> AnyNode {
        self.alone(run)
    }

    fn step(&self, node: AnyNode) {
        self.count_step(node);
    }

    fn replace(&self, old: AnyNode, new: AnyNode) {
        self.check_size(new, Some("a rule in Rust"));
        self.note_origin(old, new);
    }

    fn rewriting(&self) -> &Rewriting {
        &self.rewriting
    }

    fn descend(&self, node: AnyNode, work: &mut dyn FnMut()) {
        self.nested(node, work);
    }
}
