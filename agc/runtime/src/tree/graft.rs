//! Hangs made nodes below a parent.

use super::forest::Forest;
use super::nursery::{Graft, Seat};
use super::shape::{AnyNode, ChildKind};
use super::types::Language;

impl<L: Language> Forest<'_, '_, L> {
    /// Where a made node hangs. `None` for a node of the tree.
    #[inline]
    pub(crate) fn graft_of(self, node: AnyNode) -> Option<Graft> {
        self.nursery.0.borrow().graft(self.store, node)
    }

    /// A copy of the subtree at `root`, in constant time: each node gets its children when it is read.
    pub(crate) fn lazy_copy(self, root: AnyNode, is_forwarded: bool) -> AnyNode {
        self.nursery.0.borrow_mut().copy(self.store, root, is_forwarded)
    }

    /// Puts the tree at `root` into the computed child with this `number`. Its nodes are fresh, or
    /// lazy copies, or have a place already. `on_move` is told the new seat of each of the last kind.
    pub(crate) fn hang(
        self,
        root: AnyNode,
        seat: Seat,
        number: u32,
        mut on_move: impl FnMut(AnyNode, Seat),
    ) {
        let (mut pending, mut fields, mut elements) = (Vec::new(), Vec::new(), Vec::new());
        let mut next = Some((root, seat));
        while let Some((node, seat)) = next.take().or_else(|| pending.pop()) {
            let Some(graft) = self.graft_of(node).filter(|it| it.number == 0) else {
                on_move(node, seat);
                continue;
            };
            self.nursery.0.borrow_mut().hang(self.store, node, seat, number);
            if graft.is_shallow {
                continue;
            }
            fields.clear();
            let variant = self.unpack(node, &mut fields);
            let edges = self.nursery.0.borrow_mut().first_edge(node.sort, variant)..;
            let children = L::SHAPE.production(node.sort, variant).children;
            for ((child, &field), edge) in children.iter().zip(&fields).zip(edges) {
                let ChildKind::Node(sort) = child.kind else { continue };
                self.elements(child, field, &mut elements);
                pending.extend(elements.drain(..).zip(0..).map(|(it, position)| {
                    (AnyNode { sort, index: it.start }, Seat { edge, parent: node.index, position })
                }));
            }
        }
    }
}
