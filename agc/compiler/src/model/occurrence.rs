//! The nodes of a production, and the attributes on them.

use super::count::Count;
use super::ids::{ChildId, SlotId};
use crate::ids::Id;
use std::hash::{Hash, Hasher};

/// A node of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Owner {
    /// `self`, which also owns the locals.
    Parent,
    /// All the nodes of this child, however many.
    Child(ChildId),
    /// The computed child that this local holds, which is one node or a list.
    Computed(SlotId, Count),
}

/// An attribute of a node of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    pub owner: Owner,
    pub slot: SlotId,
}

/// As one number, since planning does little but look occurrences up.
impl Hash for Occurrence {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let owner = match self.owner {
            Owner::Parent => 0,
            Owner::Child(child) => child.index() + 1,
            Owner::Computed(local, _) => !local.index(),
        };
        state.write_u64((owner as u64) << 32 | self.slot.index() as u64);
    }
}

impl Occurrence {
    pub fn parent(slot: SlotId) -> Self {
        Self { owner: Owner::Parent, slot }
    }

    pub fn child(child: ChildId, slot: SlotId) -> Self {
        Self { owner: Owner::Child(child), slot }
    }
}
