//! Finds the parent of a node, and hangs computed children below theirs.

use super::engine::Engine;
use super::instance::Instance;
use super::links::{Link, Linker, SortLinks};
use crate::tree::{AnyNode, Forest, Language, Sort};
use std::cell::RefCell;

impl<L: Language> Engine<'_, L> {
    /// Where `node` hangs.
    #[inline]
    pub fn link(&self, node: impl Sort) -> Link {
        self.link_of(node.erase())
    }

    #[inline]
    pub(super) fn link_of(&self, node: AnyNode) -> Link {
        let linker = self.linker().borrow();
        let links = &linker.0[usize::from(node.sort)].links;
        let [edge, parent] = links.get(node.index as usize).copied().unwrap_or_default();
        Link { edge, parent }
    }

    /// Whether a node that was made is part of a computed child.
    pub(crate) fn is_attached(&self, node: AnyNode) -> bool {
        self.links.linker.get().is_some() && self.link_of(node).edge != 0
    }

    /// The position of `node` in its list.
    #[inline]
    pub fn position<S: Sort>(&self, node: S) -> usize {
        self.linker().borrow().0[usize::from(S::INDEX)].positions[node.index()] as usize
    }

    /// Reports that an inherited attribute was asked of a node without a parent.
    #[cold]
    pub fn orphan(&self, name: &str, node: impl Sort) -> ! {
        self.halt_outside_tree(&format!("`{name}`"), node.erase())
    }

    /// Copies the subtree at `root`, and hangs the copy below `parent` as the computed child `slot`.
    pub fn graft<S: Sort<Language = L>>(
        &self,
        root: S,
        slot: u32,
        edge: u32,
        parent: impl Sort,
    ) -> S {
        let child = Instance::new(slot, parent);
        self.admit(self.store.erase(root), child);
        let sorts = 0..L::SHAPE.sorts.len() as u16;
        let before: Option<Vec<_>> = (!self.progress.components.borrow().is_empty())
            .then(|| sorts.clone().map(|sort| self.forest().count(sort)).collect());
        let mut linker = self.linker().borrow_mut();
        linker.skip(self.forest());
        let copy: S = self.store.id(self.forest().duplicate(root.erase()));
        linker.catch_up(self.forest(), self.links.link_all);
        linker.link(copy, edge, parent);
        if let Some(before) = before {
            let nodes = sorts.zip(before).map(|(sort, first)| first..self.forest().count(sort));
            self.copies.borrow_mut().track(child, parent.erase(), nodes);
        }
        copy
    }

    /// Counts a copy of `root` against the limit. That comes before the copy is made, because a few
    /// shared nodes can stand for a huge tree.
    fn admit(&self, root: AnyNode, child: Instance) {
        let most = self.limits.computed_nodes.saturating_add(self.node_count.saturating_mul(16));
        if self.copies.borrow().discarded > self.limits.discarded_nodes() {
            let which = "the computed children of earlier rounds";
            self.halt_too_many_nodes(child, which, self.limits.discarded_nodes());
        }
        let (mut count, mut waiting) = (self.copies.borrow().live, vec![root]);
        while let Some(node) = waiting.pop() {
            count += 1;
            if count > most {
                self.halt_too_many_nodes(
                    child,
                    "the computed children",
                    self.limits.computed_nodes,
                );
            }
            self.forest().child_nodes(node, &mut waiting);
        }
        self.copies.borrow_mut().live = count;
    }

    #[inline]
    fn linker(&self) -> &RefCell<Linker> {
        self.links.linker.get_or_init(|| {
            let mut linker = Linker(L::SHAPE.sorts.iter().map(|_| SortLinks::default()).collect());
            linker.catch_up(
                Forest { store: self.store, nursery: &Default::default() },
                self.links.link_all,
            );
            RefCell::new(linker)
        })
    }
}
