//! Finds the visits that do the same, in one pass or in several, so that one function serves them.

use crate::ids::{Id, Table};
use crate::schedule::{Schedule, Step, Traversal, Visit, VisitId};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// For each visit, the first that has the same steps and calls visits that do the same in turn.
/// That is Moore's refinement of a partition.
pub fn firsts(schedule: &Schedule) -> Table<VisitId, VisitId> {
    let mut callees = schedule.visits.map(|_, _| Vec::new());
    let mut firsts = schedule.visits.map(|id, _| id);
    let outline = |id: VisitId| {
        let Visit { sort, inputs, sinks, outputs, bodies, traversal, .. } = &schedule.visits[id];
        let mut bodies = bodies.clone();
        for step in bodies.iter_mut().flat_map(|body| &mut body.steps) {
            if let Step::Visit(call) = step {
                callees[id].push(std::mem::replace(&mut call.visit, VisitId::new(0)));
            }
        }
        // A sweep remembers its values, which hold for its own inputs.
        let sweep = (*traversal == Traversal::Sweep).then_some(id);
        (sort, inputs, sinks, outputs, bodies, traversal, sweep)
    };
    let heading = |id| {
        let Visit { sort, inputs, sinks, outputs, pass, .. } = &schedule.visits[id];
        (sort, inputs, sinks, outputs, &schedule.passes[*pass].spare)
    };
    let alike = split(vec![firsts.ids().collect()], heading, &mut firsts);
    let mut groups = split(alike, outline, &mut firsts);
    loop {
        let before = firsts.clone();
        let called = |id: VisitId| callees[id].iter().map(|&it| before[it]).collect::<Vec<_>>();
        groups = split(groups, called, &mut firsts);
        if firsts == before {
            return firsts;
        }
    }
}

/// Splits each group by `key`, and gives the parts that still have several visits.
fn split<K: Eq + Hash>(
    groups: Vec<Vec<VisitId>>,
    mut key: impl FnMut(VisitId) -> K,
    firsts: &mut Table<VisitId, VisitId>,
) -> Vec<Vec<VisitId>> {
    let mut all = Vec::new();
    for group in groups {
        let mut parts = FxHashMap::<K, Vec<VisitId>>::default();
        for id in group {
            let part = parts.entry(key(id)).or_default();
            part.push(id);
            firsts[id] = part[0];
        }
        all.extend(parts.into_values().filter(|part| part.len() > 1));
    }
    all
}
