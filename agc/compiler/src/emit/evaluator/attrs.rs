//! The struct `Attrs`, and how a tree makes one.

use super::super::names::{Namespace, escape, snake};
use super::super::writer::{Writer, commas, emit, string};
use super::{ALLOW_ALL, Evaluator};
use crate::ids::Id;
use crate::model::{Count, Direction, Owner, SlotId};
use crate::schedule::{Mode, Saved};
use rustc_hash::FxHashMap;

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    let (fields, link_all) = (fields(ev), super::links::emit(out, ev));
    let inputs: Vec<_> = ev.semantics.slots_of(ev.syntax.start, Direction::Inherited).collect();
    out.gap();
    emit!(
        out,
        "/// The attributes of a [`§Tree`]. Each result is computed when it is first asked for.
        {ALLOW_ALL}
        pub struct §Attrs<'t> {{
        engine: §rt::Engine<'t, §Arenas>,"
    );
    let own_inputs = || inputs.iter().copied().filter(|&slot| ev.mode(slot) == Mode::Visited);
    for slot in own_inputs() {
        emit!(out, "{}: {},", ev.members.fields[slot], ev.slot_type(slot));
    }
    for (name, ty) in &fields {
        emit!(out, "{name}: {ty},");
    }
    ev.members.trace.iter().for_each(|name| emit!(out, "{name}: §run::explore::Trace,"));
    emit!(out, "}}\n");

    // Rust would read a name such as `None` as a pattern.
    let is_variable = |name: &str| !name.starts_with(char::is_uppercase);
    let mut variables = Namespace::default();
    let written = || inputs.iter().map(|&slot| (slot, &ev.attribute(slot).name));
    written().for_each(|(_, name)| variables.reserve(name));
    let names: FxHashMap<_, _> = written()
        .map(|(slot, it)| {
            (slot, if is_variable(it) { escape(it) } else { variables.fresh(&snake(it)) })
        })
        .collect();
    let name = |slot: SlotId| &names[&slot];
    let attrs = variables.fresh("attrs");
    let kept: Vec<_> = inputs.iter().copied().filter(|&slot| ev.mode(slot).is_kept()).collect();
    let binding = if kept.is_empty() { String::new() } else { format!("let {attrs} = ") };
    let slots = if ev.members.numbered.is_empty() { "&[]" } else { "§SLOTS" };
    let parameters: String =
        inputs.iter().map(|&slot| format!(", {}: {}", name(slot), ev.slot_type(slot))).collect();
    emit!(
        out,
        "#[allow(private_interfaces)]\n{ALLOW_ALL}\nimpl §Tree {{
        /// The attributes of this tree{}. Nothing is computed yet.
        pub fn attrs<'t>(&'t self{parameters}) -> §Attrs<'t> {{
        {binding}§Attrs {{
        engine: §rt::Engine::new(&self.store, {slots}, {link_all}),",
        if inputs.is_empty() { "" } else { ", given those that its root inherits" }
    );
    for slot in own_inputs() {
        emit!(out, "{}: {},", ev.members.fields[slot], name(slot));
    }
    for (name, _) in &fields {
        emit!(out, "{name}: §Default::default(),");
    }
    if let Some(name) = &ev.members.trace {
        emit!(out, "{name}: §run::explore::Trace::new(§TRACED),");
    }
    emit!(out, "}}{}", if kept.is_empty() { "" } else { ";" });
    for &slot in &kept {
        let (number, pool) = (ev.members.number(slot), ev.members.pool(slot));
        emit!(
            out,
            "{attrs}.engine.set({number}, self.root(), {attrs}.{pool}.keep({}));",
            name(slot)
        );
    }
    if !kept.is_empty() {
        out.line(attrs);
    }
    emit!(out, "}}\n}}");
    if !ev.members.numbered.is_empty() {
        slot_table(out, ev);
    }
}

/// The fields that start empty, with their types.
fn fields(ev: &Evaluator<'_>) -> Vec<(String, String)> {
    let members = &ev.members;
    let findings = ("findings".to_owned(), "§rt::OnceCell<§Vec<§rt::Diagnostic>>".to_owned());
    let mut fields = Vec::from_iter(ev.semantics.conditions.map(|_| findings));
    let results = ev.schedule.passes.values().filter_map(|pass| pass.result);
    for slot in results.filter(|&slot| !ev.attribute(slot).is_effect()) {
        fields
            .push((members.fields[slot].clone(), format!("§rt::OnceCell<{}>", ev.slot_type(slot))));
    }
    for (name, slot) in &members.pools {
        fields.push((name.clone(), format!("§rt::Pool<{}>", ev.slot_type(*slot))));
    }
    for (slot, name) in members.by_node.iter() {
        fields.extend(name.clone().map(|it| (it, format!("§rt::ByNode<{}>", ev.slot_type(slot)))));
    }
    for slot in ev.semantics.slots.ids().filter(|&slot| ev.attribute(slot).memo) {
        let key: String =
            ev.attribute(slot).parameters.iter().flatten().map(|it| ev.ty(&it.ty) + ",").collect();
        fields.push((members.fields[slot].clone(), format!("§rt::Memo<({key})>")));
    }
    for slot in ev.semantics.slots.ids().filter(|&slot| matches!(ev.mode(slot), Mode::Lent(_))) {
        fields.push((members.fields[slot].clone(), format!("§rt::Lent<{}>", ev.slot_type(slot))));
    }
    for (id, saved) in ev.schedule.saved.iter() {
        fields.push((members.saved[id].clone(), format!("§rt::Saved<{}>", saved_type(ev, saved))));
    }
    for (id, visit) in ev.schedule.visits.iter() {
        let ty = || format!("§rt::Swept<{}>", super::visits::output_type(ev, visit));
        fields.extend(members.swept[id].clone().map(|name| (name, ty())));
    }
    fields
}

fn saved_type(ev: &Evaluator<'_>, &Saved { production, value, .. }: &Saved) -> String {
    let ty = ev.slot_type(value.slot);
    let is_thread = ev
        .semantics
        .threads(production)
        .any(|it| (Owner::Child(it.child), it.output) == (value.owner, value.slot));
    match ev.syntax.count(production, value.owner) {
        Count::Optional if !is_thread => format!("§Option<{ty}>"),
        Count::Many if !is_thread => format!("§Vec<{ty}>"),
        _ => ty,
    }
}

fn slot_table(out: &mut Writer, ev: &Evaluator<'_>) {
    let mut equations = ev.semantics.slots.map(|_, _| Vec::new());
    for equation in
        ev.semantics.equations.values().filter(|it| ev.mode(it.target.slot).is_demanded())
    {
        let edge = ev.members.edge(equation.production, equation.target.owner);
        let key = edge.unwrap_or_else(|| ev.syntax.variant(equation.production));
        equations[equation.target.slot]
            .push(format!("({key}, {})", string(&ev.sources.cite(equation.place))));
    }
    out.gap();
    let lines = ev.members.numbered.iter().map(|&slot| {
        let (attribute, sort) = (ev.attribute(slot), ev.semantics.slots[slot].sort.index());
        let (name, is_inherited) = (string(&attribute.name), attribute.direction == Direction::Inherited);
        let equations = commas(&equations[slot]);
        format!("\n§rt::SlotInfo {{ sort: {sort}, name: {name}, is_inherited: {is_inherited}, equations: &[{equations}] }},")
    });
    emit!(out, "const §SLOTS: &[§rt::SlotInfo] = &[{}\n];", lines.collect::<String>());
}
