//! Turns orders into visits: finds the inputs that each reads, and drops what nothing uses.

use super::order::{Move, Order, Protocol, ProtocolId};
use super::plan::{
    Argument, Body, Call, Evaluation, Input, Passing, Step, Traversal, Use, Visit, VisitId,
};
use super::slice::Slice;
use super::tasks::Work;
use crate::ids::{Id, Table};
use crate::model::{
    self, ChildId, Count, Direction, EquationId, Occurrence, Owner, ProductionId, SlotId,
};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The visits of one pass.
pub struct Plans {
    pub root: VisitId,
    /// The visits of each protocol, in order.
    pub protocols: Table<ProtocolId, Vec<VisitId>>,
}

/// Adds the visits of a pass to `visits`, and to `conflicts` the slots that it needs kept.
pub fn connect(
    slice: &Slice<'_>,
    protocols: &Table<ProtocolId, Protocol>,
    visits: &mut Table<VisitId, Visit>,
    conflicts: &mut Vec<SlotId>,
) -> Plans {
    let ids = protocols.map(|_, protocol| {
        let visit = |(index, stage): (usize, &super::order::Stage)| {
            let asks = stage.asks.iter().copied().filter(|&slot| !slice.is_kept(slot));
            let (sinks, outputs) = asks.partition(|&slot| slice.flow.attribute(slot).is_effect());
            Visit {
                pass: slice.pass,
                sort: protocol.sort,
                stage: index,
                inputs: Vec::new(),
                sinks,
                outputs,
                bodies: Vec::new(),
                traversal: Traversal::Flat,
            }
        };
        protocol
            .stages
            .iter()
            .enumerate()
            .map(|stage| visits.push(visit(stage)))
            .collect::<Vec<_>>()
    });
    let mut callers = protocols.map(|_, _| BTreeSet::new());
    for (id, protocol) in protocols.iter() {
        let callees = protocol.orders.iter().flat_map(|order| order.protocols.values().flatten());
        callees.for_each(|&callee| _ = callers[callee].insert(id));
    }
    // A visit that gains an input gives its callers more to pass, so they are built again.
    // That goes in rounds, so that each gains as many inputs as it can at once.
    let mut pending: BTreeSet<_> = protocols.ids().collect();
    let mut id = ProtocolId::new(protocols.len());
    while let Some(&next) = pending.range(..id).next_back().or(pending.last()) {
        id = next;
        pending.remove(&id);
        let mut inputs = vec![BTreeSet::new(); ids[id].len()];
        let mut bodies: Vec<Vec<Body>> = ids[id].iter().map(|_| Vec::new()).collect();
        for order in &protocols[id].orders {
            let (live, given) = Default::default();
            let mut builder =
                Builder { slice, protocols, order, visits, ids: &ids, conflicts, live, given };
            for (stage, &visit) in ids[id].iter().enumerate().rev() {
                bodies[stage].push(builder.body(stage, visit, &mut inputs[stage]));
            }
        }
        for ((&visit, inputs), bodies) in ids[id].iter().zip(inputs).zip(bodies) {
            if inputs.len() > visits[visit].inputs.len() {
                pending.extend(&callers[id]);
            }
            visits[visit].inputs =
                inputs.into_iter().map(|slot| Input { slot, passing: Passing::Borrowed }).collect();
            visits[visit].bodies = bodies;
        }
    }
    Plans { root: ids[ProtocolId::new(0)][0], protocols: ids }
}

/// Builds the bodies of one production, backwards.
struct Builder<'a> {
    slice: &'a Slice<'a>,
    protocols: &'a Table<ProtocolId, Protocol>,
    order: &'a Order,
    visits: &'a Table<VisitId, Visit>,
    ids: &'a Table<ProtocolId, Vec<VisitId>>,
    conflicts: &'a mut Vec<SlotId>,
    /// The values that later steps use.
    live: FxHashSet<Occurrence>,
    /// The inherited values that are computed per element for a later visit.
    given: FxHashSet<Occurrence>,
}

impl Builder<'_> {
    fn production(&self) -> ProductionId {
        self.order.production
    }

    fn body(&mut self, stage: usize, visit: VisitId, inputs: &mut BTreeSet<SlotId>) -> Body {
        let outputs = self.visits[visit].outputs.iter();
        let results = outputs.map(|&slot| self.use_of(Occurrence::parent(slot))).collect();
        let moves = self.order.moves[stage].iter().rev();
        let mut steps: Vec<_> = moves.filter_map(|&it| self.step(it)).collect();
        steps.reverse();
        let slice = self.slice;
        self.live.retain(|value| {
            let is_input = value.owner == Owner::Parent
                && slice.flow.attribute(value.slot).direction == Direction::Inherited;
            inputs.extend((is_input && !slice.is_kept(value.slot)).then_some(value.slot));
            !is_input
        });
        Body { production: self.production(), steps, results }
    }

    fn use_of(&mut self, occurrence: Occurrence) -> Use {
        let value = self.slice.original(self.production(), occurrence);
        self.live.insert(value);
        Use { value, moves: false }
    }

    fn uses_of(&mut self, occurrences: &[Occurrence]) -> Vec<Use> {
        occurrences.iter().map(|&occurrence| self.use_of(occurrence)).collect()
    }

    fn step(&mut self, next: Move) -> Option<Step> {
        match next {
            Move::Visit(child, stage) => Some(Step::Visit(self.call(child, stage))),
            Move::Do(Work::Equation(equation)) => self.equation(equation),
            Move::Do(Work::Open(slot)) => Some(Step::Open(slot)),
            Move::Do(Work::Statement { sink, code }) => Some(Step::Add {
                sink,
                code,
                operands: self.uses_of(&self.slice.flow.semantics.codes[code].operands()),
            }),
            Move::Do(_) => None,
        }
    }

    fn equation(&mut self, id: EquationId) -> Option<Step> {
        let model::Equation { target, ref body, .. } = self.slice.flow.semantics.equations[id];
        let is_kept = self.slice.is_kept(target.slot);
        let is_single = self.slice.flow.syntax.count(self.production(), target.owner) == Count::One;
        let source = match *body {
            model::Body::Copy(source) if is_kept => source,
            // An open collection is a variable, whether or not it will be kept.
            model::Body::Gather(_) if is_kept => return Some(Step::Close(target.slot)),
            model::Body::ThreadEnd(thread) if is_kept && !self.slice.is_kept(thread.output) => {
                thread.on_elements(thread.output)
            }
            model::Body::Code(_) | model::Body::Child(_) | model::Body::Fold(_)
                if is_kept || is_single && self.live.contains(&target) =>
            {
                return Some(Step::Evaluate(self.evaluation(id)));
            }
            _ => return None,
        };
        Some(Step::Keep { target, source: self.use_of(source) })
    }

    fn evaluation(&mut self, equation: EquationId) -> Evaluation {
        let semantics = self.slice.flow.semantics;
        let operands = match &semantics.equations[equation].body {
            model::Body::Code(code) => self.uses_of(&semantics.codes[*code].operands()),
            model::Body::Fold(operands) => self.uses_of(operands),
            _ => Vec::new(),
        };
        Evaluation { equation, operands }
    }

    fn call(&mut self, child: ChildId, stage: usize) -> Call {
        let (slice, semantics) = (self.slice, self.slice.flow.semantics);
        let protocol = self.order.protocols[child].expect("a child that is visited has a protocol");
        let id = self.ids[protocol][stage];
        let visit = &self.visits[id];
        let asks = &self.protocols[protocol].stages[stage].asks;
        let threads = semantics.threads(self.production());
        let threads: Vec<_> = threads
            .filter(|it| {
                it.owner == Owner::Child(child)
                    && slice.contains[it.input]
                    && asks.contains(&it.output)
            })
            .collect();
        let outputs = visit
            .outputs
            .iter()
            .map(|&slot| self.live.contains(&Occurrence::child(child, slot)).then_some(slot))
            .collect();
        let arguments = visit
            .inputs
            .iter()
            .map(|input| self.argument(Occurrence::child(child, input.slot), &threads))
            .collect();
        let sink = |&part| slice.flow.sinks[&(self.production(), Occurrence::child(child, part))];
        let sinks = visit.sinks.iter().map(sink).collect();
        let threads = threads
            .into_iter()
            .map(|thread| (thread, self.use_of(Occurrence::parent(thread.start))))
            .collect();
        Call { child, visit: id, arguments, sinks, threads, outputs }
    }

    fn argument(&mut self, input: Occurrence, threads: &[model::Thread]) -> Argument {
        let flow = self.slice.flow;
        let equation = flow.definitions[self.production()][&input];
        match flow.semantics.equations[equation].body {
            model::Body::ThreadStep(thread) => {
                self.conflicts.extend((!threads.contains(&thread)).then_some(input.slot));
                Argument::Thread(thread)
            }
            model::Body::Code(_)
                if flow.syntax.count(self.production(), input.owner) != Count::One =>
            {
                self.conflicts.extend((!self.given.insert(input)).then_some(input.slot));
                Argument::Each(self.evaluation(equation))
            }
            _ => Argument::Value(self.use_of(input)),
        }
    }
}
