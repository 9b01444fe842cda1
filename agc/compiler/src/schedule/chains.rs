//! Finds the chains that are updated through a `.clone()`. To keep all their steps takes a clone for
//! each, so outside a visit they are lent to their readers if nothing stands in the way.

use super::flow::{Flow, closure};
use super::plan::{Cycle, Mode};
use crate::ids::Table;
use crate::model::{AttributeId, Body, Count, Direction, Equation, MentionKind, Occurrence};
use crate::model::{Owner, ProductionId, Role, SlotId};
use crate::source::Place;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A chain whose steps clone the value before them.
pub struct Updated {
    /// Both halves on each sort, and the ends of its threads.
    pub slots: Vec<SlotId>,
    /// The slots that its updates clone, each with the place of the update.
    pub updates: Vec<(SlotId, Place)>,
    /// Why its steps cannot be lent.
    pub obstacle: Option<Obstacle>,
}

/// Something that may need any step of a chain at any time.
#[derive(Clone, Copy)]
pub enum Obstacle {
    Public,
    /// The equation of this slot reads it at this place.
    Reader(SlotId, Place),
    Template(Place),
    Cycle,
    /// Computing a step again would make other nodes.
    Makes(Place),
}

pub fn updated(flow: &Flow<'_>, cycles: &Table<SlotId, Cycle>) -> Vec<Updated> {
    let semantics = flow.semantics;
    let mut chain_of = semantics.slots.map(|slot, it| match flow.attribute(slot) {
        attribute if attribute.ty.is_copy || it.sort == flow.syntax.start => None,
        attribute => match attribute.role {
            Role::Chain { other } => Some(other.min(it.attribute)),
            _ => None,
        },
    });
    for thread in &flow.threads {
        let chain = chain_of[thread.input];
        (chain_of[thread.start], chain_of[thread.end]) = (chain, chain);
    }
    let mut chains = BTreeMap::<AttributeId, Updated>::new();
    for equation in semantics.equations.values() {
        let (Some(chain), Body::Code(code)) = (chain_of[equation.target.slot], &equation.body)
        else {
            continue;
        };
        let code = &semantics.codes[*code];
        for read in code.reads().filter(|&it| chain_of[it.slot] == Some(chain) && code.takes(it)) {
            let new = || Updated { slots: Vec::new(), updates: Vec::new(), obstacle: None };
            chains.entry(chain).or_insert_with(new).updates.push((read.slot, equation.place));
        }
    }
    for (&id, chain) in &mut chains {
        let is_member = |slot: SlotId| chain_of[slot] == Some(id);
        chain.slots = chain_of.ids().filter(|&slot| is_member(slot)).collect();
        chain.obstacle = obstacle(flow, cycles, &chain.slots, &is_member);
    }
    chains.into_values().collect()
}

fn obstacle(
    flow: &Flow<'_>,
    cycles: &Table<SlotId, Cycle>,
    slots: &[SlotId],
    is_member: &dyn Fn(SlotId) -> bool,
) -> Option<Obstacle> {
    let semantics = flow.semantics;
    // A computed child is made once, whatever is computed again.
    let is_repeated = |slot| !matches!(flow.attribute(slot).role, Role::Computed(_));
    let needed = closure(&flow.reads, slots.to_vec(), is_repeated);
    let in_equation = |equation: &Equation| {
        let reader = || Obstacle::Reader(equation.target.slot, equation.place);
        if let Body::Copy(source) = equation.body {
            // Only the end of a list is copied out seldom enough.
            let is_end = flow.attribute(source.slot).role == Role::Hidden
                && flow.attribute(equation.target.slot).direction != Direction::Inherited
                || flow.syntax.productions[equation.production].sort == flow.syntax.start;
            return (is_member(source.slot) && !is_member(equation.target.slot) && !is_end)
                .then(reader);
        }
        let is_call = flow.attribute(equation.target.slot).parameters.is_some();
        let codes = semantics.codes_of(equation).into_iter();
        codes.flat_map(|code| &semantics.codes[code].mentions).find_map(|mention| {
            let is_reader = match &mention.kind {
                MentionKind::Read { occurrence, .. } => {
                    let count = flow.syntax.count(equation.production, occurrence.owner);
                    is_member(occurrence.slot) && (is_call || count != Count::One)
                }
                MentionKind::Remote { slots, .. } => slots.iter().any(|&slot| is_member(slot)),
                kind if kind.makes_nodes() && needed[equation.target.slot] => {
                    return Some(Obstacle::Makes(mention.place));
                }
                _ => false,
            };
            is_reader.then_some(Obstacle::Reader(equation.target.slot, mention.place))
        })
    };
    let template = || {
        let templates = semantics.printers.values().flat_map(|printer| &printer.templates);
        templates.flat_map(|it| it.members.values()).find_map(|member| match member.origin {
            crate::model::Origin::Slot(slot) if is_member(slot) => Some(member.place),
            _ => None,
        })
    };
    let any = |test: &dyn Fn(SlotId) -> bool| slots.iter().any(|&slot| test(slot));
    (any(&|slot| flow.attribute(slot).public).then_some(Obstacle::Public))
        .or_else(|| semantics.equations.values().find_map(in_equation))
        .or_else(|| template().map(Obstacle::Template))
        .or_else(|| any(&|slot| cycles[slot] != Cycle::Impossible).then_some(Obstacle::Cycle))
}

/// The reads of lent slots that take the value, because no other read of the instance owns it.
pub fn last_reads(
    flow: &Flow<'_>,
    modes: &Table<SlotId, Mode>,
) -> FxHashSet<(ProductionId, Occurrence)> {
    let semantics = flow.semantics;
    let mut owners = FxHashMap::<(ProductionId, Occurrence), usize>::default();
    for equation in semantics.equations.values() {
        let reads = match equation.body {
            // Each value in a thread is read by the next step or by the end, never by both.
            Body::ThreadStep(_) | Body::Gather(_) => continue,
            Body::Code(code) => {
                let code = &semantics.codes[code];
                code.reads().filter(|&read| code.takes(read)).collect()
            }
            _ => semantics.reads(equation),
        };
        let is_repeated =
            flow.syntax.count(equation.production, equation.target.owner) == Count::Many;
        for read in reads.into_iter().filter(|it| matches!(modes[it.slot], Mode::Lent(_))) {
            *owners.entry((equation.production, read)).or_default() += 1 + usize::from(is_repeated);
        }
    }
    // A value belongs to the production that it flows into. The one that defines it only looks.
    let flows_in = |read: Occurrence| match flow.attribute(read.slot).direction {
        Direction::Synthesized => read.owner != Owner::Parent,
        Direction::Inherited | Direction::Local(_) => read.owner == Owner::Parent,
    };
    let last = owners.into_iter().filter(|&((_, read), count)| count == 1 && flows_in(read));
    last.map(|(read, _)| read).collect()
}
