//! The nodes of a production, and the attributes on them.

use super::ids::{ChildId, SlotId};

/// A node of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Owner {
    /// `self`, which also owns the locals.
    Parent,
    /// All the nodes of this child, however many.
    Child(ChildId),
    /// The computed child that this local holds.
    Computed(SlotId),
}

/// An attribute of a node of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrence {
    pub owner: Owner,
    pub slot: SlotId,
}

impl Occurrence {
    pub fn parent(slot: SlotId) -> Self {
        Self { owner: Owner::Parent, slot }
    }

    pub fn child(child: ChildId, slot: SlotId) -> Self {
        Self { owner: Owner::Child(child), slot }
    }
}
