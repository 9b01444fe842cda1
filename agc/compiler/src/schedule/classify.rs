//! Which slots are evaluated on demand, and which of the others must be kept.

use super::cycles;
use super::flow::{Flow, closure};
use super::plan::Reason;
use crate::ids::Table;
use crate::model::{Body, Count, Direction, OnCycle, Owner, Role, SlotId};

pub type Demanded = Table<SlotId, Option<Reason>>;
pub type Kept = Table<SlotId, bool>;

/// The slots that are read from outside the visits that compute them.
pub struct Keeping {
    pub all: Kept,
    /// Those that would be without the statements for an editor. The others are *spare*.
    pub lean: Kept,
}

impl Keeping {
    pub fn new(flow: &Flow<'_>, demanded: &Demanded) -> Self {
        Self { all: kept(flow, demanded, true), lean: kept(flow, demanded, false) }
    }

    /// Keeps these for every pass.
    pub fn add(&mut self, flow: &Flow<'_>, demanded: &Demanded, slots: Vec<SlotId>) {
        keep(flow, demanded, &mut self.all, slots.clone());
        keep(flow, demanded, &mut self.lean, slots);
    }
}

pub fn demanded(flow: &Flow<'_>, is_forced: bool) -> Demanded {
    let semantics = flow.semantics;
    let mut own = semantics.slots.map(|slot, _| match flow.attribute(slot) {
        it if it.parameters.is_some() => Some(Reason::Parameters),
        it if it.is_sender() => Some(Reason::LateItems),
        it if it.lazy => Some(Reason::Lazy),
        it if it.on_cycle != OnCycle::Report => Some(Reason::Cyclic),
        _ => is_forced.then_some(Reason::Forced),
    });
    let levels = cycles::levels(flow);
    for equation in semantics.equations.values() {
        let target = equation.target.slot;
        let is_given = |read| flow.attribute(read).early && levels[read] < levels[target];
        let codes = semantics.codes_of(equation);
        if codes.iter().any(|&code| semantics.is_remote(code, is_given)) {
            own[target].get_or_insert(Reason::RemoteRead);
        }
    }
    for &slot in semantics.surveys.iter().filter(|it| it.is_late).flat_map(|it| &it.instances) {
        own[slot].get_or_insert(Reason::LateItems);
    }
    for (slot, _) in needed_in_computed_children(flow).iter().filter(|it| *it.1) {
        own[slot].get_or_insert(Reason::ComputedChild);
    }
    for &slot in &flow.dependencies.varying_order {
        own[slot].get_or_insert(Reason::VaryingOrder);
    }
    let seeds = own.iter().filter(|(_, reason)| reason.is_some()).map(|(slot, _)| slot).collect();
    spread(flow, &mut own, seeds);
    // A child, and a local that reads no attribute, come straight from their node. So they need a
    // pass only where a visit reads them.
    for slot in semantics.slots.ids() {
        let (attribute, readers) = (flow.attribute(slot), &flow.readers[slot]);
        if readers.iter().any(|&reader| own[reader].is_none()) {
            continue;
        }
        if attribute.is_projection() {
            own[slot].get_or_insert(Reason::RemoteRead);
        } else if matches!(attribute.direction, Direction::Local(_))
            && flow.reads[slot].is_empty()
            && !readers.is_empty()
        {
            own[slot].get_or_insert(Reason::Unvisited);
        }
    }
    own
}

pub fn demand(flow: &Flow<'_>, demanded: &mut Demanded, slots: Vec<SlotId>, reason: Reason) {
    slots.iter().for_each(|&slot| demanded[slot] = Some(reason));
    spread(flow, demanded, slots);
}

fn spread(flow: &Flow<'_>, demanded: &mut Demanded, mut pending: Vec<SlotId>) {
    while let Some(slot) = pending.pop() {
        // Contributions have no value to keep, so they go the way of whatever gathers them.
        let gathered = flow.reads[slot].iter().filter(|&&read| flow.attribute(read).is_effect());
        let surveys = flow.semantics.surveys.iter().filter(|it| it.walk == slot);
        let instances = surveys.flat_map(|it| &it.instances);
        for &next in flow.readers[slot].iter().chain(gathered).chain(instances) {
            if demanded[next].is_none() {
                demanded[next] = Some(Reason::Needs(slot));
                pending.push(next);
            }
        }
    }
}

/// No pass visits a computed child, so all that may be asked of its nodes is evaluated on demand.
fn needed_in_computed_children(flow: &Flow<'_>) -> Table<SlotId, bool> {
    let semantics = flow.semantics;
    let locals: Vec<_> = semantics.computed.values().flatten().copied().collect();
    let sorts = locals.iter().filter_map(|&local| match flow.attribute(local).role {
        Role::Computed(sort) => Some(sort),
        _ => None,
    });
    let grows = flow.syntax.reachable(sorts);
    let is_in_child = |slot: SlotId| grows[semantics.slots[slot].sort];
    let is_open = |slot: SlotId| flow.attribute(slot).public || flow.is_read_remotely[slot];
    let mut seeds: Vec<_> =
        semantics.slots.ids().filter(|&slot| is_in_child(slot) && is_open(slot)).collect();
    for equation in
        semantics.equations.values().filter(|it| !semantics.computed[it.production].is_empty())
    {
        let occurrences = semantics.reads(equation).into_iter().chain([equation.target]);
        seeds.extend(
            occurrences.filter(|it| matches!(it.owner, Owner::Computed(..))).map(|it| it.slot),
        );
    }
    seeds.extend(semantics.surveys.iter().flat_map(|it| &it.own_walks));
    let mut needed = closure(&flow.reads, seeds, is_in_child);
    locals.iter().for_each(|&local| needed[local] = true);
    needed
}

fn kept(flow: &Flow<'_>, demanded: &Demanded, with_facts: bool) -> Kept {
    let (syntax, semantics) = (flow.syntax, flow.semantics);
    // A result that another needs is computed once for both, if the root is its only node.
    let has_one_root = !syntax.is_recursive(syntax.start);
    let counts = |reader: SlotId| with_facts || flow.attribute(reader).role != Role::Facts;
    let is_read_remotely =
        if with_facts { &flow.is_read_remotely } else { &flow.is_read_remotely_without_facts };
    let is_read_outside = |&slot: &SlotId| {
        let readers = || flow.readers[slot].iter().copied().filter(|&it| counts(it));
        flow.attribute(slot).public
            || is_read_remotely[slot]
            || readers().any(|reader| demanded[reader].is_some())
            || has_one_root && flow.is_result(slot) && readers().next().is_some()
    };
    let mut slots: Vec<_> = semantics.slots.ids().filter(is_read_outside).collect();
    // The inherited values of a list's elements, and the steps of a thread, last only for a visit.
    for equation in semantics
        .equations
        .values()
        .filter(|it| !matches!(it.body, Body::ThreadEnd(_)) && counts(it.target.slot))
    {
        slots.extend(semantics.reads(equation).iter().filter_map(|read| {
            let is_fleeting = flow.attribute(read.slot).direction == Direction::Inherited
                || flow.is_chain(read.slot)
                    && semantics
                        .threads(equation.production)
                        .any(|it| (it.owner, it.output) == (read.owner, read.slot));
            (is_fleeting && syntax.count(equation.production, read.owner) != Count::One)
                .then_some(read.slot)
        }));
    }
    let mut kept = semantics.slots.map(|_, _| false);
    keep(flow, demanded, &mut kept, slots);
    kept
}

/// Keeps `pending`, and what must share their values.
fn keep(flow: &Flow<'_>, demanded: &Demanded, kept: &mut Kept, mut pending: Vec<SlotId>) {
    while let Some(slot) = pending.pop() {
        if demanded[slot].is_some() || std::mem::replace(&mut kept[slot], true) {
            continue;
        }
        let goes = |slot: SlotId, direction| flow.attribute(slot).direction == direction;
        if flow.is_chain(slot) {
            let threads = flow.threads.iter().filter(|it| demanded[it.input].is_none());
            let threads = threads.filter(|it| it.input == slot || it.output == slot);
            pending.extend(threads.flat_map(|it| [it.input, it.output, it.start, it.end]));
        }
        if !flow.attribute(slot).ty.is_copy {
            let originals = flow.originals[slot]
                .iter()
                .filter(|&&it| goes(it, Direction::Inherited) && !flow.is_chain(it));
            let copies = flow.copies[slot]
                .iter()
                .filter(|&&it| goes(it, Direction::Synthesized) && !flow.is_consumed[it]);
            pending.extend(originals.chain(copies));
        }
    }
}
