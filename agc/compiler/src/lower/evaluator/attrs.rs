//! The struct `Attrs`, how a tree makes one, and what its engine knows of the slots.

use super::phrases::Evaluator;
use super::visits::output_type;
use crate::ids::Id;
use crate::lower::context::tree_lifetime;
use crate::lower::lints;
use crate::lower::names::{Namespace, escape, snake};
use crate::lower::rust::*;
use crate::model::{Count, Direction, SlotId};
use crate::schedule::{Carried, Mode};

fn inputs(ev: &Evaluator<'_>) -> Vec<SlotId> {
    ev.semantics.slots_of(ev.syntax.start, Direction::Inherited).collect()
}

pub fn declaration(ev: &Evaluator<'_>) -> Item {
    let mut fields =
        vec![field("engine", ev.own_type("rt::Engine", [tree_lifetime(), ev.arenas()]))];
    let visited = inputs(ev).into_iter().filter(|&slot| ev.mode(slot) == Mode::Visited);
    fields.extend(visited.map(|slot| field(ev.members.fields[slot].clone(), ev.slot_type(slot))));
    fields.extend(empty_fields(ev));
    fields.extend(
        ev.members.trace.clone().map(|it| field(it, ev.own_type("run::explore::Trace", []))),
    );
    let tree = ev.names.path("Tree");
    ItemKind::Struct(ev.attrs(), fields)
        .item()
        .public()
        .doc(format!(
            "The attributes of a [`{tree}`]. Each result is computed when it is first asked for."
        ))
        .allow(lints::GENERATED)
}

/// `tree.attrs(inputs…)`
pub fn constructor(ev: &Evaluator<'_>, link_all: Expr) -> Item {
    let slots = inputs(ev);
    let mut variables = Namespace::without(slots.iter().map(|&it| &*ev.attribute(it).name));
    let inputs = slots.into_iter().map(|slot| match &ev.attribute(slot).name {
        // Rust would read a name such as `None` as a pattern.
        it if it.starts_with(char::is_uppercase) => (slot, name(variables.fresh(&snake(it)))),
        it => (slot, name(escape(it))),
    });
    let inputs: Vec<_> = inputs.collect();
    let (kept, visited): (Vec<_>, Vec<_>) =
        inputs.iter().cloned().partition(|it| ev.mode(it.0).is_kept());

    let slots = if ev.members.numbered.is_empty() { slice([]) } else { ev.own("SLOTS") };
    let engine =
        ev.own("rt::Engine::new").call([name("self").field("store").borrowed(), slots, link_all]);
    let mut fields = vec![("engine".into(), engine)];
    fields
        .extend(visited.into_iter().map(|(slot, value)| (ev.members.fields[slot].clone(), value)));
    fields.extend(empty_fields(ev).into_iter().map(|it| (it.name, ev.default())));
    let trace = || ev.own("run::explore::Trace::new").call([ev.own("TRACED")]);
    fields.extend(ev.members.trace.clone().map(|it| (it, trace())));
    let made = Expr::Struct { path: ev.names.path("Attrs"), fields, rest: None };

    let attrs = Evaluator { receiver: variables.fresh("attrs"), ..ev.clone() };
    let root = || name("self").method("root", []);
    let sets: Vec<_> =
        kept.into_iter().map(|(slot, it)| attrs.set(slot, root(), attrs.keep(slot, it))).collect();
    let body = match sets.is_empty() {
        true => made.into(),
        false => {
            Block::new(sets, name(attrs.receiver.clone())).after([bind(name(attrs.receiver), made)])
        }
    };
    let given = if inputs.is_empty() { "" } else { ", given those that its root inherits" };
    let parameters = inputs.into_iter().map(|(slot, it)| parameter(it, ev.slot_type(slot)));
    let tree = parameter(name("self"), Type::named("Self").borrowed_for("'t"));
    let function = Function::new("attrs", [tree].into_iter().chain(parameters));
    let item = function.generic([tree_lifetime()]).returning(ev.attrs()).body(body).item();
    item.public().doc(format!("The attributes of this tree{given}. Nothing is computed yet."))
}

/// The fields that start empty.
fn empty_fields(ev: &Evaluator<'_>) -> Vec<Field> {
    let (members, mut fields) = (ev.members, Vec::new());
    let mut add =
        |name: &Name, holder, ty| fields.push(field(name.clone(), ev.own_type(holder, [ty])));
    if ev.semantics.conditions.is_some() {
        add(
            &"findings".into(),
            "rt::OnceCell",
            ev.own_type("Vec", [ev.own_type("rt::Diagnostic", [])]),
        );
    }
    let results = ev.schedule.passes.values().filter_map(|pass| pass.result);
    for slot in results.filter(|&slot| !ev.attribute(slot).is_effect()) {
        add(&members.fields[slot], "rt::OnceCell", ev.slot_type(slot));
    }
    members.pools.iter().for_each(|(name, slot)| add(name, "rt::Pool", ev.slot_type(*slot)));
    for slot in ev.semantics.slots.ids() {
        if let Some(name) = &members.by_node[slot] {
            add(name, "rt::ByNode", ev.slot_type(slot));
        } else if ev.is_lent(slot) {
            add(&members.fields[slot], "rt::Lent", ev.slot_type(slot));
        } else if ev.attribute(slot).memo {
            let key = ev.parameters(slot).into_iter().map(|it| it.ty).collect();
            add(&members.fields[slot], "rt::Memo", Type::Tuple(key));
        }
    }
    ev.schedule
        .carried
        .iter()
        .for_each(|(id, it)| add(&members.carried[id], "rt::Carried", carried_type(ev, it)));
    for (id, visit) in ev.schedule.visits.iter() {
        members.sweeps[id]
            .iter()
            .for_each(|name| add(name, "rt::SweepValues", output_type(ev, visit)));
    }
    fields
}

fn carried_type(ev: &Evaluator<'_>, &Carried { production, value, .. }: &Carried) -> Type {
    let ty = ev.slot_type(value.slot);
    let mut threads = ev.semantics.threads(production);
    let is_thread = threads.any(|it| (it.owner, it.output) == (value.owner, value.slot));
    match ev.syntax.count(production, value.owner) {
        Count::Optional if !is_thread => ev.own_type("Option", [ty]),
        Count::Many if !is_thread => ev.own_type("Vec", [ty]),
        _ => ty,
    }
}

pub fn slot_table(ev: &Evaluator<'_>) -> Option<Item> {
    ev.members.numbered.first()?;
    let mut equations = ev.semantics.slots.map(|_, _| Vec::new());
    for equation in
        ev.semantics.equations.values().filter(|it| ev.mode(it.target.slot).is_demanded())
    {
        let edge = ev.members.edge(equation.production, equation.target.owner);
        let key = Expr::Number(edge.unwrap_or_else(|| ev.syntax.variant(equation.production)));
        equations[equation.target.slot]
            .push(tuple(vec![key, text(&ev.sources.cite(equation.place))]));
    }
    let slots = ev.members.numbered.iter().map(|&slot| {
        let (attribute, sort) = (ev.attribute(slot), ev.semantics.slots[slot].sort.index());
        let new = match attribute.direction {
            Direction::Inherited => ev.own("rt::SlotInfo::inherited"),
            _ => ev.own("rt::SlotInfo::own"),
        };
        let equations = slice(std::mem::take(&mut equations[slot]));
        new.call([Expr::Number(sort), text(&attribute.name), equations])
    });
    let ty = Type::Slice(ev.own_type("rt::SlotInfo", []).into()).borrowed();
    Some(ItemKind::Static(ev.names.path("SLOTS"), ty, slice(slots)).item())
}
