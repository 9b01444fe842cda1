//! Deep copies of subtrees, which give each shared node a copy per use.

use super::damage::Damage;
use super::field::{Field, Value};
use super::forest::Forest;
use super::shape::{AnyNode, ChildKind, Count};
use super::types::{Language, Store};
use crate::Span;
use rustc_hash::FxHashSet;

/// Where a copy goes.
trait Target {
    fn node(&mut self, sort: u16, variant: u16, fields: &[Field], span: Span) -> u32;
    fn token(&mut self, kind: ChildKind, element: Field) -> Field;
    fn list(&mut self, kind: ChildKind, elements: &[Field]) -> Field;

    /// Whether it takes this element of a list or option.
    fn takes(&self, _node: AnyNode) -> bool {
        true
    }
}

enum Task {
    Enter(AnyNode),
    /// The copies of the node's children are the last `children` finished ones.
    Leave {
        node: AnyNode,
        children: usize,
    },
}

impl<L: Language> Forest<'_, '_, L> {
    /// Copies the subtree at `root`, a node of the start sort, into a tree of its own.
    pub fn extract(self, root: AnyNode) -> Store<L> {
        self.extract_without(root, &FxHashSet::default(), self.store.damage.places().to_vec())
    }

    /// The same without the `dropped` nodes. Those that stand at the `damaged` places are damaged.
    pub(super) fn extract_without(
        self,
        root: AnyNode,
        dropped: &FxHashSet<AnyNode>,
        damaged: Vec<Span>,
    ) -> Store<L> {
        let to = Store::new(self.store.text.input());
        let mut target = Extraction { from: self, to, dropped, damaged: Vec::new() };
        target.to.damage = Damage::new(Vec::new(), damaged);
        target.to.comments.clone_from(&self.store.comments);
        target.to.root = self.copy(root, &mut target);
        target.to.damage = Damage::new(target.damaged, target.to.damage.places().to_vec());
        target.to.shrink_to_fit();
        target.to.files.clone_from(&self.store.files);
        target.to
    }

    /// Copies all of `other` into the nursery, at `span`, and returns the index of its root.
    pub fn adopt(self, other: &Store<L>, span: Span) -> u32 {
        let from = Forest { store: other, nursery: &Default::default() };
        from.copy(other.root_node(), &mut Adoption { from: other, to: self, span })
    }

    /// Appends the nodes directly below `node` to `children`, from left to right.
    pub fn child_nodes(self, node: AnyNode, children: &mut Vec<AnyNode>) {
        let (mut fields, mut elements) = (Vec::new(), Vec::new());
        for (child, &field) in self.open(node, &mut fields).children.iter().zip(&fields) {
            if let ChildKind::Node(sort) = child.kind {
                self.elements(child, field, &mut elements);
                children.extend(elements.drain(..).map(|it| AnyNode { sort, index: it.start }));
            }
        }
    }

    fn copy(self, root: AnyNode, target: &mut impl Target) -> u32 {
        let mut tasks = vec![Task::Enter(root)];
        let mut finished: Vec<u32> = Vec::new();
        let (mut below, mut fields, mut elements) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(task) = tasks.pop() {
            let (node, children) = match task {
                Task::Leave { node, children } => (node, children),
                Task::Enter(node) => {
                    self.child_nodes(node, &mut below);
                    below.retain(|&it| target.takes(it));
                    tasks.push(Task::Leave { node, children: below.len() });
                    tasks.extend(below.drain(..).rev().map(Task::Enter));
                    continue;
                }
            };
            fields.clear();
            let variant = self.unpack(node, &mut fields);
            let mut copies = finished.drain(finished.len() - children..);
            let shapes = L::SHAPE.production(node.sort, variant).children;
            for (child, field) in shapes.iter().zip(&mut fields).filter(|it| it.1.is_present()) {
                elements.clear();
                self.elements(child, *field, &mut elements);
                if let ChildKind::Node(sort) = child.kind {
                    elements.retain(|it| target.takes(AnyNode { sort, index: it.start }));
                }
                for element in &mut elements {
                    *element = match child.kind {
                        ChildKind::Node(_) => Field::index(copies.next().expect("one per child")),
                        kind => target.token(kind, *element),
                    };
                }
                *field = match child.count {
                    _ if elements.is_empty() => Field::absent(self.span(node).start),
                    Count::Many => target.list(child.kind, &elements),
                    _ => elements[0],
                };
            }
            drop(copies);
            finished.push(target.node(node.sort, variant, &fields, self.span(node)));
        }
        finished[0]
    }
}

struct Extraction<'a, 't, L> {
    from: Forest<'a, 't, L>,
    to: Store<L>,
    dropped: &'a FxHashSet<AnyNode>,
    damaged: Vec<AnyNode>,
}

impl<L: Language> Target for Extraction<'_, '_, L> {
    fn node(&mut self, sort: u16, variant: u16, fields: &[Field], span: Span) -> u32 {
        let index = self.to.arenas.arena_mut(sort).pack(variant, fields, span);
        self.damaged.extend(self.to.damage.has_place(span).then_some(AnyNode { sort, index }));
        index
    }

    fn takes(&self, node: AnyNode) -> bool {
        !self.dropped.contains(&node)
    }

    fn token(&mut self, kind: ChildKind, element: Field) -> Field {
        let token = self.to.text.adopt(&self.from.store.text, self.from.token(kind, element));
        let ChildKind::Value(class) = kind else { return token.0 };
        let values = self.from.store.arenas.values(class);
        self.to.arenas.values_mut(class).adopt(values, Value(element), token).0
    }

    fn list(&mut self, kind: ChildKind, elements: &[Field]) -> Field {
        match kind {
            ChildKind::Node(sort) => self.to.arenas.arena_mut(sort).pack_list(elements).0,
            _ => self.to.pack_token_list(elements).0,
        }
    }
}

struct Adoption<'a, 't, L> {
    from: &'a Store<L>,
    to: Forest<'a, 't, L>,
    span: Span,
}

impl<L: Language> Target for Adoption<'_, '_, L> {
    fn node(&mut self, sort: u16, variant: u16, fields: &[Field], _: Span) -> u32 {
        let moved = |field: &Field| {
            if field.is_present() { *field } else { Field::absent(self.span.start) }
        };
        self.to.pack(sort, variant, &fields.iter().map(moved).collect::<Vec<_>>(), self.span)
    }

    fn token(&mut self, kind: ChildKind, element: Field) -> Field {
        let token =
            self.to.store.text.token(self.from.text.get(self.from.token(kind, element)), self.span);
        let ChildKind::Value(class) = kind else { return token.0 };
        self.to
            .store
            .arenas
            .values(class)
            .make_like(self.from.arenas.values(class), Value(element), token)
            .0
    }

    fn list(&mut self, kind: ChildKind, elements: &[Field]) -> Field {
        match kind {
            ChildKind::Node(sort) => self.to.store.arenas.arena(sort).intern_list(elements).0,
            _ => self.to.store.make_token_list(elements.iter().copied(), 0).0,
        }
    }
}
