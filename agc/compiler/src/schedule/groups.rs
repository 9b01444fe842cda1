//! Which kept slots share a pass.

use super::classify::{Demanded, Kept};
use super::cycles;
use super::flow::{Flow, closure};
use crate::ids::Table;
use crate::model::{Direction, Role, SlotId, Survey};
use std::collections::BTreeMap;

/// Slots that need each other share a pass, so that no pass needs itself.
pub fn groups(flow: &Flow<'_>, demanded: &Demanded, kept: &Kept) -> Vec<Vec<SlotId>> {
    if !kept.values().any(|&is_kept| is_kept) {
        return Vec::new();
    }
    let threads = flow.threads.iter().filter(|thread| kept[thread.input]);
    let surveys = flow.semantics.surveys.iter().flat_map(Survey::reads);
    let ends: Vec<_> = threads.map(|thread| (thread.output, thread.end)).chain(surveys).collect();
    let mut groups = cycles::components(flow, &ends);
    groups.iter_mut().for_each(|slots| slots.retain(|&slot| kept[slot]));
    groups.retain(|slots| !slots.is_empty());
    let mut groups = unite(flow, demanded, groups, &ends);
    groups.iter_mut().for_each(|slots| slots.sort());
    groups.sort();
    groups
}

/// Slots that are kept for readers on demand also share a pass if the same questions need them.
/// Otherwise each would walk the tree, and build its environments, anew.
///
/// They must also need the same groups of the other kind. Along any read the set of questions can
/// only grow and that set of groups only shrink, so the united passes form no cycle either.
/// And they lie on one level, so that none of them reads another through `attrs`.
fn unite(
    flow: &Flow<'_>,
    demanded: &Demanded,
    groups: Vec<Vec<SlotId>>,
    ends: &[(SlotId, SlotId)],
) -> Vec<Vec<SlotId>> {
    let is_for_demand = |&slot: &SlotId| {
        flow.attribute(slot).direction != Direction::Inherited
            && !flow.is_chain(slot)
            // Its pass starts the survey, which must not need that pass in its turn.
            && flow.semantics.survey(flow.semantics.slots[slot].attribute).is_none()
            && (flow.is_read_remotely[slot]
                || flow.readers[slot].iter().any(|&reader| demanded[reader].is_some()))
    };
    let (candidates, mut others): (Vec<_>, Vec<_>) =
        groups.into_iter().partition(|slots| slots.iter().all(is_for_demand));
    if candidates.len() < 2 {
        return [candidates, others].concat();
    }
    let mut reads = flow.reads.clone();
    ends.iter().for_each(|&(from, to)| reads[from].push(to));
    let questions = needs_of_questions(flow, reads.clone());
    let levels = cycles::levels(flow);
    let mut united = BTreeMap::<_, Vec<_>>::new();
    for slots in candidates {
        let needed = closure(&reads, slots.clone(), |_| true);
        let needs: Vec<_> = others.iter().map(|other| needed[other[0]]).collect();
        let is_needed: Vec<_> = questions.iter().map(|needed| needed[slots[0]]).collect();
        united.entry((is_needed, needs, levels[slots[0]])).or_default().extend(slots);
    }
    others.extend(united.into_values());
    others
}

/// What each result and each `pub` slot needs. All rules and templates count as one more question.
/// Programs ask for the diagnostics first, so each question includes the conditions.
fn needs_of_questions(
    flow: &Flow<'_>,
    mut reads: Table<SlotId, Vec<SlotId>>,
) -> Vec<Table<SlotId, bool>> {
    let semantics = flow.semantics;
    for equation in semantics.equations.values() {
        for code in semantics.codes_of(equation) {
            reads[equation.target.slot].extend(semantics.codes[code].remote_reads());
        }
    }
    let asked =
        semantics.slots.ids().filter(|&slot| flow.attribute(slot).public || flow.is_result(slot));
    let rules = semantics.slots.ids().filter(|&slot| flow.attribute(slot).role == Role::Rule);
    let printed = semantics.printers.values().flat_map(|printer| printer.reads());
    let questions = asked.map(|slot| vec![slot]).chain([rules.chain(printed).collect(), vec![]]);
    let questions = questions.map(|slots| slots.into_iter().chain(semantics.conditions).collect());
    questions.map(|slots| closure(&reads, slots, |_| true)).collect()
}
