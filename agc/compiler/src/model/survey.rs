//! A collection that is added to from afar, by `attrs.NAME(node) += item`.

use super::ids::{AttributeId, SlotId};

/// One walk over the tree that sorts all contributions to a collection by their targets.
///
/// The walk is made of the collection's [`Role::Contributions`](super::Role::Contributions), which
/// go all the way up to the root. No equation reads across the tree for it: see [`Self::reads`].
#[derive(Clone, Debug)]
pub struct Survey {
    pub collection: AttributeId,
    /// The collection on each of its sorts.
    pub instances: Vec<SlotId>,
    /// What the start sort adds.
    pub walk: SlotId,
    /// What the walk has found. Only the root is asked for it.
    pub found: SlotId,
    /// What those sorts add whose nodes may collect in a computed child, where the walk may not go.
    pub own_walks: Vec<SlotId>,
    /// Whether the walk only notes who sends to whom, because the items may need the collection.
    pub is_late: bool,
    /// If it is late, a local for each statement, which runs that again for one target.
    pub senders: Vec<SlotId>,
}

/// What a contribution does when its statement runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// It adds its item.
    Add,
    /// It notes that the sender with this number has an item for its target.
    Note(usize),
    /// It adds its item if that goes to the instance that is being computed.
    Deliver,
}

/// What agc itself does for a [`Survey`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chore {
    /// Makes this node the nearest that collects.
    Enter,
    /// Ends that.
    Leave,
    /// Walks the tree.
    Walk,
    /// Gives this node's collection.
    Receive,
}

impl Survey {
    /// Each slot, with one that it reads at another node.
    pub fn reads(&self) -> impl Iterator<Item = (SlotId, SlotId)> {
        let read = || [&self.found].into_iter().chain(&self.own_walks).chain(&self.senders);
        let instances = self.instances.iter().flat_map(move |&it| read().map(move |&to| (it, to)));
        instances.chain([(self.found, self.walk)])
    }
}
