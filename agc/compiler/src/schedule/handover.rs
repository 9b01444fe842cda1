//! Finds the slots on demand that need not be kept. Keeping each step of a threaded map would take a
//! clone per step, where handing it to its one reader takes none.

use super::flow::{Flow, closure};
use super::plan::Mode;
use crate::ids::Table;
use crate::model::{Body, Count, Direction, Equation, Occurrence, OnCycle, Owner, Role, SlotId};
use rustc_hash::FxHashMap;

/// Stands for any number of reads above one.
const MANY: u32 = 2;

pub fn choose(flow: &Flow<'_>, modes: &mut Table<SlotId, Mode>, lendable: Vec<SlotId>) {
    let reads = reads_per_instance(flow);
    let original = modes.clone();
    for (slot, &mode) in original.iter() {
        let Mode::KeptOnDemand(reason) = mode else { continue };
        let attribute = flow.attribute(slot);
        let is_reachable = attribute.public
            || flow.is_read_remotely[slot]
            || flow.is_result(slot)
            || flow.is_input(slot);
        let needs_identity =
            attribute.on_cycle != OnCycle::Report || matches!(attribute.role, Role::Computed(_));
        let is_unkept = match attribute.parameters {
            Some(_) => !attribute.memo,
            None => {
                attribute.is_effect()
                    || !(is_reachable
                        || needs_identity
                        || reads[slot] > 1 && !is_constant_local(flow, slot))
            }
        };
        if is_unkept {
            modes[slot] = Mode::Unkept(reason);
        }
    }
    let lent: Vec<_> = lendable.into_iter().filter(|&slot| modes[slot].is_kept()).collect();
    for &slot in &lent {
        if let Mode::KeptOnDemand(reason) = modes[slot] {
            modes[slot] = Mode::Lent(reason);
        }
    }
    let is_lazy = |slot| flow.attribute(slot).lazy && flow.attribute(slot).parameters.is_none();
    // A step that is lent may be computed again, and what is `lazy` may not.
    for (slot, &is_needed) in closure(&flow.reads, lent, |_| true).iter() {
        if is_needed && is_lazy(slot) {
            modes[slot] = original[slot];
        }
    }
    // A copy of a kept value shares it, unless its reader would clone it anyway.
    let mut pending: Vec<_> = modes.ids().filter(|&slot| modes[slot].is_kept()).collect();
    while let Some(slot) = pending.pop() {
        for &copy in &flow.copies[slot] {
            if matches!(modes[copy], Mode::Unkept(_))
                && flow.attribute(copy).parameters.is_none()
                && !flow.accepts_clone(copy)
            {
                modes[copy] = original[copy];
                pending.push(copy);
            }
        }
    }
}

/// A constant costs less than a look at a kept value.
fn is_constant_local(flow: &Flow<'_>, slot: SlotId) -> bool {
    let (semantics, attribute) = (flow.semantics, flow.attribute(slot));
    let Direction::Local(production) = attribute.direction else { return false };
    let equation = &semantics.equations[flow.definitions[production][&Occurrence::parent(slot)]];
    attribute.ty.is_copy
        && matches!(equation.body, Body::Code(code) if semantics.codes[code].is_constant)
}

/// The most reads of one instance: those of its node's production, and those of its parent's.
fn reads_per_instance(flow: &Flow<'_>) -> Table<SlotId, u32> {
    let mut most = flow.semantics.slots.map(|_, _| [0, 0]);
    for production in flow.syntax.productions.ids() {
        let mut counts = FxHashMap::<Occurrence, u32>::default();
        for (_, equation) in flow.semantics.equations_of(production) {
            for (read, count) in reads(flow, equation) {
                *counts.entry(read).or_default() += count;
            }
        }
        for (read, mut count) in counts {
            // Its new parent may read it too.
            count += u32::from(flow.semantics.moves(production, read.owner));
            let most = &mut most[read.slot][usize::from(read.owner == Owner::Parent)];
            *most = count.max(*most);
        }
    }
    most.map(|_, [above, own]| above + own)
}

fn reads(flow: &Flow<'_>, equation: &Equation) -> Vec<(Occurrence, u32)> {
    let (semantics, count) =
        (flow.semantics, |owner| flow.syntax.count(equation.production, owner));
    let runs_once = count(equation.target.owner) != Count::Many
        && flow.attribute(equation.target.slot).parameters.is_none()
        && !flow.attribute(equation.target.slot).is_sender();
    let weight = |is_once| if is_once && runs_once { 1 } else { MANY };
    match &equation.body {
        // Each value in a thread is read by the next step or by the end, never by both.
        Body::ThreadStep(_) => Vec::new(),
        Body::Code(_) | Body::Gather(_) => {
            let codes = semantics.codes_of(equation).into_iter().map(|code| &semantics.codes[code]);
            let reads = codes
                .flat_map(|code| code.reads().map(move |read| (read, code.only_mention(read))));
            reads
                .map(|(read, mention)| {
                    // A view, and a name in a format string, need a value that stays.
                    let is_once = mention.is_some_and(|it| !it.place.range().is_empty())
                        && count(read.owner) == Count::One;
                    (read, weight(is_once))
                })
                .collect()
        }
        _ => semantics.reads(equation).into_iter().map(|read| (read, weight(true))).collect(),
    }
}
