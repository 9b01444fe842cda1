//! The part of a grammar that decides whether a tangle is a real cycle.

use super::budget::{Budget, Spent};
use super::grammar::Grammar;
use super::graph::Graph;
use super::strong::Tangle;
use crate::ids::Table;
use crate::model::{Direction, Occurrence, ProductionId, SlotId, SortId};
use fixedbitset::FixedBitSet;
use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, Reversed};
use std::collections::BTreeSet;

/// All that a cycle within some merged_cycles can pass through.
#[derive(Default)]
pub struct Involved {
    pub slots: BTreeSet<SlotId>,
    /// The sorts of those slots.
    pub sorts: BTreeSet<SortId>,
    /// Productions, each with the index of a member.
    pub members: BTreeSet<(ProductionId, usize)>,
}

/// Finds what is [`Involved`] in merged_cycles.
pub struct Involvement<'a> {
    grammar: Grammar<'a>,
    merged: Table<ProductionId, Graph>,
}

impl<'a> Involvement<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        Self { grammar, merged: grammar.graphs.map(|_, graph| graph.merged(grammar.needs)) }
    }

    /// The slots of children in a tangle. Tangles that agree in them can share one search.
    pub fn child_slots(&self, tangle: &Tangle) -> BTreeSet<SlotId> {
        let graph = &self.grammar.graphs[tangle.production];
        let of_children = tangle.vertices.iter().filter(|&&it| graph.member_of(it).is_some());
        of_children.map(|&vertex| graph.direct[vertex].slot).collect()
    }

    pub fn of(&self, merged_cycles: &[&Tangle], budget: &mut Budget) -> Result<Involved, Spent> {
        let Grammar { syntax, semantics, graphs, .. } = self.grammar;
        let mut involved = Involved::default();
        let mut pending = BTreeSet::new();
        for Tangle { production, vertices } in merged_cycles {
            budget.spend(self.cost(*production))?;
            pending.extend(self.involve(*production, vertices, vertices, &mut involved));
        }
        while let Some(sort) = pending.pop_first() {
            involved.sorts.insert(sort);
            for &production in &syntax.sorts[sort].productions {
                budget.spend(self.cost(production))?;
                let [from, to] = [Direction::Synthesized, Direction::Inherited].map(|direction| {
                    semantics
                        .slots_of(sort, direction)
                        .filter(|slot| involved.slots.contains(slot))
                        .map(|slot| graphs[production].vertex(Occurrence::parent(slot)))
                        .collect::<Vec<_>>()
                });
                pending.extend(self.involve(production, &from, &to, &mut involved));
            }
        }
        Ok(involved)
    }

    fn cost(&self, production: ProductionId) -> usize {
        self.merged[production].node_count() + self.merged[production].edge_count()
    }

    /// Involves what lies on a path between two sets of vertices. Gives the sorts that gain a slot.
    fn involve(
        &self,
        production: ProductionId,
        from: &[NodeIndex],
        to: &[NodeIndex],
        involved: &mut Involved,
    ) -> Vec<SortId> {
        let (graph, merged) = (&self.grammar.graphs[production], &self.merged[production]);
        let unvisited = || FixedBitSet::with_capacity(merged.node_count());
        let mut forward = Dfs::from_parts(from.to_vec(), unvisited());
        while forward.next(merged).is_some() {}
        let mut backward = Dfs::from_parts(to.to_vec(), unvisited());
        while backward.next(Reversed(merged)).is_some() {}
        let (forward, backward) = (forward.discovered, backward.discovered);

        let mut between: Vec<_> = forward.intersection(&backward).map(NodeIndex::new).collect();
        // The merged graph takes the way from one element to the next as a single edge.
        for member in &graph.members {
            for thread in &member.threads {
                let [input, output] = [thread.input, thread.output]
                    .map(|slot| graph.vertex(Occurrence { owner: member.owner, slot }));
                if forward[input.index()] && backward[output.index()] {
                    between.extend([input, output]);
                }
            }
        }
        let mut grown = Vec::new();
        for vertex in between {
            let Some(member) = graph.member_of(vertex) else { continue };
            involved.members.insert((production, member));
            if involved.slots.insert(merged[vertex].slot) {
                grown.push(graph.members[member].sort);
            }
        }
        grown
    }
}
