//! The test for strong non-circularity, which merges the needs of all trees of a sort.

use super::graph::ProductionGraph;
use crate::ids::Table;
use crate::model::{Direction, Occurrence, ProductionId, Semantics, SlotId, SortId, Syntax};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;

const BITS: usize = u128::BITS as usize;

/// A strongly connected component of a production's merged graph that has a cycle.
#[derive(Debug)]
pub struct Tangle {
    pub production: ProductionId,
    /// Sorted.
    pub vertices: Vec<NodeIndex>,
}

/// The least merged relation, and the merged_cycles under it in the order of their productions.
pub fn test(
    syntax: &Syntax,
    semantics: &Semantics,
    graphs: &Table<ProductionId, ProductionGraph>,
) -> (Table<SlotId, Vec<SlotId>>, Vec<Tangle>) {
    let order = children_first(syntax, graphs);
    let mut users: Table<SortId, Vec<usize>> = syntax.sorts.map(|_, _| Vec::new());
    for (rank, &production) in order.iter().enumerate() {
        graphs[production].members.iter().for_each(|member| users[member.sort].push(rank));
    }

    let mut needs: Table<SlotId, Vec<SlotId>> = semantics.slots.map(|_, _| Vec::new());
    let mut pending: BTreeSet<usize> = (0..order.len()).collect();
    let mut next = 0;
    // Whole sweeps let the productions of a sort pool their news before its users run again.
    while let Some(&rank) = pending.range(next..).next().or(pending.first()) {
        pending.remove(&rank);
        next = rank + 1;
        let production = order[rank];
        let (graph, sort) = (&graphs[production], syntax.productions[production].sort);
        let reached = reached_inherited(&graph.successors(&needs), graph.inherited());
        let mut grew = false;
        for slot in semantics.slots_of(sort, Direction::Synthesized) {
            let vertex = graph.vertex(Occurrence::parent(slot)).index();
            let has = |&index: &usize| reached[index / BITS][vertex] >> (index % BITS) & 1 == 1;
            for index in (0..graph.inherited()).filter(has) {
                let needed = graph.direct[NodeIndex::new(index)].slot;
                if let Err(position) = needs[slot].binary_search(&needed) {
                    needs[slot].insert(position, needed);
                    grew = true;
                }
            }
        }
        if grew {
            pending.extend(&users[sort]);
        }
    }

    let merged_cycles = graphs.iter().flat_map(|(id, graph)| tangles(id, graph, &needs)).collect();
    (needs, merged_cycles)
}

pub fn tangles(
    production: ProductionId,
    graph: &ProductionGraph,
    needs: &Table<SlotId, Vec<SlotId>>,
) -> Vec<Tangle> {
    let merged = graph.merged(needs);
    let components = kosaraju_scc(&merged).into_iter();
    let cycles = components.filter(|it| it.len() > 1 || merged.contains_edge(it[0], it[0]));
    let tangle = |mut vertices: Vec<_>| {
        vertices.sort();
        Tangle { production, vertices }
    };
    cycles.map(tangle).collect()
}

/// The productions, with those of a child's sort before the parent's where recursion allows.
fn children_first(
    syntax: &Syntax,
    graphs: &Table<ProductionId, ProductionGraph>,
) -> Vec<ProductionId> {
    let mut sorts = DiGraph::<SortId, ()>::new();
    let vertices = syntax.sorts.map(|sort, _| sorts.add_node(sort));
    for (id, production) in syntax.productions.iter() {
        for member in &graphs[id].members {
            sorts.add_edge(vertices[production.sort], vertices[member.sort], ());
        }
    }
    let order = kosaraju_scc(&sorts).into_iter().flatten();
    order.flat_map(|vertex| &syntax.sorts[sorts[vertex]].productions).copied().collect()
}

/// For each [`BITS`] of the first `inherited` vertices, the set of them that each vertex reaches.
///
/// This is the inner loop of the test. Plain slices and words keep it quick in a debug build.
fn reached_inherited(successors: &[Vec<usize>], inherited: usize) -> Vec<Vec<u128>> {
    let (order, has_cycle) = postorder(successors);
    let reached = (0..inherited).step_by(BITS).map(|first| {
        let mut sets = vec![0; successors.len()];
        (first..inherited.min(first + BITS)).for_each(|it| sets[it] = 1 << (it - first));
        loop {
            let (sets, mut grew) = (sets.as_mut_slice(), false);
            for &vertex in &order {
                let mut set = sets[vertex];
                for &needed in &successors[vertex] {
                    set |= sets[needed];
                }
                grew |= std::mem::replace(&mut sets[vertex], set) != set;
            }
            if !(grew && has_cycle) {
                break;
            }
        }
        sets
    });
    reached.collect()
}

/// The vertices, each after those that it needs except around a cycle, and whether there is one.
fn postorder(successors: &[Vec<usize>]) -> (Vec<usize>, bool) {
    #[derive(Clone, Copy)]
    enum State {
        New,
        Open,
        Done,
    }
    let states = &mut vec![State::New; successors.len()][..];
    let (mut order, mut has_cycle) = (Vec::new(), false);
    let all: Vec<_> = (0..successors.len()).collect();
    let mut stack = vec![(None, all.iter())];
    'descend: while let Some((vertex, rest)) = stack.last_mut() {
        for &next in rest {
            match states[next] {
                State::Done => {}
                State::Open => has_cycle = true,
                State::New => {
                    states[next] = State::Open;
                    stack.push((Some(next), successors[next].iter()));
                    continue 'descend;
                }
            }
        }
        if let Some(vertex) = *vertex {
            states[vertex] = State::Done;
            order.push(vertex);
        }
        stack.pop();
    }
    (order, has_cycle)
}
