//! Finds the slots whose instances may lie on a cycle at run time. Only those need watching.

use super::flow::Flow;
use super::plan::Cycle;
use crate::dependency::Class;
use crate::ids::{Id, Table};
use crate::model::{OnCycle, Role, SlotId, Survey};
use petgraph::graph::{DiGraph, NodeIndex};

/// A cycle of instances is a cycle of slots, and one that the circularity test did not rule out:
/// it has a remote read, or passes through a slot whose dependencies that test leaves aside.
pub fn cycles(flow: &Flow<'_>) -> Table<SlotId, Cycle> {
    let semantics = flow.semantics;
    let remote = remote_reads(flow);
    let components = components(flow, &remote);
    let mut component_of = semantics.slots.map(|_, _| 0);
    for (index, slots) in components.iter().enumerate() {
        slots.iter().for_each(|&slot| component_of[slot] = index);
    }
    let is_recursive = |slot: SlotId| {
        components[component_of[slot]].len() > 1
            || flow.reads[slot].contains(&slot)
            || remote.contains(&(slot, slot))
    };
    let is_unchecked = |slot: SlotId| {
        let attribute = flow.attribute(slot);
        attribute.parameters.is_some() && is_recursive(slot)
            || attribute.on_cycle != OnCycle::Report
            || matches!(attribute.role, Role::Computed(_))
            || flow.dependencies.class == Class::Undecided
    };
    let mut is_open: Vec<_> =
        components.iter().map(|slots| slots.iter().any(|&slot| is_unchecked(slot))).collect();
    for &(reader, read) in &remote {
        is_open[component_of[reader]] |= component_of[reader] == component_of[read];
    }
    let is_declared = |slot: &SlotId| flow.attribute(*slot).on_cycle != OnCycle::Report;
    let is_declared: Vec<_> = components.iter().map(|it| it.iter().any(is_declared)).collect();
    component_of.map(|_, &component| match is_open[component] {
        false => Cycle::Impossible,
        true if is_declared[component] => Cycle::Declared,
        true => Cycle::Reported,
    })
}

/// Each slot with one that it reads in some other way than as an occurrence.
fn remote_reads(flow: &Flow<'_>) -> Vec<(SlotId, SlotId)> {
    let semantics = flow.semantics;
    let remote = semantics.equations.values().flat_map(|equation| {
        let codes = semantics.codes_of(equation).into_iter();
        codes
            .map(|code| &semantics.codes[code])
            .flat_map(|code| {
                let printed = code.printers().flat_map(|it| semantics.printers[it].reads());
                code.remote_reads().chain(printed)
            })
            .map(|read| (equation.target.slot, read))
    });
    let rules: Vec<_> =
        semantics.slots.ids().filter(|&slot| flow.attribute(slot).role == Role::Rule).collect();
    let rewriters = semantics
        .equations
        .values()
        .filter(|it| semantics.codes_of(it).iter().any(|&code| semantics.codes[code].rewrites()));
    remote
        .chain(rewriters.flat_map(|it| rules.iter().map(|&rule| (it.target.slot, rule))))
        .chain(semantics.surveys.iter().flat_map(Survey::reads))
        .collect()
}

/// The most remote reads of `early` slots that lie on one path from each slot, outside its cycles.
/// So a slot needs nothing on a higher level, and can be planned as if the lower ones were given.
pub fn levels(flow: &Flow<'_>) -> Table<SlotId, usize> {
    let mut levels = flow.reads.map(|_, _| 0);
    if !flow.semantics.attributes.values().any(|it| it.early) {
        return levels;
    }
    // A thread is evaluated as a whole.
    let ends = flow.threads.iter().map(|thread| (thread.output, thread.end));
    let others: Vec<_> = remote_reads(flow).into_iter().chain(ends).collect();
    let mut steps = flow.reads.map(|_, reads| Vec::from_iter(reads.iter().map(|&it| (it, 0))));
    for &(reader, read) in &others {
        steps[reader].push((read, usize::from(flow.attribute(read).early)));
    }
    let mut is_done = flow.reads.map(|_, _| false);
    for slots in components(flow, &others) {
        let leaving = slots.iter().flat_map(|&slot| &steps[slot]).filter(|it| is_done[it.0]);
        let level = leaving.map(|&(read, step)| levels[read] + step).max().unwrap_or(0);
        slots.into_iter().for_each(|slot| (levels[slot], is_done[slot]) = (level, true));
    }
    levels
}

/// The groups of slots that need each other, through direct reads and these `others`. Each comes
/// after those that it needs.
pub fn components(flow: &Flow<'_>, others: &[(SlotId, SlotId)]) -> Vec<Vec<SlotId>> {
    let mut graph = DiGraph::<(), ()>::new();
    flow.reads.ids().for_each(|_| _ = graph.add_node(()));
    let direct =
        flow.reads.iter().flat_map(|(slot, reads)| reads.iter().map(move |&read| (slot, read)));
    let edges = direct.chain(others.iter().copied());
    graph.extend_with_edges(
        edges.map(|(from, to)| (NodeIndex::new(from.index()), NodeIndex::new(to.index()))),
    );
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    components
        .map(|it| it.into_iter().map(|vertex| SlotId::new(vertex.index())).collect())
        .collect()
}
