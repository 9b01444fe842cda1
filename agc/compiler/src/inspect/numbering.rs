//! The numbers by which words and pictures refer to passes and visits.
//!
//! A pass comes after those whose stored values it reads, and the visits of a sort are counted
//! through all passes. Where one pass visits a sort in several ways, each way has a letter.

use super::subject::Subject;
use crate::ids::Table;
use crate::model::{Occurrence, SortId};
use crate::schedule::{Argument, Body, Mode, PassId, Schedule, Step, Use, VisitId};
use std::collections::{BTreeMap, BTreeSet};

pub struct Numbering {
    pub passes: Vec<PassId>,
    pub pass_numbers: Table<PassId, usize>,
    /// The visits of each sort, in order.
    pub visits: Table<SortId, Vec<VisitId>>,
    pub names: Table<VisitId, String>,
}

impl Numbering {
    pub fn new(subject: Subject<'_>, schedule: &Schedule) -> Self {
        let passes = in_order(schedule);
        let mut pass_numbers = schedule.passes.map(|_, _| 0);
        passes.iter().zip(1..).for_each(|(&pass, number)| pass_numbers[pass] = number);
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (id, visit) in schedule.visits.iter() {
            groups.entry((pass_numbers[visit.pass], visit.sort)).or_default().push(id);
        }
        let mut visits = subject.syntax.sorts.map(|_, _| Vec::new());
        let mut counts = subject.syntax.sorts.map(|_, _| 0);
        let mut names = schedule.visits.map(|_, _| String::new());
        for ((_, sort), group) in groups {
            let ways: Vec<_> = group.chunk_by(|_, &next| schedule.visits[next].stage > 0).collect();
            for (index, way) in ways.iter().enumerate() {
                let letter = if ways.len() == 1 { String::new() } else { letters(index) };
                for (&id, number) in way.iter().zip(counts[sort] + 1..) {
                    names[id] = format!("{number}{letter}");
                }
            }
            counts[sort] += ways.iter().map(|way| way.len()).max().unwrap_or(0);
            visits[sort].extend(group);
        }
        Self { passes, pass_numbers, visits, names }
    }
}

/// `a` to `z`, then `aa`.
fn letters(index: usize) -> String {
    let front = (index / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{front}{}", char::from(b'a' + (index % 26) as u8))
}

fn in_order(schedule: &Schedule) -> Vec<PassId> {
    let mut needs = schedule.passes.map(|_, _| BTreeSet::new());
    for visit in schedule.visits.values() {
        let modes = visit.bodies.iter().flat_map(uses).map(|it| schedule.modes[it.value.slot]);
        needs[visit.pass].extend(modes.filter_map(|mode| match mode {
            Mode::KeptByPass(pass) if pass != visit.pass => Some(pass),
            _ => None,
        }));
    }
    let (mut order, mut seen) = (Vec::new(), schedule.passes.map(|_, _| false));
    let mut pending: Vec<_> = schedule.passes.ids().rev().map(|pass| (pass, false)).collect();
    while let Some((pass, is_ready)) = pending.pop() {
        if is_ready {
            order.push(pass);
        } else if !std::mem::replace(&mut seen[pass], true) {
            pending.push((pass, true));
            pending.extend(needs[pass].iter().rev().map(|&it| (it, false)));
        }
    }
    order
}

fn uses(body: &Body) -> Vec<Use> {
    let mut all = body.results.clone();
    for step in &body.steps {
        match step {
            Step::Evaluate(evaluation) => all.extend(&evaluation.operands),
            Step::Keep { source, .. } => all.push(*source),
            Step::Add { operands, .. } => all.extend(operands),
            Step::Visit(call) => {
                all.extend(call.threads.iter().map(|it| it.1));
                for argument in &call.arguments {
                    match argument {
                        Argument::Value(it) => all.push(*it),
                        Argument::Each(evaluation) => all.extend(&evaluation.operands),
                        Argument::Thread(_) => {}
                    }
                }
            }
            Step::Open(_) | Step::Close(_) | Step::Deposit(_) | Step::Withdraw(_) => {}
        }
    }
    all
}

/// The occurrences that the steps of a body give their values.
pub fn defined(subject: Subject<'_>, body: &Body) -> Vec<Occurrence> {
    let target = |step: &Step| match *step {
        Step::Evaluate(ref it) => Some(subject.semantics.equations[it.equation].target),
        Step::Keep { target, .. } => Some(target),
        Step::Close(slot) => Some(Occurrence::parent(slot)),
        _ => None,
    };
    body.steps.iter().filter_map(target).collect()
}
