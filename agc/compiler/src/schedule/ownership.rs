//! Decides which uses move their value, how each input is passed, and what waits between visits.

use super::liveness::Plans;
use super::plan::{
    Argument, Body, Carried, CarriedId, Evaluation, Input, Passing, Schedule, Step, Use, Visit,
    VisitId,
};
use super::slice::Slice;
use crate::ids::Table;
use crate::model::{self, CodeId, Count, Direction, Occurrence, Owner, ProductionId, SlotId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// An input of a visit, by its position.
type InputId = (VisitId, usize);

/// What the user of a value wants.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Want {
    Look,
    /// The code would clone this occurrence of its own.
    Take(CodeId, Occurrence),
    /// A fold owns its operands, and clones if it must.
    Consume,
    /// It is an argument for this input.
    Give(InputId),
    /// It becomes the value of this slot.
    Become(SlotId),
}

/// Who holds a value.
#[derive(Clone, Copy)]
enum Holder {
    Variable,
    Input(InputId),
    Pool,
}

/// A clone that a pass may make, or a value that it carries.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cost(ProductionId, Occurrence, Option<(Want, Passing)>);

impl Cost {
    /// The production and the value, if it is a clone.
    pub fn cloned(self) -> Option<(ProductionId, Occurrence)> {
        self.2.map(|_| (self.0, self.1))
    }
}

struct Site {
    production: ProductionId,
    value: Occurrence,
    holder: Holder,
    want: Want,
    /// Whether nothing uses the value with it or after it, and it runs once.
    is_last: bool,
}

pub fn decide(
    slice: &Slice<'_>,
    plans: &Plans,
    schedule: &mut Schedule,
    conflicts: &mut Vec<SlotId>,
) -> FxHashSet<Cost> {
    let (mut costs, carried) = (FxHashSet::default(), schedule.carried.len());
    let mut sites = Vec::new();
    for_each_plan(plans, &mut schedule.visits, |bodies| find_sites(slice, bodies, &mut sites));
    let passings = passings(slice, plans, &schedule.visits, &sites);
    for (&(visit, index), &passing) in &passings {
        schedule.visits[visit].inputs[index].passing = passing;
    }
    let mut moves = Vec::new();
    for site in &sites {
        let held = match site.holder {
            Holder::Variable if site.is_last => Passing::Owned,
            Holder::Input(input) if site.is_last => passings[&input],
            _ => Passing::Borrowed,
        };
        match site.want {
            Want::Take(code, read) => {
                join(schedule.takes.entry((code, read)).or_insert(held), held)
            }
            Want::Become(slot) if held != Passing::Owned && !can_clone(slice, site, slot) => {
                conflicts.extend([site.value.slot, slot])
            }
            _ => {}
        }
        if held != Passing::Owned && !matches!(site.want, Want::Look | Want::Give(_)) {
            costs.insert(Cost(site.production, site.value, Some((site.want, held))));
        }
        moves.push(held != Passing::Borrowed && !matches!(site.want, Want::Look));
    }
    let mut moves = moves.into_iter();
    for_each_plan(plans, &mut schedule.visits, |bodies| {
        for Staged { body, outputs, .. } in bodies.iter_mut().rev() {
            groups(slice, body, outputs)
                .into_iter()
                .rev()
                .flatten()
                .for_each(|(it, ..)| it.moves = moves.next() == Some(true));
        }
        carry_between_visits(slice, bodies, &mut schedule.carried);
    });
    costs.extend(
        schedule.carried.values().skip(carried).map(|it| Cost(it.production, it.value, None)),
    );
    costs.retain(|it| !slice.flow.attribute(it.1.slot).ty.is_copy);
    costs
}

/// A clone is the price of a branch in a thread, but a value that is only passed on is shared.
fn can_clone(slice: &Slice<'_>, site: &Site, target: SlotId) -> bool {
    let (flow, source) = (slice.flow, site.value.slot);
    let is_handed_down =
        flow.attribute(source).direction == Direction::Inherited && !flow.is_chain(source);
    flow.accepts_clone(target)
        || flow.is_consumed[source] && !is_handed_down && !slice.is_kept(source)
}

fn join(passing: &mut Passing, other: Passing) {
    if *passing != other {
        *passing = Passing::Either;
    }
}

/// A body, with what it needs to know of its visit.
struct Staged<'a> {
    visit: VisitId,
    inputs: &'a [Input],
    outputs: &'a [SlotId],
    body: &'a mut Body,
}

/// Calls `f` with the bodies of each production in each protocol, first visit first.
fn for_each_plan(
    plans: &Plans,
    visits: &mut Table<VisitId, Visit>,
    mut f: impl FnMut(&mut [Staged<'_>]),
) {
    for ids in plans.protocols.values() {
        let mut bodies: Vec<_> =
            ids.iter().map(|&id| std::mem::take(&mut visits[id].bodies)).collect();
        for index in 0..bodies[0].len() {
            let staged = ids.iter().zip(&mut bodies).map(|(&visit, bodies)| Staged {
                visit,
                inputs: &visits[visit].inputs,
                outputs: &visits[visit].outputs,
                body: &mut bodies[index],
            });
            f(&mut staged.collect::<Vec<_>>());
        }
        ids.iter().zip(bodies).for_each(|(&id, bodies)| visits[id].bodies = bodies);
    }
}

/// A use, what it wants, and whether it runs only once.
type Wanted<'a> = (&'a mut Use, Want, bool);

/// The uses of a body, in groups of those that happen together.
fn groups<'a>(slice: &Slice<'_>, body: &'a mut Body, outputs: &[SlotId]) -> Vec<Vec<Wanted<'a>>> {
    let production = body.production;
    let results = body
        .results
        .iter_mut()
        .zip(outputs)
        .map(|(it, &slot)| vec![(it, Want::Become(slot), true)]);
    body.steps.iter_mut().map(|step| uses(slice, production, step)).chain(results).collect()
}

fn uses<'a>(slice: &Slice<'_>, production: ProductionId, step: &'a mut Step) -> Vec<Wanted<'a>> {
    let semantics = slice.flow.semantics;
    let is_once = |owner| slice.flow.syntax.count(production, owner) != Count::Many;
    let of_code = |code: CodeId, operands: &'a mut [Use], once| {
        let data = &semantics.codes[code];
        let wants = data
            .operands()
            .into_iter()
            .map(|read| if data.takes(read) { Want::Take(code, read) } else { Want::Look });
        operands.iter_mut().zip(wants).map(|(it, want)| (it, want, once)).collect::<Vec<_>>()
    };
    let of_evaluation = |Evaluation { equation, operands }: &'a mut Evaluation| {
        let equation = &semantics.equations[*equation];
        match equation.body {
            model::Body::Code(code) => of_code(code, operands, is_once(equation.target.owner)),
            _ => operands.iter_mut().map(|it| (it, Want::Consume, true)).collect(),
        }
    };
    match step {
        Step::Evaluate(evaluation) => of_evaluation(evaluation),
        Step::Add { code, operands, .. } => of_code(*code, operands, true),
        // The elements of a list share what is kept once.
        Step::Keep { target, source } => vec![(source, Want::Become(target.slot), true)],
        Step::Visit(call) => {
            let once = is_once(Owner::Child(call.child));
            let mut all: Vec<_> = call
                .threads
                .iter_mut()
                .map(|(thread, start)| (start, Want::Become(thread.input), true))
                .collect();
            for (index, argument) in call.arguments.iter_mut().enumerate() {
                match argument {
                    Argument::Value(it) => all.push((it, Want::Give((call.visit, index)), once)),
                    Argument::Each(evaluation) => all.extend(of_evaluation(evaluation)),
                    Argument::Thread(_) => {}
                }
            }
            all
        }
        Step::Open(_) | Step::Close(_) | Step::Deposit(_) | Step::Withdraw(_) => Vec::new(),
    }
}

/// Lists the uses of one production's bodies, last group first.
fn find_sites(slice: &Slice<'_>, bodies: &mut [Staged<'_>], sites: &mut Vec<Site>) {
    let mut used_later = FxHashSet::default();
    for Staged { visit, inputs, outputs, body } in bodies.iter_mut().rev() {
        let production = body.production;
        for group in groups(slice, body, outputs).into_iter().rev() {
            for &(ref it, want, is_once) in &group {
                let value = it.value;
                let input = inputs.iter().position(|input| value == Occurrence::parent(input.slot));
                let holder = match input {
                    _ if slice.is_kept(value.slot) => Holder::Pool,
                    Some(index) => Holder::Input((*visit, index)),
                    None => Holder::Variable,
                };
                let is_alone = group.iter().filter(|(other, ..)| other.value == value).count() == 1;
                sites.push(Site {
                    production,
                    value,
                    holder,
                    want,
                    is_last: is_once && is_alone && !used_later.contains(&value),
                });
            }
            used_later.extend(group.iter().map(|(it, ..)| it.value));
        }
    }
}

/// An input is owned only if its visit would like that, and then as far as its callers can.
fn passings(
    slice: &Slice<'_>,
    plans: &Plans,
    visits: &Table<VisitId, Visit>,
    sites: &[Site],
) -> BTreeMap<InputId, Passing> {
    let mut givers = FxHashMap::<InputId, Vec<InputId>>::default();
    let mut pending = Vec::new();
    for site in sites.iter().filter(|site| site.is_last) {
        match (site.holder, site.want) {
            (Holder::Input(own), Want::Give(input)) => givers.entry(input).or_default().push(own),
            (Holder::Input(own), Want::Take(..) | Want::Consume | Want::Become(_)) => {
                pending.push(own)
            }
            _ => {}
        }
    }
    let mut wanted = FxHashSet::default();
    while let Some(input) = pending.pop() {
        if wanted.insert(input) {
            pending.extend(givers.get(&input).into_iter().flatten());
        }
    }

    let mut offers: Vec<_> = (0..visits[plans.root].inputs.len())
        .map(|index| ((plans.root, index), Passing::Borrowed))
        .collect();
    let mut receivers = FxHashMap::<InputId, Vec<InputId>>::default();
    for site in sites {
        match (site.want, site.holder) {
            (Want::Give(input), Holder::Input(own)) if site.is_last => {
                receivers.entry(own).or_default().push(input)
            }
            (Want::Give(input), Holder::Variable) if site.is_last => {
                offers.push((input, Passing::Owned))
            }
            (Want::Give(input), _) => offers.push((input, Passing::Borrowed)),
            _ => {}
        }
    }
    let all = || plans.protocols.values().flatten().copied();
    for step in all().flat_map(|visit| &visits[visit].bodies).flat_map(|body| &body.steps) {
        let Step::Visit(call) = step else { continue };
        let fresh = call
            .arguments
            .iter()
            .enumerate()
            .filter(|(_, argument)| !matches!(argument, Argument::Value(_)));
        offers.extend(fresh.map(|(index, _)| ((call.visit, index), Passing::Owned)));
    }
    let mut passings = BTreeMap::new();
    while let Some((input, offer)) = offers.pop() {
        let offer = match slice.flow.attribute(visits[input.0].inputs[input.1].slot).ty.is_copy {
            true => Passing::Owned,
            false if wanted.contains(&input) => offer,
            false => Passing::Borrowed,
        };
        let old = passings.get(&input).copied();
        let passing = passings.entry(input).or_insert(offer);
        join(passing, offer);
        if old != Some(*passing) {
            offers
                .extend(receivers.get(&input).into_iter().flatten().map(|&next| (next, *passing)));
        }
    }
    passings
}

/// A variable that a later visit uses waits at its node until then.
fn carry_between_visits(
    slice: &Slice<'_>,
    bodies: &mut [Staged<'_>],
    carried: &mut Table<CarriedId, Carried>,
) {
    if bodies.len() == 1 {
        return;
    }
    let mut stages = BTreeMap::<Occurrence, Vec<usize>>::new();
    for (stage, Staged { inputs, outputs, body, .. }) in bodies.iter_mut().enumerate() {
        let mut values: Vec<_> = body.steps.iter().flat_map(|step| defined(slice, step)).collect();
        values.extend(groups(slice, body, outputs).iter().flatten().map(|(it, ..)| it.value));
        values.retain(|&value| {
            !slice.is_kept(value.slot)
                && inputs.iter().all(|it| value != Occurrence::parent(it.slot))
        });
        values.into_iter().for_each(|value| stages.entry(value).or_default().push(stage));
    }
    for (value, mut stages) in stages {
        stages.dedup();
        if stages.len() > 1 {
            let id = carried.push(Carried {
                pass: slice.pass,
                production: bodies[0].body.production,
                value,
            });
            for pair in stages.windows(2) {
                bodies[pair[0]].body.steps.push(Step::Deposit(id));
                bodies[pair[1]].body.steps.insert(0, Step::Withdraw(id));
            }
        }
    }
}

fn defined(slice: &Slice<'_>, step: &Step) -> Vec<Occurrence> {
    match step {
        Step::Evaluate(evaluation) => {
            vec![slice.flow.semantics.equations[evaluation.equation].target]
        }
        Step::Open(slot) => vec![Occurrence::parent(*slot)],
        Step::Visit(call) => {
            call.outputs.iter().flatten().map(|&slot| Occurrence::child(call.child, slot)).collect()
        }
        _ => Vec::new(),
    }
}
