//! Hangs computed children and forwards below their parents, and keeps them within their limit.

use super::copies::{Computed, Purpose};
use super::engine::Engine;
use super::instance::Instance;
use crate::List;
use crate::tree::{AnyNode, Echo, Language, Seat, Sort};

/// The earliest forward that lies between a node and whatever gathers from it. A copy that this or a
/// later one has made of a node with a place of its own is passed over.
#[derive(Clone, Copy)]
pub struct Since(u32);

impl Since {
    /// No forward lies between.
    pub const NONE: Self = Self(u32::MAX);
}

impl<'t, L: Language> Engine<'t, L> {
    /// Hangs a copy of the subtree at `root` below `parent`, as the computed child `slot`.
    pub fn graft<S: Sort<Language = L>>(
        &self,
        root: S,
        (slot, edge): (u32, u32),
        parent: impl Sort,
        purpose: Purpose,
    ) -> S {
        self.admit(Instance::new(slot, parent), purpose);
        let copy = self.forest().lazy_copy(self.store.erase(root), purpose == Purpose::Forward);
        self.hang(&[copy], (slot, edge), parent.erase(), purpose);
        self.store.id(copy.index)
    }

    /// The same for a list.
    pub fn graft_list<S: Sort<Language = L>>(
        &self,
        roots: Vec<S>,
        (slot, edge): (u32, u32),
        parent: impl Sort,
        purpose: Purpose,
    ) -> List<'t, S> {
        self.admit(Instance::new(slot, parent), purpose);
        let copy = |root| self.forest().lazy_copy(self.store.erase(root), false);
        let copies: Vec<_> = roots.into_iter().map(copy).collect();
        self.hang(&copies, (slot, edge), parent.erase(), purpose);
        let arena = S::arena(&self.store.arenas);
        arena.list(arena.make_list(copies.iter().map(|it| self.store.id(it.index)), 0)).into()
    }

    /// The same for the forward that a quotation has built. Its nodes need no copy: the children of
    /// `parent` in it move, and all else that it has taken in is from [`Engine::copied`].
    pub fn forward<S: Sort<Language = L>>(
        &self,
        root: S,
        (slot, edge): (u32, u32),
        parent: impl Sort,
    ) -> S {
        self.admit(Instance::new(slot, parent), Purpose::Forward);
        self.hang(&[self.store.erase(root)], (slot, edge), parent.erase(), Purpose::Forward);
        root
    }

    /// A copy of the subtree at `root`, for a forward.
    pub fn copied<S: Sort<Language = L>>(&self, root: S) -> S {
        self.store.id(self.forest().lazy_copy(self.store.erase(root), true).index)
    }

    /// What holds for the subtree at `node`, unless it has nothing to add.
    #[inline]
    pub fn gathers(&self, node: impl Sort, Since(mut since): Since) -> Option<Since> {
        let Some(graft) = self.forest().graft_of(node.erase()).filter(|it| it.number != 0) else {
            return Some(Since(since));
        };
        let Computed { child, purpose, root } = self.copies.borrow().all[graft.number as usize - 1];
        let is_root = AnyNode { index: root, ..self.node_of(child) } == node.erase();
        if purpose == Purpose::Forward && is_root {
            since = since.min(graft.number);
        }
        (graft.echo != Echo::Yes || graft.number < since).then_some(Since(since))
    }

    /// The stored form of a made node. To read a copy is to copy its children.
    #[inline(never)]
    pub(super) fn made_node<S: Sort<Language = L>>(&self, node: S) -> S::Node {
        let graft = self.forest().graft_of(node.erase()).unwrap_or_default();
        if graft.is_shallow && graft.number != 0 {
            let Computed { child, purpose, .. } =
                self.copies.borrow().all[graft.number as usize - 1];
            self.admit(child, purpose);
        }
        self.forest().node(node)
    }

    fn hang(&self, roots: &[AnyNode], (slot, edge): (u32, u32), parent: AnyNode, purpose: Purpose) {
        let number = self.nursery.next_number();
        for (&root, position) in roots.iter().zip(0..) {
            self.forest().hang(
                root,
                Seat { edge, parent: parent.index, position },
                number,
                |node, seat| {
                    self.moves.borrow_mut().insert((node, parent), seat);
                },
            );
        }
        let child = Instance { slot, node: parent.index, key: parent.index };
        let mut copies = self.copies.borrow_mut();
        copies.all.push(Computed { child, purpose, root: roots.first().map_or(0, |it| it.index) });
        if !self.progress.components.borrow().is_empty() {
            copies.track(child, number, self.forest().graft_of(parent).map(|it| it.number));
        }
    }

    /// Stops unless there is room for more nodes in `child`.
    fn admit(&self, child: Instance, purpose: Purpose) {
        let discarded = self.copies.borrow().discarded;
        if discarded > self.limits.discarded_nodes() {
            let which = "the computed children of earlier rounds";
            self.halt_too_many_nodes(child, Purpose::Plain, which, self.limits.discarded_nodes());
        }
        let most = self.limits.computed_nodes.saturating_add(self.node_count.saturating_mul(16));
        if self.nursery.total() - discarded > most {
            let which = "the computed children";
            self.halt_too_many_nodes(child, purpose, which, self.limits.computed_nodes);
        }
    }
}
