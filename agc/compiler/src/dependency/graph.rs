//! The dependency graph of one production.

use crate::ids::Table;
use crate::model::{
    Count, Direction, EquationId, Occurrence, OnCycle, Owner, ProductionId, Role, Semantics,
    SlotId, SortId, Syntax, Thread,
};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// An edge leads from an occurrence to one that it needs.
pub type Graph = DiGraph<Occurrence, Reason>;

/// Why one occurrence needs another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Its equation reads the other.
    Equation(EquationId),
    /// Equations within the child that owns both lead from one to the other.
    Subtree,
}

/// An occurrence that an equation needs through the quotation that its production forwards to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shortcut {
    pub equation: EquationId,
    pub read: Occurrence,
}

/// A child that holds nodes, or a computed child.
#[derive(Debug)]
pub struct Member {
    pub owner: Owner,
    pub sort: SortId,
    pub count: Count,
    pub threads: Vec<Thread>,
    /// Its inherited slots, sorted, each with the index of its vertex.
    inputs: Vec<(SlotId, usize)>,
}

impl Member {
    /// Whether an example may leave it out. A computed child is no part of the input.
    pub fn may_be_empty(&self) -> bool {
        self.count != Count::One || matches!(self.owner, Owner::Computed(..))
    }
}

/// The occurrences of a production, and what their equations read.
#[derive(Debug)]
pub struct ProductionGraph {
    /// The edges of the production's own equations. The parent's inherited attributes are the
    /// first vertices.
    pub direct: Graph,
    /// The children from left to right, then the computed ones.
    pub members: Vec<Member>,
    vertices: FxHashMap<Occurrence, NodeIndex>,
    inherited: usize,
    /// The synthesized occurrences of members, each with the index of its member.
    results: Vec<(NodeIndex, usize)>,
}

impl ProductionGraph {
    /// The `shortcuts`, if any, take the place of the synthesized attributes of its forward.
    pub fn new(
        syntax: &Syntax,
        semantics: &Semantics,
        production: ProductionId,
        shortcuts: Option<&[Shortcut]>,
    ) -> Self {
        let forward = semantics.forwards[production].as_ref().filter(|_| shortcuts.is_some());
        let is_replaced = |it: &Occurrence| {
            forward.is_some_and(|forward| it.owner == semantics.computed_owner(forward.local))
                && semantics.attribute(it.slot).direction == Direction::Synthesized
        };
        let mut graph = Self {
            direct: Graph::new(),
            members: members(syntax, semantics, production),
            vertices: FxHashMap::default(),
            inherited: 0,
            results: Vec::new(),
        };
        let parent = syntax.productions[production].sort;
        for slot in semantics.slots_of(parent, Direction::Inherited) {
            graph.add(Occurrence::parent(slot));
            graph.inherited += 1;
        }
        // A grammar with other mistakes may lack the equations that would add these.
        for slot in semantics.slots_of(parent, Direction::Synthesized) {
            graph.add(Occurrence::parent(slot));
        }
        for index in 0..graph.members.len() {
            let Member { owner, sort, .. } = graph.members[index];
            for slot in semantics.slots_of(sort, Direction::Inherited) {
                let vertex = graph.add(Occurrence { owner, slot });
                graph.members[index].inputs.push((slot, vertex.index()));
            }
            graph.members[index].inputs.sort();
            for slot in semantics.slots_of(sort, Direction::Synthesized) {
                let vertex = graph.add(Occurrence { owner, slot });
                graph.results.push((vertex, index));
            }
        }
        for (id, equation) in semantics.equations_of(production) {
            let target = graph.add(equation.target);
            if is_cut(semantics, equation.target.slot) {
                continue;
            }
            let mut reads = semantics.reads(equation);
            reads.retain(|it| !is_replaced(it));
            let own = shortcuts.into_iter().flatten().filter(|it| it.equation == id);
            reads.extend(own.map(|it| it.read));
            reads.sort();
            reads.dedup();
            for read in reads {
                let read = graph.add(read);
                graph.direct.add_edge(target, read, Reason::Equation(id));
            }
        }
        graph
    }

    fn add(&mut self, occurrence: Occurrence) -> NodeIndex {
        *self.vertices.entry(occurrence).or_insert_with(|| self.direct.add_node(occurrence))
    }

    pub fn vertex(&self, occurrence: Occurrence) -> NodeIndex {
        self.vertices[&occurrence]
    }

    /// The index of the member that owns `vertex`, unless the parent does.
    pub fn member_of(&self, vertex: NodeIndex) -> Option<usize> {
        let owner = self.direct[vertex].owner;
        self.members.iter().position(|member| member.owner == owner)
    }

    /// How many inherited attributes the parent has.
    pub fn inherited(&self) -> usize {
        self.inherited
    }

    /// The direct edges, and those that the relation `needs` gives each member.
    pub fn merged(&self, needs: &Table<SlotId, Vec<SlotId>>) -> Graph {
        let mut graph = self.direct.clone();
        for (vertex, needed) in self.subtree_edges(needs) {
            for to in needed {
                graph.add_edge(vertex, NodeIndex::new(to), Reason::Subtree);
            }
        }
        graph
    }

    /// The [`merged`](Self::merged) graph as lists of vertex indices, which are quicker to build.
    pub fn successors(&self, needs: &Table<SlotId, Vec<SlotId>>) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.direct.node_count()];
        for (vertex, needed) in self.subtree_edges(needs) {
            successors[vertex.index()] = needed;
        }
        for edge in self.direct.raw_edges() {
            successors[edge.source().index()].push(edge.target().index());
        }
        successors
    }

    fn subtree_edges(
        &self,
        needs: &Table<SlotId, Vec<SlotId>>,
    ) -> impl Iterator<Item = (NodeIndex, Vec<usize>)> {
        self.results.iter().map(|&(vertex, member)| {
            let Member { threads, inputs, .. } = &self.members[member];
            let slots = threaded_needs(needs, threads, self.direct[vertex].slot);
            let (mut needed, mut rest) = (Vec::with_capacity(slots.len()), inputs.as_slice());
            // Both are sorted by slot.
            for slot in slots {
                while let [(input, index), later @ ..] = rest {
                    rest = later;
                    if *input == slot {
                        needed.push(*index);
                        break;
                    }
                }
            }
            (vertex, needed)
        })
    }
}

fn members(syntax: &Syntax, semantics: &Semantics, id: ProductionId) -> Vec<Member> {
    let production = &syntax.productions[id];
    let children = production.node_children().map(|(child, sort)| {
        let owner = Owner::Child(child);
        let threads = threads_through(semantics, id, owner);
        Member { owner, sort, count: production.children[child].count, threads, inputs: Vec::new() }
    });
    let computed = semantics.computed[id].iter().map(|&local| {
        let Role::Computed(sort) = semantics.attribute(local).role else {
            unreachable!("the model lists only computed children here")
        };
        let owner = semantics.computed_owner(local);
        let (count, threads) = (syntax.count(id, owner), threads_through(semantics, id, owner));
        Member { owner, sort, count, threads, inputs: Vec::new() }
    });
    children.chain(computed).collect()
}

/// Whether a cycle through `slot` is legal, or can only be told at run time.
fn is_cut(semantics: &Semantics, slot: SlotId) -> bool {
    let attribute = semantics.attribute(slot);
    attribute.parameters.is_some() || matches!(attribute.on_cycle, OnCycle::Iterate(_))
}

/// The chains that pass through the nodes of `owner`.
pub fn threads_through(
    semantics: &Semantics,
    production: ProductionId,
    owner: Owner,
) -> Vec<Thread> {
    let threads = semantics.threads(production);
    threads.filter(|it| it.owner == owner && !is_cut(semantics, it.input)).collect()
}

/// What `slot` needs in a list with these threads, sorted. A thread's output needs its input,
/// and whatever needs an element's input needs what the previous element's output needs.
pub fn threaded_needs(
    needs: &Table<SlotId, Vec<SlotId>>,
    threads: &[Thread],
    slot: SlotId,
) -> Vec<SlotId> {
    let mut found = needs[slot].clone();
    if threads.is_empty() {
        return found;
    }
    found.extend(threads.iter().filter(|it| it.output == slot).map(|it| it.input));
    let mut unused = threads.to_vec();
    while let Some(index) = unused.iter().position(|it| found.contains(&it.input)) {
        found.extend(&needs[unused.swap_remove(index).output]);
    }
    found.sort();
    found.dedup();
    found
}
