//! The test for strong non-circularity, which merges the needs of all trees of a sort.

use super::graph::{Graph, ProductionGraph};
use crate::ids::Table;
use crate::model::{Direction, Occurrence, ProductionId, Semantics, SlotId, SortId, Syntax};
use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;

/// A strongly connected component of a production's merged graph that has a cycle.
#[derive(Debug)]
pub struct Tangle {
    pub production: ProductionId,
    /// Sorted.
    pub vertices: Vec<NodeIndex>,
}

/// The least merged relation, and the tangles under it in the order of their productions.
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
    let mut cycles: Table<ProductionId, Vec<Vec<NodeIndex>>> = graphs.map(|_, _| Vec::new());
    let mut pending: BTreeSet<usize> = (0..order.len()).collect();
    let mut next = 0;
    // Whole sweeps let the productions of a sort pool their news before its users run again.
    while let Some(&rank) = pending.range(next..).next().or(pending.first()) {
        pending.remove(&rank);
        next = rank + 1;
        let production = order[rank];
        let (graph, sort) = (&graphs[production], syntax.productions[production].sort);
        let merged = graph.merged(&needs);
        let mut components = kosaraju_scc(&merged);
        let reached = reached_inherited(&merged, &components, graph.inherited());
        let mut grew = false;
        for slot in semantics.slots_of(sort, Direction::Synthesized) {
            for index in reached[graph.vertex(Occurrence::parent(slot)).index()].ones() {
                let needed = merged[NodeIndex::new(index)].slot;
                if let Err(position) = needs[slot].binary_search(&needed) {
                    needs[slot].insert(position, needed);
                    grew = true;
                }
            }
        }
        if grew {
            pending.extend(&users[sort]);
        }
        components.retain(|it| it.len() > 1 || merged.contains_edge(it[0], it[0]));
        cycles[production] = components;
    }

    let mut tangles = Vec::new();
    for production in cycles.ids() {
        for mut vertices in std::mem::take(&mut cycles[production]) {
            vertices.sort();
            tangles.push(Tangle { production, vertices });
        }
    }
    (needs, tangles)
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

/// For each vertex, which of the first `inherited` vertices it reaches. A component comes after
/// those that it needs.
fn reached_inherited(
    graph: &Graph,
    components: &[Vec<NodeIndex>],
    inherited: usize,
) -> Vec<FixedBitSet> {
    let mut reached = vec![FixedBitSet::new(); graph.node_count()];
    for component in components {
        let mut set = FixedBitSet::with_capacity(inherited);
        for &vertex in component {
            if vertex.index() < inherited {
                set.insert(vertex.index());
            }
            graph.neighbors(vertex).for_each(|needed| set.union_with(&reached[needed.index()]));
        }
        for vertex in &component[1..] {
            reached[vertex.index()] = set.clone();
        }
        reached[component[0].index()] = set;
    }
    reached
}
