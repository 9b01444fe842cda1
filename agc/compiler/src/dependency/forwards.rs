//! What flows through the quotations that productions forward to.
//!
//! A moved child takes its inherited attributes from equations inside the quotation, and the parent
//! its synthesized ones. So the graphs of the quoted productions are put together, and each path
//! between two occurrences of the forwarding production becomes an edge of that.

use super::graph::{ProductionGraph, Shortcut};
use crate::ids::Table;
use crate::model::{
    Body, ChildId, Count, Direction, Forward, Meaning, Occurrence, Owner, ProductionId, Semantics,
    SlotId, SortId,
};
use crate::quote::Term;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};
use rustc_hash::FxHashMap;

/// What is known of the grammar so far.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    pub semantics: &'a Semantics,
    pub graphs: &'a Table<ProductionId, ProductionGraph>,
    pub needs: &'a Table<SlotId, Vec<SlotId>>,
}

/// A node of a quotation, or a list or option in it as a whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// The root of the forward, or a moved child, as the forwarding production sees it.
    Outer(Owner),
    /// A member of the production at the node with this number.
    Inner(usize, Owner),
}

/// The graph of a quotation.
struct Assembly<'a> {
    known: Known<'a>,
    forward: &'a Forward,
    graph: DiGraph<(Part, SlotId), ()>,
    vertices: FxHashMap<(Part, SlotId), NodeIndex>,
    nodes: usize,
}

/// The edges that `production` gets where it forwards to `term`, sorted.
pub fn shortcuts(known: Known<'_>, production: ProductionId, term: &Term) -> Vec<Shortcut> {
    let semantics = known.semantics;
    let forward = semantics.forwards[production].as_ref().expect("it has a quotation");
    let (graph, vertices) = Default::default();
    let mut assembly = Assembly { known, forward, graph, vertices, nodes: 0 };
    let (root, sort) =
        (semantics.computed_owner(forward.local), semantics.slots[forward.local].sort);
    let top = assembly.add(term, sort);
    assembly.join(Part::Outer(root), top, sort);
    let mut shortcuts = Vec::new();
    for (equation, it) in semantics.equations_of(production) {
        let is_result = |it: &Occurrence| {
            it.owner == root && semantics.attribute(it.slot).direction == Direction::Synthesized
        };
        let starts = match it.body {
            Body::Moved(_) => vec![it.target],
            _ => semantics.reads(it).into_iter().filter(is_result).collect(),
        };
        let reads = starts.into_iter().flat_map(|start| assembly.reached(start));
        shortcuts.extend(reads.map(|read| Shortcut { equation, read }));
    }
    shortcuts.sort();
    shortcuts.dedup();
    shortcuts
}

impl Assembly<'_> {
    /// Adds a node of this `sort`, and all below it.
    fn add(&mut self, term: &Term, sort: SortId) -> Part {
        let number = self.nodes;
        self.nodes += 1;
        let part = |owner| Part::Inner(number, owner);
        let Term::Node(production, children) = term else {
            if let Some(child) = self.moved(term) {
                return Part::Outer(Owner::Child(child));
            }
            self.any_tree(part(Owner::Parent), sort);
            return part(Owner::Parent);
        };
        let graph = &self.known.graphs[*production];
        for edge in graph.direct.raw_edges() {
            let [from, to] = [edge.source(), edge.target()].map(|it| graph.direct[it]);
            self.need((part(from.owner), from.slot), (part(to.owner), to.slot));
        }
        for member in &graph.members {
            let Owner::Child(child) = member.owner else {
                self.any_tree(part(member.owner), member.sort);
                continue;
            };
            let mut earlier: Vec<Part> = Vec::new();
            for term in &children[child] {
                let element = self.add(term, member.sort);
                self.join(part(member.owner), element, member.sort);
                let is_run = matches!(term, Term::Variable(it) if it.count == Count::Many);
                for thread in &member.threads {
                    let input = (element, thread.input);
                    earlier.iter().for_each(|&it| self.need(input, (it, thread.output)));
                }
                // A run may be empty, and so hides nothing before it.
                earlier.retain(|_| is_run);
                earlier.push(element);
            }
        }
        part(Owner::Parent)
    }

    fn moved(&self, term: &Term) -> Option<ChildId> {
        let Term::Variable(hole) = term else { return None };
        let Meaning::Child(child, ..) = hole.meaning else { return None };
        self.forward.moved.contains(&child).then_some(child)
    }

    /// Makes `below` one of the nodes that `above` stands for.
    fn join(&mut self, above: Part, below: Part, sort: SortId) {
        for slot in self.known.semantics.slots_of(sort, Direction::Synthesized) {
            self.need((above, slot), (below, slot));
        }
        for slot in self.known.semantics.slots_of(sort, Direction::Inherited) {
            self.need((below, slot), (above, slot));
        }
    }

    fn any_tree(&mut self, part: Part, sort: SortId) {
        for slot in self.known.semantics.slots_of(sort, Direction::Synthesized) {
            for &needed in &self.known.needs[slot] {
                self.need((part, slot), (part, needed));
            }
        }
    }

    fn need(&mut self, from: (Part, SlotId), to: (Part, SlotId)) {
        let [from, to] = [from, to]
            .map(|it| *self.vertices.entry(it).or_insert_with(|| self.graph.add_node(it)));
        self.graph.add_edge(from, to, ());
    }

    /// The occurrences of the forwarding production that `start` needs through the quotation. A
    /// path ends at the first, since that production's own graph goes on from there.
    fn reached(&self, start: Occurrence) -> Vec<Occurrence> {
        let Some(&first) = self.vertices.get(&(Part::Outer(start.owner), start.slot)) else {
            return Vec::new();
        };
        let outer = |vertex: NodeIndex| match self.graph[vertex] {
            (Part::Outer(owner), slot) if vertex != first => Some(Occurrence { owner, slot }),
            _ => None,
        };
        let inner = EdgeFiltered::from_fn(&self.graph, |edge| outer(edge.source()).is_none());
        Dfs::new(&inner, first).iter(&inner).filter_map(outer).collect()
    }
}
