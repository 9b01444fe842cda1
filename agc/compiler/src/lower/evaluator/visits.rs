//! The static plans, as plain functions: inherited values in, synthesized values out.

use super::arm::{Arm, Arms, RESERVED};
use super::body::BodyBuilder;
use super::phrases::Evaluator;
use super::transform;
use crate::ids::Id;
use crate::lower::context::primitive;
use crate::lower::names::{Namespace, snake};
use crate::lower::rust::*;
use crate::model::{Occurrence, SlotId};
use crate::schedule::{Pass, PassId, Passing, Traversal, Visit, VisitId};
use rustc_hash::FxHashMap;

/// The function of each pass, followed by those of its visits that no earlier pass has.
pub fn lower(ev: &Evaluator<'_>) -> Vec<Item> {
    let (mut items, mut all) = (Vec::new(), ev.schedule.visits.iter().peekable());
    let mut carried = ev.schedule.passes.map(|_, _| Vec::new());
    ev.schedule.carried.iter().for_each(|(id, it)| carried[it.pass].push(&ev.members.carried[id]));
    for (id, pass) in ev.schedule.passes.iter() {
        let visits: Vec<_> = std::iter::from_fn(|| all.next_if(|it| it.1.pass == id)).collect();
        let sweeps: Vec<_> =
            visits.iter().filter_map(|it| ev.members.sweeps[it.0].as_ref()).collect();
        items.push(start(ev, id, pass, &sweeps, &carried[id]));
        let distinct = visits.into_iter().filter(|it| ev.members.is_distinct[it.0]);
        items.extend(distinct.map(|(id, visit)| function(ev, id, visit)));
    }
    items
}

pub fn stack_address(ev: &Evaluator<'_>) -> Option<Item> {
    ev.schedule.visits.values().find(|visit| visit.traversal == Traversal::Linear)?;
    let function = Function::new(ev.names.path("stack_address"), [])
        .returning(primitive("usize"))
        .body(ev.own("rt::stack_address").call([]));
    let item = function.item().attribute(name("inline").call([name("never")]));
    Some(
        item.doc("LLVM makes no loop of a recursive function that takes the address of a local. It does of")
            .doc("one that calls this, and lifts the call out of the loop."),
    )
}

pub fn output_type(ev: &Evaluator<'_>, visit: &Visit) -> Type {
    Type::tuple(visit.outputs.iter().map(|&slot| ev.slot_type(slot)).collect())
}

/// The function that runs a pass from the root.
fn start(ev: &Evaluator<'_>, id: PassId, pass: &Pass, sweeps: &[&Name], carried: &[&Name]) -> Item {
    let (visit, result) = (&ev.schedule.visits[pass.visit], || name("result"));
    let clear = |field: &&Name| Statement::Do(ev.member(field).method("clear", []));
    // A panic may have cut an earlier run short.
    let mut statements: Vec<_> = sweeps.iter().map(clear).collect();
    let mut arguments = vec![ev.engine("root", [])];
    arguments.extend(visit.inputs.iter().map(|input| {
        let field = ev.member(&ev.members.fields[input.slot]);
        match input.passing {
            Passing::Borrowed => field.borrowed(),
            Passing::Owned => field,
            Passing::Either => ev.own("rt::Cow::Borrowed").call([field.borrowed()]),
        }
    }));
    // The caller has what is wanted, and keeps what was stated before a panic.
    let facts = pass.result.filter(|it| ev.semantics.facts.contains(it));
    let given = pass.result.filter(|_| facts.is_none());
    if facts.is_some() {
        arguments.push(result());
    } else if !visit.sinks.is_empty() {
        let is_survey = pass.result != ev.semantics.conditions;
        let empty = ev.own(if is_survey { "rt::Survey::default" } else { "rt::Findings::default" });
        statements.push(bind(result().prefixed(Prefix::Mut), empty.call([])));
        arguments.push(result().prefixed(Prefix::BorrowMut));
    }
    let call = ev.call(&ev.members.visits[pass.visit], arguments);
    let shared = |slot: SlotId| name(format!("result{}", slot.index()));
    let outputs = visit.outputs.iter().map(|&it| match pass.together.contains(&it) {
        true => shared(it),
        false if Some(it) == pass.result => result(),
        false => wildcard(),
    });
    let has_value = pass.result.is_some_and(|it| visit.outputs.contains(&it));
    statements.push(match has_value || !pass.together.is_empty() {
        true => bind(tuple(outputs.collect()), call),
        false => Statement::Do(call),
    });
    statements.extend(pass.together.iter().map(|&slot| {
        bind(wildcard(), ev.member(&ev.members.fields[slot]).method("set", [shared(slot)]))
    }));
    statements.extend(carried.iter().chain(sweeps).map(clear));
    let mut body = Block { statements, value: given.map(|_| result().into()) };
    transform::tail_call(&mut body);
    let sink = facts.map(|slot| parameter(result(), ev.slot_type(slot).borrowed_mut()));
    let function = Function::method(ev.members.passes[id].clone(), sink);
    function.returning(given.map(|slot| ev.slot_type(slot))).body(body).item()
}

fn function(ev: &Evaluator<'_>, id: VisitId, visit: &Visit) -> Item {
    let (own, node) = (&ev.members.visits[id], || name("node"));
    let (mut variables, mut named) = (Namespace::without(RESERVED), FxHashMap::default());
    let mut parameters = vec![parameter(node(), ev.id(visit.sort))];
    let inputs = visit.inputs.iter().map(|it| (it.slot, ev.passed_type(it.passing, it.slot)));
    let sinks = visit.sinks.iter().map(|&slot| (slot, ev.slot_type(slot).borrowed_mut()));
    for (slot, ty) in inputs.chain(sinks) {
        let variable = variables.fresh(&snake(&ev.attribute(slot).name));
        parameters.push(parameter(name(variable.clone()), ty));
        named.insert(Occurrence::parent(slot), variable);
    }
    let mut arms = Arms::default();
    for body in &visit.bodies {
        let arm = Arm::new(ev, body.production, variables.clone()).binding_tokens();
        let mut builder = BodyBuilder { arm, visit, named: named.clone() };
        let (mut block, pattern) = (builder.body(body), builder.arm.pattern());
        if visit.traversal == Traversal::Sweep {
            transform::sweep(&mut block, &pattern, own, &mut builder.arm.variables);
        }
        transform::tail_call(&mut block);
        transform::condense(&mut block);
        arms.add(pattern, builder.arm.bound(), block);
    }
    let mut body = transform::destructure(match &ev.members.sweeps[id] {
        Some(field) => {
            let each = [node(), name("item"), name("below")];
            let each = move_closure(each, name("item").matching(arms.joined()));
            ev.member(field).method("get", [node(), ev.engine("arena", []), each])
        }
        None => ev.the_engine().index(node()).matching(arms.joined()),
    });
    let is_low = match visit.traversal {
        Traversal::Flat | Traversal::Sweep => None,
        Traversal::Recursive => Some(ev.engine("is_stack_low", [])),
        Traversal::Linear => Some(ev.engine("is_stack_low_at", [ev.own("stack_address").call([])])),
    };
    let recurses = is_low.is_some();
    if let Some(is_low) = is_low {
        let again = move_closure([], ev.call(own, parameters.iter().map(|it| it.pattern.clone())));
        let grow = Statement::Do(ev.engine("grow", [again]).prefixed(Prefix::Return));
        body = body.after([Statement::Do(Expr::If(is_low.into(), grow.into()))]);
    }
    let returned = (!visit.outputs.is_empty()).then(|| output_type(ev, visit));
    let item = Function::method(own.clone(), parameters).returning(returned).body(body).item();
    if recurses { item } else { item.inline() }
}
