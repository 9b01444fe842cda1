//! The static plans, as plain functions: inherited values in, synthesized values out.

use super::super::names::{Namespace, snake};
use super::super::writer::{Writer, commas, emit};
use super::arm::{Arm, Arms, RESERVED};
use super::members::owner_name;
use super::signature::Signature;
use super::{ALLOW_ALL, Evaluator};
use crate::model::{self, ChildId, CodeId, Count, Occurrence, Owner, SlotId};
use crate::schedule::{
    Argument, Body, Call, Evaluation, Pass, PassId, Passing, Step, Traversal, Use, Visit, VisitId,
};
use rustc_hash::FxHashMap;

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    if ev.schedule.visits.values().any(|visit| visit.traversal == Traversal::Spine) {
        out.gap();
        emit!(
            out,
            "/// LLVM makes no loop of a recursive function that takes the address of a local. It does of
            /// one that calls this, and lifts the call out of the loop.
            #[inline(never)]\n{ALLOW_ALL}
            fn §stack_address() -> ::core::primitive::usize {{\n§rt::stack_address()\n}}"
        );
    }
    let mut visits = ev.schedule.visits.iter().peekable();
    for (id, pass) in ev.schedule.passes.iter() {
        out.gap();
        emit!(out, "{ALLOW_ALL}\nimpl<'t> §Attrs<'t> {{");
        start(out, ev, id, pass);
        while let Some((id, visit)) = visits.next_if(|(_, visit)| visit.pass == id) {
            function(out, ev, id, visit);
        }
        emit!(out, "}}");
    }
}

fn tuple(items: Vec<String>) -> String {
    if items.len() == 1 { commas(items) } else { format!("({})", commas(items)) }
}

pub fn output_type(ev: &Evaluator<'_>, visit: &Visit) -> String {
    tuple(visit.outputs.iter().map(|&slot| ev.slot_type(slot)).collect())
}

/// The function that runs a pass from the root.
fn start(out: &mut Writer, ev: &Evaluator<'_>, id: PassId, pass: &Pass) {
    let visit = &ev.schedule.visits[pass.visit];
    let returned =
        pass.result.map(|slot| format!(" -> {}", ev.slot_type(slot))).unwrap_or_default();
    emit!(out, "fn {}(&self){returned} {{", ev.members.passes[id]);
    // A panic may have cut an earlier run short.
    let swept = ev.members.swept.iter().filter(|(it, _)| ev.schedule.visits[*it].pass == id);
    let clear: String = swept
        .filter_map(|(_, field)| Some(format!("self.{}.clear();\n", field.as_ref()?)))
        .collect();
    clear.lines().for_each(|line| out.line(line));
    let mut arguments =
        vec![format!("self.engine.store.root_id::<{}>()", ev.names.sorts[visit.sort].id)];
    arguments.extend(visit.inputs.iter().map(|input| {
        match (input.passing, &ev.members.fields[input.slot]) {
            (Passing::Borrowed, field) => format!("&self.{field}"),
            (Passing::Owned, field) => format!("self.{field}"),
            (Passing::Either, field) => format!("§rt::Cow::Borrowed(&self.{field})"),
        }
    }));
    if !visit.sinks.is_empty() {
        emit!(out, "let mut result = §rt::Findings::default();");
        arguments.push("&mut result".to_owned());
    }
    let call = format!("self.{}({})", ev.members.visits[pass.visit], commas(arguments));
    if pass.result.is_some_and(|result| visit.outputs.contains(&result)) {
        let outputs = visit
            .outputs
            .iter()
            .map(|&slot| if Some(slot) == pass.result { "result" } else { "_" }.to_owned());
        emit!(out, "let {} = {call};", tuple(outputs.collect()));
    } else {
        emit!(out, "{call};");
    }
    for (saved, _) in ev.schedule.saved.iter().filter(|(_, saved)| saved.pass == id) {
        emit!(out, "self.{}.clear();", ev.members.saved[saved]);
    }
    emit!(out, "{clear}{}}}", if pass.result.is_some() { "result\n" } else { "" });
}

fn function(out: &mut Writer, ev: &Evaluator<'_>, id: VisitId, visit: &Visit) {
    let (name, sort) = (&ev.members.visits[id], &ev.names.sorts[visit.sort]);
    let mut variables = Namespace::default();
    RESERVED.iter().for_each(|name| variables.reserve(name));
    let mut named = FxHashMap::default();
    let (mut parameters, mut arguments) = (String::new(), String::new());
    let inputs = visit
        .inputs
        .iter()
        .map(|it| (it.slot, Evaluator::passed_type(it.passing, &ev.slot_type(it.slot))));
    for (slot, ty) in
        inputs.chain(visit.sinks.iter().map(|&slot| (slot, format!("&mut {}", ev.slot_type(slot)))))
    {
        let variable = variables.fresh(&snake(&ev.attribute(slot).name));
        parameters += &format!(", {variable}: {ty}");
        arguments += &format!(", {variable}");
        named.insert(Occurrence::parent(slot), variable);
    }
    let returned = if visit.outputs.is_empty() {
        String::new()
    } else {
        format!(" -> {}", output_type(ev, visit))
    };
    out.gap();
    if matches!(visit.traversal, Traversal::Flat | Traversal::Sweep) {
        emit!(out, "#[inline]");
    }
    emit!(out, "fn {name}(&self, node: {}{parameters}){returned} {{", sort.id);
    if let Traversal::Recursive | Traversal::Spine = visit.traversal {
        let spine =
            if visit.traversal == Traversal::Spine { "_at(§stack_address())" } else { "()" };
        emit!(
            out,
            "if self.engine.is_stack_low{spine} {{\nreturn self.engine.grow(move || self.{name}(node{arguments}));\n}}"
        );
    }
    let arena = format!("self.engine.store.arenas.{}", sort.arena);
    match &ev.members.swept[id] {
        Some(field) => {
            emit!(out, "self.{field}.get(node, &{arena}, move |node, item, below| match item {{")
        }
        None => emit!(out, "match {arena}[node] {{"),
    }
    let mut arms = Arms::default();
    for body in &visit.bodies {
        let mut writer = BodyWriter {
            arm: Arm::new(ev, body.production, variables.clone()).binding_tokens(),
            visit,
            named: named.clone(),
            swept: FxHashMap::default(),
        };
        let text = writer.take_from_below(id, body) + &writer.body(body);
        let text = writer.arm.token_bindings() + &text;
        arms.add(writer.arm.pattern(), writer.arm.bound(), text);
    }
    for (pattern, text) in arms.joined() {
        match text.is_empty() {
            true => emit!(out, "{pattern} => {{}}"),
            false => emit!(out, "{pattern} => {{\n{text}}}"),
        }
    }
    emit!(out, "}}{}\n}}", if visit.traversal == Traversal::Sweep { ")" } else { "" });
}

struct BodyWriter<'a> {
    arm: Arm<'a>,
    visit: &'a Visit,
    named: FxHashMap<Occurrence, String>,
    /// In a sweep, what stands for the visit of each child of the same sort.
    swept: FxHashMap<ChildId, String>,
}

impl BodyWriter<'_> {
    /// In a sweep, the statements that take the children's values, from right to left.
    fn take_from_below(&mut self, id: VisitId, body: &Body) -> String {
        let ev = self.arm.ev;
        let children = ev.syntax.productions[body.production].node_children();
        let own = children.filter(|it| it.1 == self.visit.sort && ev.members.swept[id].is_some());
        let mut text = String::new();
        for (child, _) in own.collect::<Vec<_>>().into_iter().rev() {
            let owner = Owner::Child(child);
            let name = owner_name(ev, body.production, owner);
            let variable = self.arm.variables.fresh(&snake(&format!("{name} visited")));
            let (value, visit) = match self.arm.count(owner) {
                Count::One => (format!("{variable} = below.one()"), variable),
                Count::Optional => (
                    format!("{variable} = {}.map(|_| below.one())", self.arm.nodes(owner)),
                    variable + ".unwrap()",
                ),
                Count::Many => (
                    format!("mut {variable} = below.many({}.len())", self.arm.nodes(owner)),
                    variable + "()",
                ),
            };
            text += &format!("let {value};\n");
            self.swept.insert(child, visit);
        }
        text
    }

    fn body(&mut self, body: &Body) -> String {
        // A value that is both saved and returned is `Copy` or cloned, and is returned first.
        let (saves, steps): (Vec<_>, Vec<_>) =
            body.steps.iter().partition(|step| matches!(step, Step::Save(_)));
        let (mut text, mut last) = (String::new(), 0);
        for step in &steps {
            last = text.len();
            text += &self.step(step);
            text.push('\n');
        }
        let mut results =
            tuple(body.results.iter().map(|&it| self.pass(it, Passing::Owned)).collect());
        // `let x = e; x` is just `e`.
        if let (Some(Step::Evaluate(it)), []) = (steps.last(), &*saves)
            && !self.is_stored(self.arm.ev.semantics.equations[it.equation].target.slot)
            && let Some(value) = text[last..].strip_prefix(&format!("let {results} = "))
        {
            return format!("{}{}\n", &text[..last], value.trim_end_matches([';', '\n']));
        }
        if !saves.is_empty() && !body.results.is_empty() {
            let variable = self.arm.variables.fresh("results");
            text += &format!("let {variable} = {results};\n");
            results = variable;
        }
        text.extend(saves.into_iter().map(|step| self.step(step) + "\n"));
        if body.results.is_empty() { text } else { text + &results + "\n" }
    }

    fn variable(&mut self, value: Occurrence) -> String {
        let Arm { ev, production, ref mut variables, .. } = self.arm;
        let owner =
            if value.owner == Owner::Parent { "" } else { owner_name(ev, production, value.owner) };
        let fresh =
            || variables.fresh(&snake(&format!("{owner} {}", ev.attribute(value.slot).name)));
        self.named.entry(value).or_insert_with(fresh).clone()
    }

    fn is_stored(&self, slot: SlotId) -> bool {
        self.arm.ev.mode(slot).is_kept()
    }

    /// One value, in the form that its user takes.
    fn pass(&mut self, Use { value, moves }: Use, wanted: Passing) -> String {
        let ev = self.arm.ev;
        let input = self.visit.inputs.iter().find(|input| Occurrence::parent(input.slot) == value);
        let held = input.map_or(Passing::Owned, |input| input.passing);
        let name = if self.is_stored(value.slot) {
            ev.kept(value.slot, &self.arm.nodes(value.owner))
        } else {
            self.variable(value)
        };
        let place = if held == Passing::Owned { name.clone() } else { format!("*{name}") };
        let borrowed = if held == Passing::Borrowed { name.clone() } else { format!("&{place}") };
        match (wanted, held) {
            (Passing::Borrowed, _) => borrowed,
            _ if moves && wanted == held => name,
            (Passing::Owned, _) if moves => format!("{name}.into_owned()"),
            (Passing::Owned, _) => ev.cloned(value.slot, &place),
            (Passing::Either, _) if moves => format!("§rt::Cow::Owned({name})"),
            (Passing::Either, _) => format!("§rt::Cow::Borrowed({borrowed})"),
        }
    }

    /// The values of a list or an option, as an equation reads them.
    fn view(&mut self, value: Occurrence, count: Count) -> String {
        let ev = self.arm.ev;
        match (self.is_stored(value.slot), count) {
            (false, Count::Many) => format!("§rt::Each::of(&{})", self.variable(value)),
            (false, _) => format!("{}.as_ref()", self.variable(value)),
            (true, Count::Many) => {
                let nodes = self.arm.nodes(value.owner);
                format!(
                    "§rt::Each::lookup({nodes}.len(), &|index| &{})",
                    ev.kept(value.slot, &format!("{nodes}[index]"))
                )
            }
            (true, _) => format!(
                "{}.map(|element| &{})",
                self.arm.nodes(value.owner),
                ev.kept(value.slot, "element")
            ),
        }
    }

    fn run(&mut self, code: CodeId, operands: &[Use], sink: Option<String>) -> String {
        let signature = Signature::new(self.arm.ev, code, false);
        let operands =
            signature.operands.iter().zip(operands).map(|(operand, &it)| match operand.count {
                Count::One => self.pass(it, operand.passing),
                count => self.view(it.value, count),
            });
        let rest = operands.collect::<Vec<_>>().into_iter().chain(sink).collect();
        self.arm.run(code, &signature, "index", rest)
    }

    fn evaluate(&mut self, Evaluation { equation, operands }: &Evaluation) -> String {
        let ev = self.arm.ev;
        let equation = &ev.semantics.equations[*equation];
        match &equation.body {
            model::Body::Code(code) => self.run(*code, operands, None),
            model::Body::Child(child) => self.arm.value(*child),
            model::Body::Fold(written) => {
                let singles = written.iter().zip(operands).map(|(written, &it)| {
                    match self.arm.count(written.owner) {
                        Count::One => self.pass(it, Passing::Owned),
                        _ if self.is_stored(it.value.slot) => String::new(),
                        _ => self.variable(it.value),
                    }
                });
                let values: Vec<_> = singles.collect();
                let is_single = |it: &Occurrence| self.arm.count(it.owner) == Count::One;
                if written.len() <= 2 && written.iter().all(is_single) {
                    return self.arm.short_fold(equation, &values);
                }
                self.arm.fold(equation, written, |arm, index, add| {
                    let (Occurrence { owner, slot }, value) = (written[index], &values[index]);
                    match arm.count(owner) {
                        Count::One => add(value),
                        _ if ev.mode(slot).is_kept() => {
                            arm.for_each(owner, false, |_, node| add(&ev.owned(slot, node)))
                        }
                        Count::Optional if operands[index].moves => {
                            format!("if let §Some(item) = {value} {{\n{}\n}}", add("item"))
                        }
                        Count::Optional => format!(
                            "if let §Some(item) = &{value} {{\n{}\n}}",
                            add(&ev.cloned(slot, "*item"))
                        ),
                        _ if operands[index].moves => {
                            format!("for item in {value} {{\n{}\n}}", add("item"))
                        }
                        _ => format!(
                            "for item in &{value} {{\n{}\n}}",
                            add(&ev.cloned(slot, "*item"))
                        ),
                    }
                })
            }
            _ => unreachable!("the plan evaluates only code, children and folds"),
        }
    }

    fn is_counted(&self, evaluation: &Evaluation) -> bool {
        let semantics = self.arm.ev.semantics;
        matches!(semantics.equations[evaluation.equation].body, model::Body::Code(code) if semantics.codes[code].index.is_some())
    }

    fn sink(&mut self, slot: SlotId) -> String {
        let variable = self.variable(Occurrence::parent(slot));
        if self.arm.ev.attribute(slot).is_effect() { variable } else { format!("&mut {variable}") }
    }

    fn set(&self, slot: SlotId, node: &str, handle: &str) -> String {
        set(self.arm.ev, slot, node, handle)
    }

    fn step(&mut self, step: &Step) -> String {
        let ev = self.arm.ev;
        match *step {
            Step::Evaluate(ref evaluation) => {
                let (target, value) =
                    (ev.semantics.equations[evaluation.equation].target, self.evaluate(evaluation));
                if !self.is_stored(target.slot) {
                    return format!("let {} = {value};", self.variable(target));
                }
                let (variable, is_counted) = (self.variable(target), self.is_counted(evaluation));
                self.arm.for_each(target.owner, is_counted, |_, node| {
                    format!(
                        "let {variable} = {value};\n{}",
                        set(ev, target.slot, node, &ev.keep(target.slot, &variable))
                    )
                })
            }
            Step::Store { target, source } => {
                let handle = match ev.is_pooled(source.value.slot) && ev.is_pooled(target.slot) {
                    true => ev.get(source.value.slot, &self.arm.nodes(source.value.owner)),
                    false => ev.keep(target.slot, &self.pass(source, Passing::Owned)),
                };
                let variable = self.variable(target);
                let sets = self
                    .arm
                    .for_each(target.owner, false, |_, node| set(ev, target.slot, node, &variable));
                format!("let {variable} = {handle};\n{sets}")
            }
            Step::Open(slot) => format!(
                "let mut {}: {} = §Default::default();",
                self.variable(Occurrence::parent(slot)),
                ev.slot_type(slot)
            ),
            Step::Close(slot) => {
                let variable = self.variable(Occurrence::parent(slot));
                self.set(slot, "node", &ev.keep(slot, &variable))
            }
            Step::Add { sink, code, ref operands } => {
                let sink = self.sink(sink);
                self.run(code, operands, Some(sink)) + ";"
            }
            Step::Visit(ref call) => self.call(call),
            Step::Save(id) => format!(
                "self.{}.put(node, {});",
                ev.members.saved[id],
                self.variable(ev.schedule.saved[id].value)
            ),
            Step::Restore(id) => format!(
                "let {} = self.{}.take(node);",
                self.variable(ev.schedule.saved[id].value),
                ev.members.saved[id]
            ),
        }
    }

    fn call(&mut self, call: &Call) -> String {
        let (ev, owner) = (self.arm.ev, Owner::Child(call.child));
        let (callee, count) = (&ev.schedule.visits[call.visit], self.arm.count(owner));
        // The statements around the loop, and around the visit within it.
        let (mut before, mut enter, mut leave, mut after) =
            (String::new(), String::new(), String::new(), String::new());
        for &(thread, start) in &call.threads {
            let variable = self.variable(Occurrence { owner, slot: thread.output });
            if self.is_stored(thread.input) {
                before += &format!("let mut {variable} = {};\n", ev.get(thread.start, "node"));
                enter += &(self.set(thread.input, "element", &variable) + "\n");
                leave += &format!("\n{variable} = {};", ev.get(thread.output, "element"));
                after += &format!("\n{}", self.set(thread.end, "node", &variable));
            } else {
                before += &format!("let mut {variable} = {};\n", self.pass(start, Passing::Owned));
            }
        }
        let mut arguments = String::new();
        for (input, argument) in callee.inputs.iter().zip(&call.arguments) {
            let fresh = match argument {
                Argument::Value(it) => {
                    arguments += &format!(", {}", self.pass(*it, input.passing));
                    continue;
                }
                Argument::Thread(thread) => {
                    self.variable(Occurrence { owner, slot: thread.output })
                }
                Argument::Each(evaluation) => {
                    let variable = self.variable(Occurrence { owner, slot: input.slot });
                    enter += &format!("let {variable} = {};\n", self.evaluate(evaluation));
                    variable
                }
            };
            arguments += &match input.passing {
                Passing::Borrowed => format!(", &{fresh}"),
                Passing::Owned => format!(", {fresh}"),
                Passing::Either => format!(", §rt::Cow::Owned({fresh})"),
            };
        }
        call.sinks.iter().for_each(|&sink| arguments += &format!(", {}", self.sink(sink)));
        let mut pattern = Vec::new();
        for (&slot, used) in callee.outputs.iter().zip(&call.outputs) {
            let is_thread = call.threads.iter().any(|(thread, _)| thread.output == slot);
            if used.is_none() && !is_thread {
                pattern.push("_".to_owned());
                continue;
            }
            let variable = self.variable(Occurrence { owner, slot });
            let one = if count == Count::One {
                variable.clone()
            } else {
                self.arm.variables.fresh(&snake(&ev.attribute(slot).name))
            };
            match count {
                Count::One => {}
                _ if is_thread => leave += &format!("\n{variable} = {one};"),
                Count::Optional => {
                    before += &format!("let mut {variable} = §None;\n");
                    leave += &format!("\n{variable} = §Some({one});");
                }
                Count::Many => {
                    before += &format!(
                        "let mut {variable} = §Vec::with_capacity({}.len());\n",
                        self.arm.nodes(owner)
                    );
                    leave += &format!("\n{variable}.push({one});");
                }
            }
            pattern.push(one);
        }
        let binding = if pattern.iter().all(|it| it == "_") {
            String::new()
        } else {
            format!("let {} = ", tuple(pattern))
        };
        let is_counted = call
            .arguments
            .iter()
            .any(|it| matches!(it, Argument::Each(each) if self.is_counted(each)));
        let visit = &ev.members.visits[call.visit];
        let visits = self.arm.for_each(owner, is_counted, |_, node| {
            match self.swept.get(&call.child).filter(|_| std::ptr::eq(callee, self.visit)) {
                Some(value) => format!("{binding}{value};{leave}"),
                None => format!("{enter}{binding}self.{visit}({node}{arguments});{leave}"),
            }
        });
        format!("{before}{visits}{after}")
    }
}

/// Records what [`Evaluator::keep`] gave.
fn set(ev: &Evaluator<'_>, slot: SlotId, node: &str, kept: &str) -> String {
    match &ev.members.by_node[slot] {
        Some(field) => format!("self.engine.put(&self.{field}, {node}, {kept});"),
        None => format!("self.engine.set({}, {node}, {kept});", ev.members.number(slot)),
    }
}
