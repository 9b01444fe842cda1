//! A function for each slot that is read from outside a visit. That of a kept slot gives a handle
//! or a reference, and any other the value.

use super::arm::{Arm, Arms, Fold, RESERVED};
use super::members::parameter_name;
use super::phrases::Evaluator;
use super::signature::Signature;
use super::transform::destructure;
use super::{surveys, tracing};
use crate::lower::names::Namespace;
use crate::lower::rust::*;
use crate::model::{Body, Count, Direction, Equation, EquationId, Occurrence, OnCycle, Owner};
use crate::model::{Piece, Role, SlotId};
use crate::schedule::Mode;

pub fn lower(ev: &Evaluator<'_>) -> Vec<Item> {
    let mut equations = ev.semantics.slots.map(|_, _| Vec::new());
    ev.semantics.equations.values().for_each(|it| equations[it.target.slot].push(it));
    let mut items = Vec::new();
    for slot in ev.semantics.slots.ids().filter(|&slot| has_getter(ev, slot)) {
        items.push(getter(ev, slot, &equations[slot]));
        if let Some(method) = &ev.members.children[slot] {
            let function =
                Function::method(method.clone(), [parameter(name("node"), ev.id_type(slot))]);
            let body = choose(ev, slot, &equations[slot]);
            items.push(function.returning(ev.slot_type(slot)).body(body).item().inline());
        }
    }
    items.into_iter().chain(ask(ev)).collect()
}

fn has_getter(ev: &Evaluator<'_>, slot: SlotId) -> bool {
    match (ev.attribute(slot).role, ev.swept_conditions()) {
        (Role::Rule, _) => false,
        (Role::Conditions, Some(slots)) => slots.contains(&slot),
        _ => ev.mode(slot) != Mode::Visited && ev.members.constants[slot].is_none(),
    }
}

/// Whether its getter checks the conditions of one node, and none below it.
fn is_swept(ev: &Evaluator<'_>, slot: SlotId) -> bool {
    ev.attribute(slot).role == Role::Conditions && ev.swept_conditions().is_some()
}

fn getter(ev: &Evaluator<'_>, slot: SlotId, equations: &[&Equation]) -> Item {
    let (attribute, ty, mode) = (ev.attribute(slot), ev.slot_type(slot), ev.mode(slot));
    let (rest, returned) = match attribute.parameters {
        _ if attribute.is_effect() => {
            let since = ev.since(false).map(|it| parameter(it, ev.own_type("rt::Since", [])));
            ([parameter(name("all"), ty.borrowed_mut())].into_iter().chain(since).collect(), None)
        }
        None if ev.is_lent(slot) => {
            let is_last = parameter(name("is_last"), Type::named("bool"));
            (vec![is_last], Some(ev.own_type("rt::Arc", [ty])))
        }
        None if ev.is_pooled(slot) => (Vec::new(), Some(ev.own_type("rt::Handle", []))),
        None if mode.is_kept() => (Vec::new(), Some(ev.own_type("rt::Kept", [ty]).borrowed())),
        _ => (ev.parameters(slot), Some(ty)),
    };
    let (global, by_node) = (ev.schedule.globals[slot].as_deref(), &ev.members.by_node[slot]);
    let body = match (mode, global) {
        (_, Some(sources)) => of_root(ev, slot, sources),
        // No pass visits a node that a rule has made, but it has its children all the same.
        (Mode::KeptByPass(pass), _) if !attribute.is_projection() => {
            let method = if by_node.is_some() { "by_pass_at_node" } else { "by_pass" };
            let values = by_node.iter().map(|field| ev.member(field).borrowed());
            let mut run = ev.call(&ev.members.passes[pass], []);
            if ev.schedule.passes[pass].result.is_some() {
                run = name("::core::mem::drop").call([run]);
            }
            let pass = closure([], run);
            ev.engine(method, values.chain([ev.number(slot), name("node"), pass])).into()
        }
        _ => {
            let mut compute = tracing::computation(ev, choose(ev, slot, equations));
            if let Some(since) = ev.since(false).filter(|_| attribute.is_effect()) {
                let below = ev.engine("gathers", [name("node"), since.clone()]);
                compute = Statement::Do(if_let(ev.some(since), below, compute)).into();
            }
            tracing::getter(ev, slot, returned.clone(), on_demand(ev, slot, compute))
        }
    };
    let body = body.after(surveys::shared_with_forwarder(ev, slot));
    let parameters = [parameter(name("node"), ev.id_type(slot))].into_iter().chain(rest);
    let function = Function::method(ev.members.getters[slot].clone(), parameters);
    let item = function.returning(returned).body(body).item();
    let is_short = global.is_some()
        || by_node.is_some()
        || is_swept(ev, slot)
        || matches!(mode, Mode::KeptByPass(_));
    if is_short { item.inline() } else { item }
}

/// The value that one of the root's `sources` gives to `slot` at every node. Node 0 stands for them
/// all.
fn of_root(ev: &Evaluator<'_>, slot: SlotId, sources: &[EquationId]) -> Block {
    let first = |slot| ev.node_at(slot, Expr::Number(0));
    let equations = || sources.iter().map(|&id| &ev.semantics.equations[id]);
    let source = ev.semantics.equations[sources[0]].target.slot;
    if source != slot && equations().all(|it| it.target.slot == source) {
        return ev.get(source, first(source), []).into();
    }
    let arms = equations().map(|equation| {
        let mut it = Arm::new(ev, equation.production, Namespace::without(RESERVED));
        let value = match equation.target.slot {
            target if target == slot => define(&mut it, equation, false),
            target => ev.get(target, first(target), []).into(),
        };
        arm(it.pattern(), value)
    });
    let is_partial = sources.len() < ev.syntax.sorts[ev.syntax.start].productions.len();
    let orphan = || ev.engine("orphan", [text(&ev.attribute(slot).name), name("element")]);
    let arms = arms.chain(is_partial.then(|| arm(wildcard(), orphan())));
    let choice = ev.engine("node", [name("node")]).matching(arms);
    let compute = Block::new(vec![bind(name("node"), ev.root())], choice);
    let names = tuple(vec![name("element"), name("node")]);
    on_demand(ev, slot, compute).after([bind(names, tuple(vec![name("node"), first(slot)]))])
}

/// Runs `compute` the way that the slot's mode asks for.
fn on_demand(ev: &Evaluator<'_>, slot: SlotId, compute: Block) -> Block {
    let (attribute, may_cycle) = (ev.attribute(slot), ev.schedule.may_cycle(slot));
    let instance = || ev.own("rt::Instance::new").call([ev.number(slot), name("node")]);
    let by_node = ev.members.by_node[slot].as_ref().map(|field| ev.member(field).borrowed());
    let (method, arguments) = match (&attribute.parameters, ev.mode(slot).is_kept(), by_node) {
        _ if is_swept(ev, slot) => return compute,
        _ if ev.is_lent(slot) => {
            let steps = ev.member(&ev.members.fields[slot]).borrowed();
            ("lend", vec![steps, name("node"), name("is_last")])
        }
        (None, false, _) if may_cycle && !attribute.is_effect() => ("traced", vec![instance()]),
        (Some(_), false, _) if may_cycle => ("call", vec![instance()]),
        (_, false, _) => ("deep", Vec::new()),
        (None, true, Some(values)) if may_cycle => {
            ("watched_at_node", vec![values, ev.number(slot), name("node")])
        }
        (None, true, Some(values)) => ("on_demand_at_node", vec![values, name("node")]),
        (None, true, None) => return pooled(ev, slot, instance(), compute).into(),
        (Some(_), true, _) => return memoized(ev, slot, compute),
    };
    ev.engine(method, arguments.into_iter().chain([move_closure([], compute)])).into()
}

fn memoized(ev: &Evaluator<'_>, slot: SlotId, compute: Block) -> Block {
    let (names, instance) = (ev.arguments(slot), || name("instance"));
    let clones = Expr::Tuple(names.iter().map(|it| ev.clone_of(it.clone())).collect());
    let compute = compute.after([bind(Expr::Tuple(names), clones.clone())]);
    let method =
        if ev.attribute(slot).on_cycle == OnCycle::Report { "instance" } else { "repeatable" };
    let numbered =
        ev.member(&ev.members.fields[slot]).method(method, [ev.number(slot), name("node"), clones]);
    let handle =
        ev.engine("call", [instance(), closure([], pooled(ev, slot, instance(), compute))]);
    let statements = vec![bind(instance(), numbered), bind(instance(), handle)];
    Block::new(statements, ev.cloned(slot, ev.pool(slot).index(instance())))
}

/// The handle of an instance whose value is kept in a pool.
fn pooled(ev: &Evaluator<'_>, slot: SlotId, instance: Expr, compute: Block) -> Expr {
    let attribute = ev.attribute(slot);
    let declared = &ev.members.cycle_values[ev.semantics.slots[slot].attribute];
    let first = closure([], ev.keep(slot, name(format!("Self::{declared}")).call([]))).borrowed();
    let on_cycle = match attribute.on_cycle {
        OnCycle::Report => {
            let method = if ev.schedule.may_cycle(slot) { "watched" } else { "on_demand" };
            let compute =
                if attribute.memo { closure([], compute) } else { move_closure([], compute) };
            return ev.engine(method, [instance, compute]);
        }
        OnCycle::Iterate(_) => {
            let value = |handle| ev.pool(slot).index(name(handle));
            let equal =
                closure([name("old"), name("new")], value("old").infix(Infix::Equal, value("new")));
            ev.own("rt::OnCycle::Iterate").call([first, equal.borrowed()])
        }
        OnCycle::Take(_) => ev.own("rt::OnCycle::Take").call([first]),
    };
    let arguments = match attribute.memo {
        true => ev.member(&ev.members.fields[slot]).method("fingerprint", [instance.clone()]),
        false => Expr::Number(0),
    };
    let ask = closure([name("instance")], ev.call(&ev.members.ask, [name("instance")])).borrowed();
    let fields =
        [("instance", instance), ("arguments", arguments), ("on_cycle", on_cycle), ("ask", ask)];
    let anchor = record(ev.names.path("rt::Anchor"), fields);
    ev.engine("cyclic", [anchor.borrowed(), closure([], compute).borrowed()])
}

/// The method through which a fixed point reaches the getters of its anchors.
fn ask(ev: &Evaluator<'_>) -> Option<Item> {
    let instance = || name("instance");
    let anchors =
        ev.semantics.slots.ids().filter(|&it| ev.attribute(it).on_cycle != OnCycle::Report);
    let arms = anchors.map(|slot| {
        let arguments = ev.arguments(slot);
        let all = ev.member(&ev.members.fields[slot]).method("arguments", [instance()]);
        let all = (!arguments.is_empty()).then(|| bind(Expr::Tuple(arguments.clone()), all));
        let call = ev.get(slot, ev.node_at(slot, instance().field("node")), arguments);
        arm(ev.number(slot), Block::from(Statement::Do(call)).after(all))
    });
    let mut arms: Vec<_> = arms.collect();
    arms.first()?;
    arms.push(arm(wildcard(), Block::default()));
    let body = tracing::aside(ev, instance().field("slot").matching(arms));
    let parameters = [parameter(instance(), ev.own_type("rt::Instance", []))];
    Some(Function::method(ev.members.ask.clone(), parameters).body(body).item())
}

/// Picks the equation for `node`: by its parent if the slot is inherited, or else by its production.
fn choose(ev: &Evaluator<'_>, slot: SlotId, equations: &[&Equation]) -> Block {
    let (attribute, node) = (ev.attribute(slot), || name("node"));
    let mut variables = Namespace::without(RESERVED);
    attribute
        .parameters
        .iter()
        .flatten()
        .for_each(|it| variables.reserve(&parameter_name(&it.name)));
    let mut arms = Arms::default();
    let (moves, equations): (Vec<&Equation>, Vec<_>) =
        equations.iter().partition(|it| matches!(it.body, Body::Moved(_)));
    for equation in equations {
        let mut arm = Arm::new(ev, equation.production, variables.clone());
        let (value, bound) = (define(&mut arm, equation, !moves.is_empty()), arm.bound());
        let Some(edge) = ev.members.edge(equation.production, equation.target.owner) else {
            arms.add(arm.pattern(), bound, value);
            continue;
        };
        let sort = ev.syntax.productions[equation.production].sort;
        let parent = ev.node_of(sort, name("link").field("parent"));
        let children = || {
            let (pattern, parent) = (arm.pattern(), ev.engine("node", [node()]));
            match ev.syntax.sorts[sort].productions.len() {
                1 => bind(pattern, parent),
                _ => Statement::LetElse(pattern, parent, unreachable().into()),
            }
        };
        let start = [bind(node(), parent)].into_iter().chain((!bound.is_empty()).then(children));
        arms.add(Expr::Number(edge), Vec::new(), value.after(start));
    }
    let mut arms = arms.joined();
    let orphan = |name: &str| arm(wildcard(), ev.engine("orphan", [text(name), node()]));
    match attribute.direction {
        Direction::Synthesized => {}
        Direction::Local(_) => arms.push(orphan(&attribute.name)),
        Direction::Inherited => {
            let sort = &ev.syntax.sorts[ev.semantics.slots[slot].sort].name;
            arms.push(orphan(&format!("{sort}.{}", attribute.name)));
            let names = tuple(vec![name("element"), name("link")]);
            let link = bind(names, tuple(vec![node(), link(ev, &moves)]));
            return Block::new(vec![link], name("link").field("edge").matching(arms));
        }
    }
    destructure(ev.engine("node", [node()]).matching(arms))
}

/// Where `node` hangs, once the forwards of these equations have moved it.
fn link(ev: &Evaluator<'_>, moves: &[&Equation]) -> Expr {
    let arms = moves.iter().filter_map(|it| {
        let (Body::Moved(local), edge) =
            (&it.body, ev.members.edge(it.production, it.target.owner)?)
        else {
            return None;
        };
        let parent = ev.node_at(*local, name("link").field("parent"));
        let statements =
            vec![bind(name("node"), parent), Statement::Do(ev.get(*local, name("node"), []))];
        let erased = ev.own("rt::Sort::erase").call([name("node")]);
        Some(arm(Expr::Number(edge), Block::new(statements, ev.some(erased))))
    });
    let arms: Vec<_> = arms.chain([arm(wildcard(), ev.own("None"))]).collect();
    match moves {
        [] => ev.engine("link", [name("node")]),
        _ => {
            let leaves = closure([name("link")], name("link").field("edge").matching(arms));
            ev.engine("seat", [name("node"), leaves])
        }
    }
}

/// Hangs `value` below `node`, as the computed child that `equation` defines.
fn graft(ev: &Evaluator<'_>, equation: &Equation, value: Expr) -> Expr {
    let (local, semantics) = (equation.target.slot, ev.semantics);
    let edge = ev.members.edge(equation.production, semantics.computed_owner(local));
    let arguments = [
        value,
        tuple(vec![ev.number(local), Expr::Number(edge.unwrap_or_default())]),
        name("node"),
    ];
    let forward = semantics.forwards[equation.production].as_ref().filter(|it| it.local == local);
    let mut pieces = semantics.equations_of(equation.production).flat_map(|it| match &it.1.body {
        Body::Gather(pieces) => &pieces[..],
        _ => &[],
    });
    let purpose = match forward {
        Some(forward) if !forward.quotes.is_empty() => return ev.engine("forward", arguments),
        Some(_) => "rt::Purpose::Forward",
        None if pieces.any(
            |it| matches!(it, Piece::Child(it) if it.owner == semantics.computed_owner(local)),
        ) =>
        {
            "rt::Purpose::Included"
        }
        None => "rt::Purpose::Plain",
    };
    let is_list = matches!(semantics.computed_owner(local), Owner::Computed(_, Count::Many));
    ev.engine(
        if is_list { "graft_list" } else { "graft" },
        arguments.into_iter().chain([ev.own(purpose)]),
    )
}

/// The statements and the value of one equation, for the parent `node`. `may_have_moved` says
/// whether `link` is a seat, which knows its position.
fn define(it: &mut Arm<'_>, equation: &Equation, may_have_moved: bool) -> Block {
    let (ev, target) = (it.ev, equation.target.slot);
    let (node, element, all) = (|| name("node"), || name("element"), || name("all"));
    let finish = |value| ev.keep(target, value);
    let copy = |source: Occurrence, node| match ev.attribute(source.slot).parameters {
        Some(_) => finish(ev.get(source.slot, node, ev.arguments(target))),
        None if ev.is_pooled(source.slot) && ev.is_pooled(target) => ev.get(source.slot, node, []),
        None => finish(ev.taken(equation.production, source, node)),
    };
    let position = || match may_have_moved {
        true => {
            Expr::Bracketed(name("link").field("position").infix(Infix::As, name("usize")).into())
        }
        false => ev.engine("position", [element()]),
    };
    Block::from(match equation.body {
        Body::Code(code) => {
            let value =
                it.run(code, &Signature::new(ev, code, true), position(), ev.arguments(target));
            let Role::Computed(_) = ev.attribute(target).role else { return finish(value).into() };
            finish(graft(ev, equation, value))
        }
        Body::Copy(source) => copy(source, it.nodes(source.owner)),
        Body::Moved(_) => unreachable(),
        Body::Child(child) => finish(it.value(child)),
        Body::Fold(ref operands) => {
            let fold = Fold::of(ev, equation);
            let steps = operands.iter().flat_map(|&Occurrence { owner, slot }| {
                it.for_each(owner, false, |node| fold.add(ev.owned(slot, node)))
            });
            let Block { statements, value } = fold.after(steps.collect());
            return Block { statements, value: value.map(|it| finish(*it).into()) };
        }
        Body::Gather(ref pieces) if ev.attribute(target).is_effect() => {
            return gather(it, pieces, all(), ev.since(false)).into();
        }
        Body::Gather(ref pieces) => {
            let ty = Some(ev.slot_type(target));
            let start = surveys::start(ev, ev.semantics.slots[target].attribute);
            let start = Statement::Let(all().prefixed(Prefix::Mut), ty, start);
            let steps = gather(it, pieces, all().prefixed(Prefix::BorrowMut), ev.since(true));
            return Block::new(steps, finish(all())).after([start]);
        }
        Body::ThreadStep(thread) => {
            let (owner, first) = (thread.owner, copy(Occurrence::parent(thread.start), node()));
            if it.count(owner) == Count::Optional {
                return first.into();
            }
            let previous =
                it.nodes(owner).index(name("index").infix(Infix::Subtract, Expr::Number(1)));
            let later = copy(Occurrence { owner, slot: thread.output }, previous);
            position().matching([arm(Expr::Number(0), first), arm(name("index"), later)])
        }
        Body::ThreadEnd(thread) => {
            let owner = thread.owner;
            let last = match it.count(owner) {
                Count::Many => it.nodes(owner).method("last", []).method("copied", []),
                _ => it.nodes(owner),
            };
            last.matching([
                arm(ev.own("None"), copy(Occurrence::parent(thread.start), node())),
                arm(ev.some(element()), copy(Occurrence { owner, slot: thread.output }, element())),
            ])
        }
    })
}

fn gather(arm: &mut Arm<'_>, pieces: &[Piece], sink: Expr, since: Option<Expr>) -> Vec<Statement> {
    let ev = arm.ev;
    let statements = pieces.iter().flat_map(|piece| match *piece {
        Piece::Statement { code, .. } => {
            let signature = Signature::new(ev, code, true);
            vec![Statement::Do(arm.run(code, &signature, name("index"), vec![sink.clone()]))]
        }
        Piece::Child(part) if is_swept(ev, part.slot) => Vec::new(),
        Piece::Child(part) => arm.for_each(part.owner, false, |node| {
            vec![Statement::Do(ev.get(
                part.slot,
                node,
                [sink.clone()].into_iter().chain(since.clone()),
            ))]
        }),
    });
    statements.collect()
}
