//! `attrs.NAME(node)`, for Rust and for equations.

use super::members::built_in_names;
use super::phrases::Evaluator;
use crate::lower::context::tree_lifetime;
use crate::lower::lints;
use crate::lower::names::{Namespace, escape, snake};
use crate::lower::rust::*;
use crate::model::{Direction, Role, SlotId};
use crate::schedule::Mode;
use heck::ToUpperCamelCase;
use std::collections::BTreeMap;

pub struct Accessors {
    pub public: Vec<Item>,
    /// Those for equations.
    pub remote: Vec<Item>,
    pub traits: Vec<Item>,
}

/// A method that reads the attributes of one name, on whichever of their sorts it is given.
struct Accessor {
    method: Name,
    slots: Vec<SlotId>,
    is_public: bool,
    /// The trait of those sorts, if there are several.
    sorts: Option<Name>,
}

pub fn lower(ev: &Evaluator<'_>) -> Accessors {
    let mut all = Accessors { public: Vec::new(), remote: Vec::new(), traits: Vec::new() };
    let mut implementations = Vec::new();
    for accessor in accessors(ev) {
        if accessor.is_public { &mut all.public } else { &mut all.remote }
            .push(method(ev, &accessor));
        if let Some(name) = &accessor.sorts {
            all.traits.push(sorts_trait(ev, &accessor, name, &mut implementations));
        }
    }
    all.public.push(diagnostics(ev));
    if !implementations.is_empty() {
        all.traits.push(ItemKind::Group(implementations).item().allow(lints::GENERATED));
    }
    all
}

fn is_public(ev: &Evaluator<'_>, slot: SlotId) -> bool {
    let attribute = ev.attribute(slot);
    ev.semantics.is_result(ev.syntax, slot)
        || attribute.public && !matches!(attribute.direction, Direction::Local(_))
}

fn accessors(ev: &Evaluator<'_>) -> Vec<Accessor> {
    let semantics = ev.semantics;
    let public = semantics.slots.ids().filter(|&it| is_public(ev, it)).map(|slot| (false, slot));
    let remote =
        semantics.codes.values().flat_map(|code| code.remote_reads()).map(|slot| (true, slot));
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (is_remote, slot) in public.chain(remote) {
        groups.entry((is_remote, &ev.attribute(slot).name)).or_default().push(slot);
    }
    let mut traits = Namespace::default();
    let accessor = |((is_remote, name), mut slots): ((bool, &String), Vec<SlotId>)| {
        slots.sort();
        slots.dedup();
        let verb = if is_remote { "Reads" } else { "Has" };
        let wanted = format!("{verb}{}Attribute", snake(name).to_upper_camel_case());
        let sorts = (slots.len() > 1).then(|| traits.fresh_beside(&wanted, ev.names.words()));
        let method = if is_remote { ev.members.remotes[name].clone() } else { escape(name) };
        Accessor { method, slots, is_public: !is_remote, sorts }
    };
    groups.into_iter().map(accessor).collect()
}

/// The type parameter for the slots' values, if their type depends on the sort. An associated type
/// would not do: a private trait hides it, and a public one refuses private types.
fn value_parameter(ev: &Evaluator<'_>, slots: &[SlotId]) -> Option<Type> {
    let is_alike = slots.iter().all(|&slot| ev.attribute(slot).is_like(ev.attribute(slots[0])));
    (!is_alike).then(|| ev.own_type("V", []))
}

fn applied(name: &Name, value: Option<Type>) -> Type {
    Type::generic(name.clone(), [tree_lifetime()].into_iter().chain(value))
}

fn method(ev: &Evaluator<'_>, Accessor { method, slots, is_public, sorts }: &Accessor) -> Item {
    let (first, value, node) =
        (ev.attribute(slots[0]), value_parameter(ev, slots), || name("node"));
    let (generics, node_type, body) = match sorts {
        Some(sorts) => {
            let id = Type::Bounded(ev.names.path("N"), vec![applied(sorts, value.clone())]);
            let arguments = [node(), name("self")].into_iter().chain(ev.arguments(slots[0]));
            let call = name(format!("{sorts}::read")).call(arguments);
            ([id].into_iter().chain(value.clone()).collect(), ev.own_type("N", []), call.into())
        }
        None => {
            let bound = ev.own_type("rt::Borrow", [ev.id_type(slots[0])]);
            let body = read(ev, slots[0], *is_public, node().method("borrow", []).dereferenced());
            (Vec::new(), Type::Impl(bound.into()), body)
        }
    };
    let ty = value.unwrap_or_else(|| ev.slot_type(slots[0]));
    let parameters = [parameter(node(), node_type)].into_iter().chain(ev.parameters(slots[0]));
    let function = Function::method(method.clone(), parameters)
        .generic(generics)
        .returning(if first.parameters.is_some() { ty } else { ty.borrowed() });
    if !is_public {
        return function.body(body).item();
    }
    let kind =
        if matches!(first.role, Role::Collection { .. }) { "collection" } else { "attribute" };
    let place = if first.public { "`node`" } else { "the root" };
    let item = function.body(body.after([Statement::Do(ev.engine("enter", []))])).item().public();
    item.docs(&first.docs, || format!("The {kind} `{}` of {place}.", first.name))
        .attribute(name("track_caller"))
}

/// What an accessor gives for the node `id`.
fn read(ev: &Evaluator<'_>, slot: SlotId, is_public: bool, id: Expr) -> Block {
    let (attribute, node) = (ev.attribute(slot), || name("node"));
    let checked = match is_public && !attribute.public {
        true => ev.engine("own_root", [id, text(&attribute.name)]),
        false => ev.engine("own", [id]),
    };
    let value = match ev.mode(slot) {
        _ if attribute.parameters.is_some() => ev.get(slot, node(), ev.arguments(slot)),
        Mode::Visited => {
            let once = ev
                .member(&ev.members.fields[slot])
                .method("get_or_init", [closure([], ev.pass_for(slot))]);
            return Block::new(vec![Statement::Do(checked)], once);
        }
        _ => ev.kept(slot, node()).borrowed(),
    };
    Block::new(vec![bind(node(), checked)], value)
}

fn sorts_trait(ev: &Evaluator<'_>, accessor: &Accessor, own: &Name, all: &mut Vec<Item>) -> Item {
    let (first, value) = (accessor.slots[0], value_parameter(ev, &accessor.slots));
    let signature = |ty: Type| {
        let given = [
            parameter(name("node"), Type::named("Self")),
            parameter(name("attrs"), ev.attrs().borrowed_for("'a")),
        ];
        Function::new("read", given.into_iter().chain(ev.parameters(first)))
            .generic([Type::named("'a")])
            .returning(if ev.attribute(first).parameters.is_some() {
                ty
            } else {
                ty.borrowed_for("'a")
            })
    };
    let mut implement = |generics, value, target, function: Function| {
        let items = vec![function.item().attribute(name("track_caller"))];
        all.push(ItemKind::Impl { generics, of: Some(applied(own, value)), target, items }.item());
    };
    let ty = || value.clone().unwrap_or_else(|| ev.slot_type(first));
    let id = Type::Bounded(ev.names.path("N"), vec![applied(own, value.clone())]);
    let arguments =
        [name("node").dereferenced(), name("attrs")].into_iter().chain(ev.arguments(first));
    implement(
        [tree_lifetime(), id].into_iter().chain(value.clone()).collect(),
        value.clone(),
        ev.own_type("N", []).borrowed(),
        signature(ty()).body(ev.own("N::read").call(arguments)),
    );
    let attrs = Evaluator { receiver: "attrs".into(), ..ev.clone() };
    for &slot in &accessor.slots {
        let parameters = ev.arguments(first).into_iter().zip(ev.arguments(slot));
        let renamed =
            parameters.filter(|(given, own)| given != own).map(|(given, own)| bind(own, given));
        let body = read(&attrs, slot, accessor.is_public, name("node")).after(renamed);
        let value = value.as_ref().map(|_| ev.slot_type(slot));
        implement(
            vec![tree_lifetime()],
            value,
            ev.id_type(slot),
            signature(ev.slot_type(slot)).body(body),
        );
    }
    let message = format!("`{}` cannot be read at a `{{Self}}`", ev.attribute(first).name);
    let message = name("message").infix(Infix::Assign, text(&message));
    let parent = Some(Type::named("::core::marker::Copy"));
    ItemKind::Trait {
        name: applied(own, value.clone()),
        parent,
        items: vec![signature(ty()).item()],
    }
    .item()
    .attribute(name("diagnostic::on_unimplemented").call([message]))
    .allow(lints::GENERATED)
}

fn diagnostics(ev: &Evaluator<'_>) -> Item {
    let root = || name("root");
    let once = |gather: Block| {
        let found = ev.engine("conditions", [closure([], gather).borrowed(), check_other(ev)]);
        ev.member(&"findings".into()).method("get_or_init", [closure([], found)])
    };
    let found = match ev.semantics.conditions {
        None => Expr::Block(ev.own("Vec::new").call([]).borrowed().into()).prefixed(Prefix::Const),
        Some(slot) if ev.mode(slot) == Mode::Visited => {
            once(ev.pass_for(slot).method("sorted_in", [ev.engine("forest", [])]).into())
        }
        Some(slot) => once(check_on_demand(ev, slot)),
    };
    let checks = [ev.engine("enter", []), ev.engine("own_root", [root(), text("diagnostics")])];
    Function::method("diagnostics", [parameter(root(), ev.id(ev.syntax.start))])
        .returning(ev.own_type("Vec", [Type::named("::agc_runtime::Diagnostic")]).borrowed())
        .body(Block::new(checks.map(Statement::Do).into(), found))
        .item()
        .public()
        .doc("The broken context conditions of the whole tree, sorted by position.")
        .attribute(name("track_caller"))
}

/// What checks another tree, unless that would need the attributes that the root inherits.
fn check_other(ev: &Evaluator<'_>) -> Expr {
    let mut inputs = ev.semantics.slots_of(ev.syntax.start, Direction::Inherited);
    if ev.syntax.has_parser() && inputs.next().is_none() {
        ev.own("rt::check_other!").call([ev.own("Tree")])
    } else {
        ev.own("None")
    }
}

/// The conditions below the root, whose own are `slot`, in order.
fn check_on_demand(ev: &Evaluator<'_>, slot: SlotId) -> Block {
    let found = || name("found");
    let check = |slot, node| {
        let arguments = [found().prefixed(Prefix::BorrowMut)].into_iter().chain(ev.since(true));
        Statement::Do(ev.get(slot, name(node), arguments))
    };
    let block = match ev.swept_conditions() {
        None => Block::new(
            vec![check(slot, "root")],
            found().method("sorted", [ev.engine("forest", [])]),
        ),
        Some(slots) => {
            let sweeps = slots.iter().map(|&slot| {
                let arena = ev.the_engine().field("arena").with_types([ev.id_type(slot)]).call([]);
                Statement::Do(for_in(name("node"), arena.method("ids", []), check(slot, "node")))
            });
            Block::new(sweeps.collect(), found().method("sorted_in", [ev.engine("forest", [])]))
        }
    };
    block.after([bind(found().prefixed(Prefix::Mut), ev.own("rt::Findings::default").call([]))])
}

/// The methods that are no attributes. An attribute or a rewrite of the same name takes their place.
pub fn built_in(ev: &Evaluator<'_>) -> Item {
    let public = ev.semantics.slots.ids().filter(|&slot| is_public(ev, slot));
    let rewrites = ev.semantics.rewrites.values().filter(|it| !it.private).map(|it| &*it.name);
    let mut taken: Vec<_> = public.map(|slot| &*ev.attribute(slot).name).chain(rewrites).collect();
    taken.extend(
        ev.semantics
            .attributes
            .values()
            .filter(|it| !it.private)
            .map(|it| &*it.name)
            .filter(|it| *it == "print"),
    );
    let methods = built_in_names(ev).filter(|it| !taken.contains(it)).map(name);
    let types =
        [ev.own("Attrs"), ev.own("Tree"), ev.own("Arenas"), Expr::Type(ev.id(ev.syntax.start))];
    let arguments = types.into_iter().chain([Expr::Array(methods.collect())]);
    ItemKind::Expression(ev.own("rt::attrs_methods!").call(arguments)).item()
}
