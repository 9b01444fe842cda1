//! Finds the parent of a node.

use super::engine::Engine;
use super::links::{Link, Linker};
use crate::tree::{AnyNode, Forest, Language, Seat, Sort};

impl<L: Language> Engine<'_, L> {
    /// Where `node` hangs, or hung before a forward moved it.
    #[inline]
    pub fn link(&self, node: impl Sort) -> Link {
        self.link_of(node.erase())
    }

    #[inline]
    pub(super) fn link_of(&self, node: AnyNode) -> Link {
        match self.linker().0[usize::from(node.sort)].links.get(node.index as usize) {
            Some(&[edge, parent]) => Link { edge, parent },
            None => {
                let Seat { edge, parent, .. } = self.made_seat(node);
                Link { edge, parent }
            }
        }
    }

    /// The position of `node` in its list.
    #[inline]
    pub fn position<S: Sort>(&self, node: S) -> usize {
        let parsed = self.linker().0[usize::from(S::INDEX)].positions.get(node.index()).copied();
        parsed.unwrap_or_else(|| self.made_seat(node.erase()).position) as usize
    }

    /// The seat from which `node` takes an inherited attribute. For each on the way, `leaves` gives
    /// the parent if that has no equation and moves the node on, once it has built its forward.
    #[inline]
    pub fn seat(&self, node: impl Sort, leaves: impl Fn(Seat) -> Option<AnyNode>) -> Seat {
        let Link { edge, parent } = self.link(node);
        let mut seat = Seat { edge, parent, position: self.position(node) as u32 };
        while let Some(parent) = leaves(seat) {
            seat = self.moves.borrow().get(&(node.erase(), parent)).copied().unwrap_or_default();
        }
        seat
    }

    #[inline(never)]
    fn made_seat(&self, node: AnyNode) -> Seat {
        self.forest().graft_of(node).unwrap_or_default().seat
    }

    /// Whether a node that was made is part of a computed child.
    pub(crate) fn is_attached(&self, node: AnyNode) -> bool {
        self.forest().graft_of(node).is_some_and(|it| it.number != 0)
    }

    /// Reports that an inherited attribute was asked of a node without a parent.
    #[cold]
    pub fn orphan(&self, name: &str, node: impl Sort) -> ! {
        self.halt_outside_tree(&format!("`{name}`"), node.erase())
    }

    #[inline]
    fn linker(&self) -> &Linker {
        self.links.linker.get_or_init(|| {
            let forest = Forest { store: self.store, nursery: &Default::default() };
            Linker::new(forest, self.links.link_all)
        })
    }
}
