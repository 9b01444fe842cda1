//! What `agc explore` adds to an evaluator that is all on demand: each getter tells a trace who
//! asks, whether its equation runs, and its value. The trace numbers slots as the model does.

use super::phrases::Evaluator;
use crate::ids::Id;
use crate::lower::rust::*;
use crate::model::{Attribute, Direction, Role, SlotId, Spelling};

/// The statements that run an equation.
pub fn computation(ev: &Evaluator<'_>, compute: Block) -> Block {
    let trace = ev.members.trace.iter();
    compute.after(trace.map(|it| Statement::Do(ev.member(it).method("compute", []))))
}

/// Reads that a fixed point makes, and no equation.
pub fn aside(ev: &Evaluator<'_>, reads: Expr) -> Expr {
    match &ev.members.trace {
        Some(trace) => ev.member(trace).method("aside", [closure([], reads)]),
        None => reads,
    }
}

/// The body of a getter.
pub fn getter(ev: &Evaluator<'_>, slot: SlotId, returned: Option<Type>, body: Block) -> Block {
    let Some(trace) = &ev.members.trace else { return body };
    let (attribute, value) = (ev.attribute(slot), || ev.own("value"));
    let tell = |method, arguments| Statement::Do(ev.member(trace).method(method, arguments));
    let show = |place: Expr| ev.own("run::show::value_of!").call([place.borrowed()]);
    let arguments = slice(ev.arguments(slot).into_iter().map(show));
    let mut statements = vec![
        tell("enter", vec![Expr::Number(slot.index()), name("node"), arguments]),
        Statement::Let(value(), Some(returned.unwrap_or(Type::Tuple(Vec::new()))), body.into()),
    ];
    if let Role::Computed(_) = attribute.role {
        let nodes = ev.pool(slot).index(value());
        let is_list = matches!(attribute.ty.spelling, Spelling::Ids(_));
        statements
            .push(tell("graft", vec![if is_list { nodes } else { Expr::Array(vec![nodes]) }]));
    }
    statements.push(if attribute.is_effect() {
        tell("leave_done", Vec::new())
    } else if attribute.parameters.is_some() || !ev.mode(slot).is_kept() {
        tell("leave", vec![show(value())])
    } else {
        let pool = ev.members.pools.iter().position(|it| it.0 == *ev.members.pool(slot));
        let pool = Expr::Number(pool.unwrap_or_default());
        tell("leave_kept", vec![pool, value(), show(ev.pool(slot).index(value()))])
    });
    Block::new(statements, value())
}

/// When the runtime may ask for an attribute.
#[derive(Debug, PartialEq)]
enum Kind {
    Plain,
    Child,
    Lazy,
    Call,
    Conditions,
    Implied,
}

fn kind(attribute: &Attribute) -> Kind {
    match attribute.role {
        _ if attribute.parameters.is_some() => Kind::Call,
        _ if attribute.lazy => Kind::Lazy,
        Role::Conditions => Kind::Conditions,
        Role::Contributions(_) | Role::Projection(_) => Kind::Implied,
        Role::Computed(_) => Kind::Child,
        _ => Kind::Plain,
    }
}

pub fn slot_table(ev: &Evaluator<'_>) -> Option<Item> {
    ev.members.trace.as_ref()?;
    let slots = ev.semantics.slots.iter().map(|(id, slot)| {
        let attribute = ev.attribute(id);
        let variant = match attribute.direction {
            Direction::Local(production) => ev.some(Expr::Number(ev.syntax.variant(production))),
            _ => ev.own("None"),
        };
        let kind = format!("{}::{:?}", ev.names.path("run::explore::Kind"), kind(attribute));
        record(
            ev.names.path("run::explore::Slot"),
            [
                ("sort", Expr::Number(slot.sort.index())),
                ("variant", variant),
                ("is_inherited", boolean(attribute.direction == Direction::Inherited)),
                ("kind", name(kind)),
            ],
        )
    });
    let ty = Type::Slice(ev.own_type("run::explore::Slot", []).into()).borrowed();
    Some(ItemKind::Static(ev.names.path("TRACED"), ty, slice(slots)).item())
}

/// The method through which the runner starts to explore.
pub fn explore(ev: &Evaluator<'_>) -> Option<Item> {
    let trace = ev.members.trace.as_ref()?;
    let enter = || [Statement::Do(ev.engine("enter", []))];
    // A closure that asks the node at an `index` for a `slot` of one of these kinds.
    let ask = |kinds: &[Kind], arguments: &[Expr]| {
        let slots = ev.semantics.slots.ids().filter(|&it| kinds.contains(&kind(ev.attribute(it))));
        let arms = slots.map(|slot| {
            let since = ev.since(true).filter(|_| ev.attribute(slot).is_effect());
            let arguments = arguments.iter().cloned().chain(since);
            let value = ev.get(slot, ev.node_at(slot, name("index")), arguments);
            arm(Expr::Number(slot.index()), wildcard().infix(Infix::Assign, value))
        });
        let choice = name("slot").matching(arms.chain([arm(wildcard(), Block::default())]));
        let parameters = [name("slot"), name("index")].into_iter().chain(arguments.to_vec());
        closure(parameters, Block::from(choice).after(enter())).borrowed()
    };
    let explorer = record(
        ev.names.path("run::explore::Explorer"),
        [
            ("forest", ev.engine("forest", [])),
            ("trace", ev.member(trace).borrowed()),
            ("force", ask(&[Kind::Plain, Kind::Child], &[])),
            ("check", ask(&[Kind::Conditions], &[name("all")])),
            ("result", name("result")),
        ],
    );
    let parameters = [
        parameter(name("session"), ev.own_type("run::Session", []).borrowed()),
        parameter(name("result"), ev.own_type("run::explore::ComputeResult", [Type::named("'_")])),
    ];
    let start = Statement::Do(ev.the_engine().field("is_traced").method("set", [boolean(true)]));
    let function = Function::method(ev.names.path("explore"), parameters)
        .returning(ev.own_type("Result", [Type::Tuple(Vec::new()), ev.own_type("run::Stop", [])]))
        .body(Block::new(vec![start], name("session").method("explore", [explorer.borrowed()])));
    Some(function.item())
}
