//! Paths through the graph of one node, and the equations along a cycle in a tree.

use super::dependencies::Need;
use super::graph::{ProductionGraph, Reason};
use super::strong::Tangle;
use super::trees::{Shape, TreeId, Trees};
use crate::model::{EquationId, Occurrence, ProductionId, SlotId};
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

/// A cycle can be exponentially longer than its grammar, so only this many steps are followed.
const MOST_STEPS: usize = 60;

#[derive(Clone, Copy)]
pub struct Edge {
    from: NodeIndex,
    to: NodeIndex,
    reason: Reason,
}

/// A production's graph, with the relations of particular subtrees.
pub struct Instance<'a> {
    trees: &'a Trees<'a>,
    graph: &'a ProductionGraph,
    members: &'a [TreeId],
    /// How much work it has done.
    pub steps: usize,
}

impl<'a> Instance<'a> {
    pub fn new(trees: &'a Trees<'a>, production: ProductionId, members: &'a [TreeId]) -> Self {
        Self { trees, graph: &trees.grammar.graphs[production], members, steps: 0 }
    }

    fn edges(&mut self, from: NodeIndex) -> Vec<Edge> {
        let mut edges = Vec::new();
        if let Some(member) = self.graph.member_of(from) {
            if self.members[member] == self.trees.empty {
                return edges;
            }
            let Occurrence { owner, slot } = self.graph.direct[from];
            let relation = &self.trees[self.members[member]].relation;
            let row = relation[relation.partition_point(|it| it.0 < slot)..].iter();
            edges.extend(row.take_while(|it| it.0 == slot).map(|&(_, slot)| {
                let to = self.graph.vertex(Occurrence { owner, slot });
                Edge { from, to, reason: Reason::Subtree }
            }));
        }
        let direct = self.graph.direct.edges(from);
        edges.extend(direct.map(|it| Edge { from, to: it.target(), reason: *it.weight() }));
        self.steps += 8 + 2 * edges.len();
        edges
    }

    /// Breadth-first search: the last edge of a shortest path to each vertex that `start` needs.
    fn explore(&mut self, start: NodeIndex) -> Vec<Edge> {
        let mut seen = vec![false; self.graph.direct.node_count()];
        let mut found: Vec<Edge> = Vec::new();
        let (mut from, mut next) = (Some(start), 0);
        while let Some(vertex) = from {
            let edges = self.edges(vertex).into_iter();
            found.extend(edges.filter(|it| !std::mem::replace(&mut seen[it.to.index()], true)));
            from = found.get(next).map(|edge| edge.to);
            next += 1;
        }
        found
    }

    /// The vertices that `start` needs.
    pub fn reach(&mut self, start: NodeIndex) -> Vec<NodeIndex> {
        self.explore(start).into_iter().map(|edge| edge.to).collect()
    }

    /// A shortest path of at least one edge.
    fn path(&mut self, from: NodeIndex, to: NodeIndex) -> Option<Vec<Edge>> {
        let found = self.explore(from);
        let mut path = vec![*found.iter().find(|edge| edge.to == to)?];
        let arrivals: FxHashMap<_, _> = found.into_iter().map(|edge| (edge.to, edge)).collect();
        while let Some(first) = path.last().filter(|edge| edge.from != from) {
            path.push(arrivals[&first.from]);
        }
        path.reverse();
        Some(path)
    }

    /// A cycle through one of `vertices`.
    pub fn cycle(&mut self, vertices: &[NodeIndex]) -> Option<Vec<Edge>> {
        vertices.iter().find_map(|&vertex| self.path(vertex, vertex))
    }
}

/// An equation, and the occurrence that it needs next along a cycle.
#[derive(Clone, Copy)]
pub struct Step {
    pub equation: EquationId,
    pub read: Occurrence,
}

/// The equations along a cycle, from one that the user wrote in its topmost production.
pub struct Trace {
    pub steps: Vec<Step>,
    pub is_complete: bool,
    /// The edges of the steps, and those through the subtrees that hold them.
    pub edges: Vec<Need>,
}

enum Task {
    Step(Step),
    /// To follow a need of a member, with this index, of a production.
    Descend {
        production: ProductionId,
        member: usize,
        tree: TreeId,
        need: (SlotId, SlotId),
    },
}

/// Follows the cycle that `node` has within `tangle`.
pub fn follow(trees: &Trees, node: TreeId, tangle: &Tangle) -> Trace {
    let equations = &trees.grammar.semantics.equations;
    let (production, members) = trees.open(node);
    let cycle = Instance::new(trees, production, members).cycle(&tangle.vertices);
    let mut cycle = cycle.expect("the search found a cycle here");
    let first = (0..cycle.len()).filter_map(|index| match cycle[index].reason {
        Reason::Equation(id) => Some((equations[id].filled, equations[id].place, index)),
        Reason::Subtree => None,
    });
    let first = first.min().map_or(0, |(.., index)| index);
    cycle.rotate_left(first);

    let edge = |task: &Task| match *task {
        Task::Step(Step { equation, read }) => Need {
            production: equations[equation].production,
            reader: equations[equation].target,
            read,
        },
        Task::Descend { production, member, need, .. } => {
            let owner = trees.grammar.graphs[production].members[member].owner;
            let [reader, read] = [need.0, need.1].map(|slot| Occurrence { owner, slot });
            Need { production, reader, read }
        }
    };
    let (mut steps, mut edges) = (Vec::new(), Vec::new());
    let mut pending: Vec<_> = tasks(trees, node, cycle).collect();
    while steps.len() < MOST_STEPS {
        match pending.pop().inspect(|task| edges.push(edge(task))) {
            None => break,
            Some(Task::Step(step)) => steps.push(step),
            Some(Task::Descend { production, member, tree, need }) => {
                descend(trees, production, member, tree, need, &mut pending);
            }
        }
    }
    edges.extend(pending.iter().map(edge));
    Trace { steps, is_complete: pending.is_empty(), edges }
}

/// The tasks for a path in the graph of `node`, last first.
fn tasks(trees: &Trees, node: TreeId, path: Vec<Edge>) -> impl Iterator<Item = Task> {
    let (production, members) = trees.open(node);
    let graph = &trees.grammar.graphs[production];
    path.into_iter().rev().map(move |Edge { from, to, reason }| match reason {
        Reason::Equation(equation) => Task::Step(Step { equation, read: graph.direct[to] }),
        Reason::Subtree => {
            let member = graph.member_of(from).expect("only members have subtrees");
            let need = (graph.direct[from].slot, graph.direct[to].slot);
            Task::Descend { production, member, tree: members[member], need }
        }
    })
}

/// Pushes the tasks that show why `tree` has a need.
fn descend(
    trees: &Trees,
    production: ProductionId,
    member: usize,
    tree: TreeId,
    need: (SlotId, SlotId),
    pending: &mut Vec<Task>,
) {
    let Shape::Append { front, last } = trees[tree].shape else {
        let (production, members) = trees.open(tree);
        let graph = &trees.grammar.graphs[production];
        let [from, to] = [need.0, need.1].map(|slot| graph.vertex(Occurrence::parent(slot)));
        let path = Instance::new(trees, production, members).path(from, to);
        pending.extend(tasks(trees, tree, path.expect("a relation comes from paths")));
        return;
    };
    let has = |tree: TreeId, need| trees[tree].relation.binary_search(&need).is_ok();
    let within = |tree, need| Task::Descend { production, member, tree, need };
    if let Some(part) = [last, front].into_iter().find(|&part| has(part, need)) {
        pending.push(within(part, need));
        return;
    }
    // With no such thread, this is a thread's own need of its input, which takes no equation.
    for thread in &trees.grammar.graphs[production].members[member].threads {
        let (later, earlier) = ((need.0, thread.input), (thread.output, need.1));
        if has(last, later) && has(front, earlier) {
            let input = thread.on_elements(thread.input);
            let mut equations = trees.grammar.semantics.equations_of(production);
            let (equation, _) =
                equations.find(|(_, it)| it.target == input).expect("it is defined");
            let step = Step { equation, read: thread.on_elements(thread.output) };
            pending.extend([within(front, earlier), Task::Step(step), within(last, later)]);
            return;
        }
    }
}
