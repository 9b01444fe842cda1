//! Computes once what results and conditions share, where they are asked together.
//!
//! Results that share an equation get one more pass, which gives them all. The conditions cannot
//! join it, since no result is computed if they fail: their pass keeps the `Copy` values that the
//! results need. Neither is done if it would carry or keep any other value, or clone one as it grows.

use super::classify::{Demanded, Keeping, Kept};
use super::cycles;
use super::flow::{Flow, closure};
use super::ownership::Cost;
use super::passes::{self, Draft};
use super::plan::{Mode, PassId};
use super::slice::Slice;
use crate::ids::{Id, Table};
use crate::model::{Body, Count, Direction, Role, SlotId};

type Slots = Table<SlotId, bool>;

/// `plain`, or else a draft in which the conditions leave values for the results.
pub fn after_conditions(
    flow: &Flow<'_>,
    demanded: &Demanded,
    kept: &Keeping,
    plain: Draft,
) -> Draft {
    let modes = &plain.schedule.modes;
    let Some(conditions) = flow.semantics.conditions.filter(|&it| modes[it] == Mode::Visited)
    else {
        return plain;
    };
    let (is_checked, has_work) = (needs(flow, modes, vec![conditions]), has_work(flow));
    // The conditions may need the passes that keep, so those cannot need them in turn.
    let is_earlier = needs(flow, modes, kept.all.ids().filter(|&it| kept.all[it]).collect());
    let can_leave = |slot: SlotId| {
        let attribute = flow.attribute(slot);
        let is_plain =
            matches!(attribute.role, Role::Plain | Role::Fold { .. } | Role::Collection { .. });
        is_checked[slot]
            && has_work[slot]
            && !is_earlier[slot]
            && attribute.ty.is_copy
            && is_plain
            && !flow.is_input(slot)
    };
    let reads =
        flow.reads.map(|slot, reads| if can_leave(slot) { Vec::new() } else { reads.clone() });
    let is_read = closure(&reads, results(flow, &plain), |slot| modes[slot] == Mode::Visited);
    let left: Vec<_> = modes.ids().filter(|&slot| is_read[slot] && can_leave(slot)).collect();
    let is_cheap = |new: &Draft| {
        new.costs.values().flatten().all(|cost| plain.costs.values().any(|it| it.contains(cost)))
    };
    let new = (!left.is_empty())
        .then(|| passes::plan(flow, &plain.schedule.cycles, demanded, kept, &left));
    new.and_then(Result::ok).filter(is_cheap).unwrap_or(plain)
}

/// Adds a pass for each group of results that gain by one.
pub fn join_results(flow: &Flow<'_>, kept: &Kept, draft: &mut Draft) {
    let (modes, has_work) = (draft.schedule.modes.clone(), has_work(flow));
    let mut groups = Vec::<Vec<SlotId>>::new();
    for result in results(flow, draft) {
        let mut joined = vec![result];
        groups.retain(|group| {
            let (own, other) =
                (needs(flow, &modes, joined.clone()), needs(flow, &modes, group.clone()));
            let all = [&group[..], &joined].concat();
            let joins = modes.ids().any(|it| own[it] && other[it] && has_work[it])
                && is_cheap(flow, kept, draft, &all);
            if joins {
                joined = all;
            }
            !joins
        });
        groups.push(joined);
    }
    for group in groups.into_iter().filter(|it| it.len() > 1) {
        let slice = Slice::new(flow, &modes, PassId::new(draft.costs.len()), group.clone());
        assert!(draft.add(&slice, None, group).is_ok(), "this pass has been planned before");
    }
    draft.schedule.is_together = true;
}

/// Whether one pass can give these results at no cost that their own passes lack.
fn is_cheap(flow: &Flow<'_>, kept: &Kept, draft: &Draft, results: &[SlotId]) -> bool {
    let (modes, passes) = (&draft.schedule.modes, &draft.schedule.passes);
    let slice = Slice::new(flow, modes, PassId::new(passes.len()), results.to_vec());
    let mut trial = Draft::new(modes, &draft.schedule.cycles);
    let own = || passes.iter().filter(|it| it.1.result.is_some_and(|it| results.contains(&it)));
    trial.add(&slice, None, Vec::new()).is_ok()
        && trial.conflicts.iter().all(|&slot| kept[slot])
        && trial.costs.values().flatten().all(|cost| {
            own().any(|it| draft.costs[it.0].contains(cost)) || is_cloned_once(flow, *cost)
        })
}

/// Whether it is the clone of a value that cannot come back to the same sort, to be cloned again.
/// That takes no longer than to compute the value twice.
fn is_cloned_once(flow: &Flow<'_>, cost: Cost) -> bool {
    let Some((production, value)) = cost.cloned() else { return false };
    let sort = flow.syntax.productions[production].sort;
    let returns = |slots: &Vec<SlotId>| {
        slots.contains(&value.slot)
            && (slots.len() > 1 || flow.reads[value.slot].contains(&value.slot))
            && slots.iter().any(|&it| flow.semantics.slots[it].sort == sort)
    };
    let is_given = flow.attribute(value.slot).direction == Direction::Inherited;
    !is_given
        && flow.syntax.count(production, value.owner) != Count::Many
        && !cycles::components(flow, &[]).iter().any(returns)
}

/// The results that have a pass.
fn results(flow: &Flow<'_>, draft: &Draft) -> Vec<SlotId> {
    let all = draft.schedule.passes.values().filter_map(|it| it.result);
    all.filter(|&slot| flow.is_result(slot)).collect()
}

/// What a pass for `goals` computes.
fn needs(flow: &Flow<'_>, modes: &Table<SlotId, Mode>, goals: Vec<SlotId>) -> Slots {
    closure(&flow.reads, goals, |slot| modes[slot] == Mode::Visited)
}

/// The slots that take more to compute than a copy or a constant.
fn has_work(flow: &Flow<'_>) -> Slots {
    let mut has_work = flow.semantics.slots.map(|_, _| false);
    for equation in flow.semantics.equations.values() {
        has_work[equation.target.slot] |= match equation.body {
            Body::Code(code) => !flow.semantics.codes[code].is_constant,
            Body::Fold(_) | Body::Gather(_) => true,
            _ => false,
        };
    }
    has_work
}
