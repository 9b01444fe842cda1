//! Finds the kept slots whose values lie by their nodes. The others lie in a pool, behind handles.

use super::flow::Flow;
use super::plan::{Cycle, Schedule};
use crate::ids::Table;
use crate::model::{Direction, Role, SlotId};

/// A value by its node is read in one step instead of two. That suits a `Copy` value, which gains
/// little from being shared, if most nodes of its sort get one and it is final once it is set.
pub fn by_node(flow: &Flow<'_>, schedule: &Schedule) -> Table<SlotId, bool> {
    let (syntax, semantics) = (flow.syntax, flow.semantics);
    let mut by_node = schedule.modes.map(|slot, mode| {
        let attribute = flow.attribute(slot);
        let is_local_to_some = matches!(attribute.direction, Direction::Local(_))
            && syntax.sorts[semantics.slots[slot].sort].productions.len() > 1;
        let is_final = schedule.cycles[slot] != Cycle::Declared;
        let has_handles = attribute.parameters.is_some()
            || matches!(attribute.role, Role::Chain { .. } | Role::Hidden | Role::Computed(_))
            || flow.is_input(slot)
            || schedule.globals[slot].is_some();
        let is_dense = !is_local_to_some && (!attribute.lazy || attribute.is_projection());
        mode.is_kept() && attribute.ty.is_copy && is_dense && is_final && !has_handles
    });
    for &source in schedule.globals.values().flatten().flatten() {
        by_node[semantics.equations[source].target.slot] = false;
    }
    by_node
}
