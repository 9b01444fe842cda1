//! Chooses how each visit gets from node to node.

use super::flow::{Flow, closure};
use super::plan::{Argument, Body, Call, Mode, Pass, Passing, Step, Traversal, Visit, VisitId};
use crate::ids::Table;
use crate::model::{self, Count, Occurrence, Owner, Piece, ProductionId, Role, SlotId};
use petgraph::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Reversed, Walker};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// Which visit calls which.
type Graph = DiGraphMap<VisitId, (), FxBuildHasher>;
type Visits = Table<VisitId, Visit>;

/// Where the value of an input comes from, at all the nodes that a visit sees.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// It is this one value of the root's production.
    Root(Occurrence),
    Varies,
}

pub fn choose(flow: &Flow<'_>, pass: &Pass, ids: &[VisitId], visits: &mut Visits) {
    let edges = ids.iter().flat_map(|&id| calls(&visits[id]).map(move |call| (id, call.visit)));
    let graph: Graph = edges.collect();
    let varying = OnceCell::new();
    for component in kosaraju_scc(&graph) {
        let traversal = match component[..] {
            [id] if !graph.contains_edge(id, id) => Traversal::Flat,
            // What a pass keeps may be read by the nodes that a sweep would visit early.
            [id] if !pass.keeps && can_sweep(flow, id, &graph, visits) && {
                let varying = varying.get_or_init(|| varying_inputs(pass.visit, &graph, visits));
                visits[id].inputs.iter().all(|input| !varying.contains(&(id, input.slot)))
            } =>
            {
                Traversal::Sweep
            }
            [id] if visits[id].bodies.iter().all(|body| is_linear(flow, id, body)) => {
                Traversal::Linear
            }
            _ => Traversal::Recursive,
        };
        component.into_iter().for_each(|id| visits[id].traversal = traversal);
    }
}

/// Conditions on demand are handed nothing by their parents, and may be checked in any order. So
/// one loop over each sort finds them all, unless some are in a computed child.
pub fn swept_conditions(flow: &Flow<'_>, modes: &Table<SlotId, Mode>) -> Option<Vec<SlotId>> {
    let semantics = flow.semantics;
    semantics.conditions.filter(|&slot| modes[slot].is_demanded())?;
    // A lent chain needs its readers from left to right.
    if modes.values().any(|mode| matches!(mode, Mode::Lent(_))) {
        return None;
    }
    let mut slots = BTreeSet::new();
    for equation in semantics.equations.values() {
        let slot = equation.target.slot;
        if flow.attribute(slot).role != Role::Conditions {
            continue;
        }
        let model::Body::Gather(pieces) = &equation.body else { return None };
        for piece in pieces {
            match piece {
                Piece::Statement { .. } => _ = slots.insert(slot),
                Piece::Child(Occurrence { owner: Owner::Computed(..), .. }) => return None,
                Piece::Child(_) => {}
            }
        }
    }
    Some(slots.into_iter().collect())
}

fn is_linear(flow: &Flow<'_>, id: VisitId, body: &Body) -> bool {
    let mut own = calls_of(body).filter(|call| call.visit == id);
    let count = |call: &Call| flow.syntax.count(body.production, Owner::Child(call.child));
    own.next().is_none_or(|call| count(call) != Count::Many) && own.next().is_none()
}

fn calls_of(body: &Body) -> impl Iterator<Item = &Call> {
    body.steps.iter().filter_map(|step| match step {
        Step::Visit(call) => Some(call),
        _ => None,
    })
}

fn calls(visit: &Visit) -> impl Iterator<Item = &Call> {
    visit.bodies.iter().flat_map(calls_of)
}

/// Whether the order of its nodes does not matter, their values are cheap to hold, and the pass
/// would visit each of them once anyway.
fn can_sweep(flow: &Flow<'_>, id: VisitId, graph: &Graph, visits: &Visits) -> bool {
    let (visit, is_copy) = (&visits[id], |slot: SlotId| flow.attribute(slot).ty.is_copy);
    visit.inputs.iter().all(|input| input.passing == Passing::Borrowed || is_copy(input.slot))
        && visit.outputs.iter().all(|&slot| is_copy(slot))
        && visit.sinks.iter().all(|&slot| flow.attribute(slot).is_unordered())
        && calls(visit).all(|call| call.visit != id || call.threads.is_empty())
        && Dfs::new(graph, id).iter(graph).all(|it| !keeps_values(&visits[it]))
        && covers_sort(flow, id, graph, visits)
}

fn keeps_values(visit: &Visit) -> bool {
    let mut steps = visit.bodies.iter().flat_map(|body| &body.steps);
    steps.any(|step| matches!(step, Step::Deposit(_) | Step::Withdraw(_)))
}

/// Whether each child that may hold a node of `target`'s sort is led on to `target` exactly once.
fn covers_sort(flow: &Flow<'_>, target: VisitId, graph: &Graph, visits: &Visits) -> bool {
    let wanted = visits[target].sort;
    let holds = closure(&flow.parent_sorts, vec![wanted], |_| true);
    let above: FxHashSet<_> = Dfs::new(Reversed(graph), target).iter(Reversed(graph)).collect();
    let covers = |body: &Body| {
        flow.syntax.productions[body.production].node_children().all(|(child, sort)| {
            let onward = calls_of(body).filter(|it| it.child == child && above.contains(&it.visit));
            onward.count() == usize::from(holds[sort])
        })
    };
    above.iter().all(|&id| {
        (id == target || visits[id].sort != wanted) && visits[id].bodies.iter().all(covers)
    })
}

/// The inputs that do not have one and the same value throughout the pass.
fn varying_inputs(root: VisitId, graph: &Graph, visits: &Visits) -> FxHashSet<(VisitId, SlotId)> {
    let mut varying = FxHashSet::default();
    // Only one of the root's productions runs, so each may have origins of its own.
    let productions = visits[root].bodies.iter().map(|body| Some(body.production));
    let runs: Vec<_> = if graph.neighbors_directed(root, Incoming).next().is_some() {
        vec![None]
    } else {
        productions.collect()
    };
    for production in runs {
        let origins = origins(root, production, visits);
        varying.extend(origins.into_iter().filter(|it| it.1 == Origin::Varies).map(|it| it.0));
    }
    varying
}

/// `only` is the production of a root whose visit runs just once.
fn origins(
    root: VisitId,
    only: Option<ProductionId>,
    visits: &Visits,
) -> FxHashMap<(VisitId, SlotId), Origin> {
    let given = visits[root].inputs.iter().map(|it| it.slot);
    let mut origins: FxHashMap<_, _> =
        given.map(|slot| ((root, slot), Origin::Root(Occurrence::parent(slot)))).collect();
    let (mut pending, mut seen) = (vec![root], FxHashSet::default());
    while let Some(id) = pending.pop() {
        let only = only.filter(|_| id == root);
        let bodies =
            visits[id].bodies.iter().filter(|it| only.is_none_or(|only| only == it.production));
        for call in bodies.flat_map(calls_of) {
            let mut is_news = seen.insert(call.visit);
            for (input, argument) in visits[call.visit].inputs.iter().zip(&call.arguments) {
                let origin = match argument {
                    Argument::Value(it) if only.is_some() => Origin::Root(it.value),
                    Argument::Value(it) if it.value.owner == Owner::Parent => {
                        origins.get(&(id, it.value.slot)).copied().unwrap_or(Origin::Varies)
                    }
                    _ => Origin::Varies,
                };
                let known = origins.entry((call.visit, input.slot)).or_insert(origin);
                if *known != origin && *known != Origin::Varies {
                    (*known, is_news) = (Origin::Varies, true);
                }
            }
            pending.extend(is_news.then_some(call.visit));
        }
    }
    origins
}
