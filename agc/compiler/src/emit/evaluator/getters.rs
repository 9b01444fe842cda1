//! A function for each slot that is read from outside a visit. That of a kept slot gives a handle
//! or a reference, and any other the value.

use super::super::names::Namespace;
use super::super::writer::{Writer, emit, string};
use super::arm::{Arm, Arms};
use super::members::parameter;
use super::signature::Signature;
use super::{ALLOW_ALL, Evaluator, tracing};
use crate::model::{
    Body, Count, Direction, Equation, EquationId, Occurrence, OnCycle, Owner, Piece, Role, SlotId,
};
use crate::schedule::Mode;

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    if ev.schedule.modes.values().all(|&mode| mode == Mode::Visited) {
        return;
    }
    let mut equations = ev.semantics.slots.map(|_, _| Vec::new());
    ev.semantics
        .equations
        .values()
        .for_each(|equation| equations[equation.target.slot].push(equation));
    out.gap();
    emit!(out, "{ALLOW_ALL}\nimpl<'t> §Attrs<'t> {{");
    for (slot, &mode) in ev.schedule.modes.iter().filter(|it| has_getter(ev, it.0)) {
        let (attribute, ty) = (ev.attribute(slot), ev.slot_type(slot));
        let (parameters, returned) = match attribute.parameters {
            _ if attribute.is_effect() => (format!(", all: &mut {ty}"), String::new()),
            None if matches!(mode, Mode::Lent(_)) => {
                (", is_last: bool".to_owned(), format!(" -> §rt::Arc<{ty}>"))
            }
            None if ev.is_pooled(slot) => (String::new(), " -> §rt::Handle".to_owned()),
            None if mode.is_kept() => (String::new(), format!(" -> &§rt::Kept<{ty}>")),
            _ => (ev.parameters(slot).0, format!(" -> {ty}")),
        };
        out.gap();
        let global = ev.schedule.globals[slot].as_deref();
        let by_node = ev.members.by_node[slot].as_ref();
        if global.is_some()
            || by_node.is_some()
            || is_swept(ev, slot)
            || matches!(mode, Mode::Stored(_))
        {
            emit!(out, "#[inline]");
        }
        emit!(
            out,
            "fn {}(&self, node: {}{parameters}){returned} {{",
            ev.members.getters[slot],
            ev.id_type(slot)
        );
        match (mode, global) {
            (_, Some(sources)) => out.line(of_root(ev, slot, sources)),
            // No pass visits a node that a rule has made, but it has its children all the same.
            (Mode::Stored(pass), _) if !matches!(attribute.role, Role::Projection(_)) => emit!(
                out,
                "self.engine.stored{}{}, node, || self.{}())",
                by_node.map_or("(".to_owned(), |field| format!("_by_node(&self.{field}, ")),
                ev.members.number(slot),
                ev.members.passes[pass]
            ),
            _ => {
                let compute = tracing::computation(ev, &choose(ev, slot, &equations[slot]));
                out.line(tracing::getter(ev, slot, on_demand(ev, slot, &compute)));
            }
        }
        emit!(out, "}}");
        if let Some(method) = &ev.members.children[slot] {
            let (id, value) = (ev.id_type(slot), choose(ev, slot, &equations[slot]));
            emit!(out, "\n#[inline]\nfn {method}(&self, node: {id}) -> {ty} {{\n{value}\n}}");
        }
    }
    ask(out, ev);
    emit!(out, "}}");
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

/// The value that one of the root's `sources` gives to `slot` at every node. Node 0 stands for them
/// all.
fn of_root(ev: &Evaluator<'_>, slot: SlotId, sources: &[EquationId]) -> String {
    let first = |slot: SlotId| format!("self.engine.store.id::<{}>(0)", ev.id_type(slot));
    let equations = || sources.iter().map(|&id| &ev.semantics.equations[id]);
    let source = ev.semantics.equations[sources[0]].target.slot;
    if source != slot && equations().all(|it| it.target.slot == source) {
        return ev.get(source, &first(source));
    }
    let arms = equations().map(|equation| {
        let mut arm = Arm::new(ev, equation.production, Namespace::default());
        let value = match equation.target.slot {
            target if target == slot => define(&mut arm, equation),
            target => ev.get(target, &first(target)),
        };
        format!("{} => {{\n{value}\n}}\n", arm.pattern())
    });
    let mut arms: String = arms.collect();
    if sources.len() < ev.syntax.sorts[ev.syntax.start].productions.len() {
        let name = string(&ev.attribute(slot).name);
        arms += &format!("_ => self.engine.orphan({name}, element),\n");
    }
    let root = &ev.names.sorts[ev.syntax.start].id;
    let compute = format!(
        "let node = self.engine.store.root_id::<{root}>();\nmatch self.engine.node(node) {{\n{arms}}}"
    );
    format!("let (element, node) = (node, {});\n{}", first(slot), on_demand(ev, slot, &compute))
}

/// Runs `compute` the way that the slot's mode asks for.
fn on_demand(ev: &Evaluator<'_>, slot: SlotId, compute: &str) -> String {
    let attribute = ev.attribute(slot);
    let instance = || format!("§rt::Instance::new({}, node)", ev.members.number(slot));
    match (&attribute.parameters, ev.mode(slot).is_kept()) {
        _ if is_swept(ev, slot) => compute.to_owned(),
        _ if matches!(ev.mode(slot), Mode::Lent(_)) => {
            let field = &ev.members.fields[slot];
            format!("self.engine.lend(&self.{field}, node, is_last, move || {{\n{compute}\n}})")
        }
        (None, false) if ev.schedule.may_cycle(slot) && !attribute.is_effect() => {
            format!("self.engine.traced({}, move || {{\n{compute}\n}})", instance())
        }
        (Some(_), false) if ev.schedule.may_cycle(slot) => {
            format!("self.engine.call({}, move || {{\n{compute}\n}})", instance())
        }
        (_, false) => format!("self.engine.deep(move || {{\n{compute}\n}})"),
        (None, true) => match &ev.members.by_node[slot] {
            Some(field) if ev.schedule.may_cycle(slot) => format!(
                "self.engine.watched_by_node(&self.{field}, {}, node, move || {{\n{compute}\n}})",
                ev.members.number(slot)
            ),
            Some(field) => format!(
                "self.engine.cached_by_node(&self.{field}, node, move || {{\n{compute}\n}})"
            ),
            None => cached(ev, slot, &instance(), compute),
        },
        (Some(parameters), true) => {
            let names: String = parameters.iter().map(|it| parameter(&it.name) + ",").collect();
            let clones: String = parameters
                .iter()
                .map(|it| format!("§Clone::clone(&{}),", parameter(&it.name)))
                .collect();
            let handle =
                cached(ev, slot, "instance", &format!("let ({names}) = ({clones});\n{compute}"));
            let method =
                if attribute.on_cycle == OnCycle::Report { "instance" } else { "repeatable" };
            let value = ev.cloned(slot, &format!("self.{}[instance]", ev.members.pool(slot)));
            format!(
                "let instance = self.{}.{method}({}, node, ({clones}));
                let instance = self.engine.call(instance, || {{\n{handle}\n}});
                {value}",
                ev.members.fields[slot],
                ev.members.number(slot)
            )
        }
    }
}

fn cached(ev: &Evaluator<'_>, slot: SlotId, instance: &str, compute: &str) -> String {
    let value = ev.keep(
        slot,
        &format!("Self::{}()", ev.members.cycle_values[ev.semantics.slots[slot].attribute]),
    );
    let pool = ev.members.pool(slot);
    let on_cycle = match ev.attribute(slot).on_cycle {
        OnCycle::Report => {
            let method = if ev.schedule.may_cycle(slot) { "watched" } else { "cached" };
            let capture = if ev.attribute(slot).memo { "" } else { "move " };
            return format!("self.engine.{method}({instance}, {capture}|| {{\n{compute}\n}})");
        }
        OnCycle::Iterate(_) => {
            format!("Iterate(&|| {value}, &|old, new| self.{pool}[old] == self.{pool}[new])")
        }
        OnCycle::Take(_) => format!("Take(&|| {value})"),
    };
    let arguments = match ev.attribute(slot).memo {
        true => format!("self.{}.fingerprint(instance)", ev.members.fields[slot]),
        false => "0".to_owned(),
    };
    format!(
        "self.engine.cyclic(&§rt::Anchor {{
        instance: {instance},
        arguments: {arguments},
        on_cycle: §rt::OnCycle::{on_cycle},
        ask: &|instance| self.{}(instance),
        }}, &|| {{\n{compute}\n}})",
        ev.members.ask
    )
}

/// The method through which a fixed point reaches the getters of its anchors.
fn ask(out: &mut Writer, ev: &Evaluator<'_>) {
    let anchors =
        ev.semantics.slots.ids().filter(|&it| ev.attribute(it).on_cycle != OnCycle::Report);
    let arms = anchors.map(|slot| {
        let count = ev.attribute(slot).parameters.iter().flatten().count();
        let arguments: String = (0..count).map(|it| format!(", all.{it}")).collect();
        let call = ev.get(slot, &format!("§rt::Sort::from_index(instance.node){arguments}"));
        let all = match count {
            0 => String::new(),
            _ => format!("let all = self.{}.arguments(instance);\n", ev.members.fields[slot]),
        };
        format!("{} => {{\n{all}{call};\n}}\n", ev.members.number(slot))
    });
    let arms: String = arms.collect();
    if !arms.is_empty() {
        let mut body = format!("match instance.slot {{\n{arms}_ => {{}}\n}}");
        if let Some(trace) = &ev.members.trace {
            body = format!("self.{trace}.aside(|| {body})");
        }
        emit!(out, "\nfn {}(&self, instance: §rt::Instance) {{\n{body}\n}}", ev.members.ask);
    }
}

/// Picks the equation for `node`: by its parent if the slot is inherited, or else by its production.
fn choose(ev: &Evaluator<'_>, slot: SlotId, equations: &[&Equation]) -> String {
    let mut variables = Namespace::default();
    ev.attribute(slot)
        .parameters
        .iter()
        .flatten()
        .for_each(|it| variables.reserve(&parameter(&it.name)));
    let mut arms = Arms::default();
    for equation in equations {
        let mut arm = Arm::new(ev, equation.production, variables.clone());
        let mut value = define(&mut arm, equation);
        let (mut pattern, mut bound) = (arm.pattern(), arm.bound());
        if let Some(edge) = ev.members.edge(equation.production, equation.target.owner) {
            let parent = &ev.names.sorts[ev.syntax.productions[equation.production].sort].id;
            let children = format!(
                "let {pattern} = self.engine.node(node) else {{ ::core::unreachable!() }};\n"
            );
            value = format!(
                "let node = self.engine.store.id::<{parent}>(link.parent);\n{}{value}",
                if arm.uses_children() { &children } else { "" }
            );
            (pattern, bound) = (edge.to_string(), Vec::new());
        }
        arms.add(pattern, bound, value);
    }
    let arms = arms.joined().map(|(pattern, value)| match value.as_str() {
        "" => format!("{pattern} => {{}}\n"),
        _ if value.contains(['\n', ';']) => format!("{pattern} => {{\n{value}\n}}\n"),
        _ => format!("{pattern} => {value},\n"),
    });
    let (arms, attribute) = (arms.collect::<String>(), ev.attribute(slot));
    match attribute.direction {
        Direction::Inherited => {
            let sort = &ev.syntax.sorts[ev.semantics.slots[slot].sort].name;
            format!(
                "let (element, link) = (node, self.engine.link(node));\nmatch link.edge {{\n{arms}_ => self.engine.orphan(\"{sort}.{}\", node),\n}}",
                attribute.name
            )
        }
        Direction::Synthesized => format!("match self.engine.node(node) {{\n{arms}}}"),
        Direction::Local(_) => {
            format!(
                "match self.engine.node(node) {{\n{arms}_ => self.engine.orphan(\"{}\", node),\n}}",
                attribute.name
            )
        }
    }
}

/// The statements and the value of one equation, for the parent `node`.
fn define(arm: &mut Arm<'_>, equation: &Equation) -> String {
    let (ev, target) = (arm.ev, equation.target.slot);
    let finish = |value: &str| ev.keep(target, value);
    let copy = |source: Occurrence, node: &str| match ev.attribute(source.slot).parameters {
        Some(_) => finish(&ev.get(source.slot, &format!("{node}{}", ev.parameters(target).1))),
        None if ev.is_pooled(source.slot) && ev.is_pooled(target) => ev.get(source.slot, node),
        None => finish(&ev.taken(equation.production, source, node)),
    };
    match equation.body {
        Body::Code(code) => {
            let arguments =
                ev.attribute(target).parameters.iter().flatten().map(|it| parameter(&it.name));
            let value = arm.run(
                code,
                &Signature::new(ev, code, true),
                "self.engine.position(element)",
                arguments.collect(),
            );
            match ev.attribute(target).role {
                Role::Computed(_) => {
                    let edge = ev
                        .members
                        .edge(equation.production, Owner::Computed(target))
                        .unwrap_or_default();
                    let slot = ev.members.number(target);
                    finish(&format!("self.engine.graft({value}, {slot}, {edge}, node)"))
                }
                _ => finish(&value),
            }
        }
        Body::Copy(source) => copy(source, &arm.nodes(source.owner)),
        Body::Child(child) => finish(&arm.value(child)),
        Body::Fold(ref operands) => {
            let fold = arm.fold(equation, operands, |arm, index, add| {
                let Occurrence { owner, slot } = operands[index];
                arm.for_each(owner, false, |_, node| add(&ev.owned(slot, node)))
            });
            format!("let all = {fold};\n{}", finish("all"))
        }
        Body::Gather(ref pieces) if ev.attribute(target).is_effect() => gather(arm, pieces, "all"),
        Body::Gather(ref pieces) => {
            format!(
                "let mut all: {} = §Default::default();\n{}\n{}",
                ev.slot_type(target),
                gather(arm, pieces, "&mut all"),
                finish("all")
            )
        }
        Body::ThreadStep(thread) if arm.count(Owner::Child(thread.child)) == Count::Optional => {
            copy(Occurrence::parent(thread.start), "node")
        }
        Body::ThreadStep(thread) => {
            let previous = format!("{}[index - 1]", arm.nodes(Owner::Child(thread.child)));
            format!(
                "match self.engine.position(element) {{\n0 => {},\nindex => {},\n}}",
                copy(Occurrence::parent(thread.start), "node"),
                copy(Occurrence::child(thread.child, thread.output), &previous)
            )
        }
        Body::ThreadEnd(thread) => {
            let owner = Owner::Child(thread.child);
            let last = arm.nodes(owner)
                + if arm.count(owner) == Count::Many { ".last().copied()" } else { "" };
            format!(
                "match {last} {{\n§None => {},\n§Some(element) => {},\n}}",
                copy(Occurrence::parent(thread.start), "node"),
                copy(Occurrence::child(thread.child, thread.output), "element")
            )
        }
    }
}

fn gather(arm: &mut Arm<'_>, pieces: &[Piece], sink: &str) -> String {
    let ev = arm.ev;
    let pieces =
        pieces.iter().filter(|it| !matches!(it, Piece::Child(part) if is_swept(ev, part.slot)));
    let statements = pieces.map(|piece| match *piece {
        Piece::Statement { code, .. } => {
            arm.run(code, &Signature::new(ev, code, true), "", vec![sink.to_owned()]) + ";"
        }
        Piece::Child(part) => arm.for_each(part.owner, false, |_, node| {
            ev.get(part.slot, &format!("{node}, {sink}")) + ";"
        }),
    });
    statements.collect::<Vec<_>>().join("\n")
}
