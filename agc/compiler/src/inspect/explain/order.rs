//! What happens in one production, visit by visit.
//!
//! A plan has no step for a plain copy. Here it stands just before its first use, as it would in a
//! textbook's visit sequence.

use super::outline::Outline;
use super::plan::Plan;
use crate::inspect::subject::Subject;
use crate::model::{
    self, Code, Count, Direction, Equation, Occurrence, Owner, ProductionId, Role, SlotId,
};
use crate::schedule::{Argument, Body, Call, Mode, Step, Visit};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn describe(out: &mut Outline, subject: Subject<'_>, plan: Option<Plan<'_>>, id: ProductionId) {
    let equations = || subject.semantics.equations_of(id).map(|it| it.1);
    let Some(plan) = plan else {
        return equations().flat_map(|it| texts(subject, it)).for_each(|it| out.line(2, &it));
    };
    let definitions = equations().map(|it| (it.target, it)).collect();
    let (mut reached, mut earlier) = (FxHashSet::<Occurrence>::default(), FxHashSet::default());
    for &visit_id in &plan.numbering.visits[subject.syntax.productions[id].sort] {
        let visit = &plan.schedule.visits[visit_id];
        // A local lasts from one visit to the next, but an inherited value is passed to each.
        let is_local =
            |it: &Occurrence| matches!(subject.attribute(it.slot).direction, Direction::Local(_));
        earlier.retain(|it| visit.stage > 0 && is_local(it));
        let (lines, listed) = (Vec::new(), earlier);
        let mut sequence =
            Sequence { subject, plan, production: id, definitions: &definitions, lines, listed };
        sequence.body(visit, &visit.bodies[subject.syntax.variant(id)]);
        block(out, &format!("visit {}", plan.numbering.names[visit_id]), sequence.lines);
        earlier = sequence.listed;
        reached.extend(&earlier);
    }
    let mode = |it: &Equation| plan.schedule.modes[it.target.slot];
    let demanded = equations().filter(|it| mode(it).is_demanded());
    block(out, "on demand", demanded.flat_map(|it| texts(subject, it)).collect());
    let unused = equations().filter(|it| {
        mode(it) == Mode::Visited
            && matches!(it.body, model::Body::Code(_))
            && !reached.contains(&it.target)
    });
    block(out, "never needed", unused.flat_map(|it| texts(subject, it)).collect());
}

fn block(out: &mut Outline, title: &str, mut lines: Vec<String>) {
    lines.dedup();
    if !lines.is_empty() {
        out.line(2, title);
        lines.iter().for_each(|line| out.line(3, line));
    }
}

/// An equation as the user knows it: one that gathers is only its statements.
pub fn texts(subject: Subject<'_>, equation: &Equation) -> Vec<String> {
    let semantics = subject.semantics;
    match (&equation.body, subject.filler(equation)) {
        _ if subject.attribute(equation.target.slot).role == Role::Rule => Vec::new(),
        _ if matches!(subject.attribute(equation.target.slot).role, Role::Survey(_)) => Vec::new(),
        _ if subject.attribute(equation.target.slot).is_sender() => Vec::new(),
        (model::Body::Child(_), _) => Vec::new(),
        (model::Body::Gather(_), _) => {
            let codes = semantics.codes_of(equation).into_iter().map(|it| &semantics.codes[it]);
            codes.filter(|it| !it.is_chore()).map(|code| subject.quote(code.place)).collect()
        }
        (_, Some(filler)) => vec![format!("{}  ({filler})", subject.equation(equation))],
        _ => vec![subject.equation(equation)],
    }
}

/// Those of the [`texts`] of an equation that read one of `slots`.
pub fn readers(subject: Subject<'_>, equation: &Equation, slots: &[SlotId]) -> Vec<String> {
    let semantics = subject.semantics;
    let is_wanted = |it| slots.contains(&semantics.spoken(equation.production, it).slot);
    let reads = |code: &&Code| {
        code.needs().any(is_wanted) || code.remote_reads().any(|it| slots.contains(&it))
    };
    let codes = semantics.codes_of(equation).into_iter().map(|it| &semantics.codes[it]);
    let mut codes = codes.filter(reads);
    match equation.body {
        model::Body::Gather(_) => codes.map(|code| subject.quote(code.place)).collect(),
        model::Body::Copy(source)
            if semantics.spoken(equation.production, source) == equation.target =>
        {
            Vec::new()
        }
        _ if codes.next().is_some() || semantics.reads(equation).into_iter().any(is_wanted) => {
            texts(subject, equation)
        }
        _ => Vec::new(),
    }
}

struct Sequence<'a> {
    subject: Subject<'a>,
    plan: Plan<'a>,
    production: ProductionId,
    definitions: &'a FxHashMap<Occurrence, &'a Equation>,
    lines: Vec<String>,
    listed: FxHashSet<Occurrence>,
}

impl Sequence<'_> {
    fn body(&mut self, visit: &Visit, body: &Body) {
        body.steps.iter().for_each(|step| self.step(step));
        self.copies(visit.outputs.iter().map(|&slot| Occurrence::parent(slot)).collect());
    }

    fn step(&mut self, step: &Step) {
        let (subject, semantics) = (self.subject, self.subject.semantics);
        match *step {
            Step::Evaluate(ref it) => self.equation(&semantics.equations[it.equation]),
            Step::Keep { target, .. } => self.equation(self.definitions[&target]),
            Step::Open(slot) => {
                self.lines.push(format!("start collecting self.{}", subject.label(slot)))
            }
            Step::Add { code, .. } if semantics.codes[code].is_chore() => {}
            Step::Add { code, .. } => {
                self.copies(semantics.codes[code].operands());
                self.lines.push(subject.quote(semantics.codes[code].place));
            }
            Step::Visit(ref call) => self.call(call),
            Step::Deposit(id) => {
                let value =
                    subject.occurrence(self.production, self.plan.schedule.carried[id].value);
                self.lines.push(format!("keep {value} for a later visit"));
            }
            Step::Close(_) | Step::Withdraw(_) => {}
        }
    }

    fn equation(&mut self, equation: &Equation) {
        self.listed.insert(equation.target);
        self.copies(self.subject.semantics.reads(equation));
        self.lines.extend(texts(self.subject, equation));
    }

    /// Lists the plain copies that lead to these occurrences, each after its source.
    fn copies(&mut self, occurrences: Vec<Occurrence>) {
        for mut occurrence in occurrences {
            let mut chain = Vec::new();
            while let Some(&equation) = self.definitions.get(&occurrence)
                && let model::Body::Copy(source) = equation.body
                && self.plan.schedule.modes[occurrence.slot] == Mode::Visited
                && self.listed.insert(occurrence)
            {
                // What a list's elements share has been listed where it was computed.
                if self.subject.semantics.spoken(self.production, source) != occurrence {
                    chain.extend(texts(self.subject, equation));
                }
                occurrence = source;
            }
            self.lines.extend(chain.into_iter().rev());
        }
    }

    fn call(&mut self, call: &Call) {
        let (subject, owner) = (self.subject, Owner::Child(call.child));
        let callee = &self.plan.schedule.visits[call.visit];
        self.copies(call.threads.iter().map(|it| Occurrence::parent(it.0.start)).collect());
        self.copies(callee.inputs.iter().map(|it| Occurrence { owner, slot: it.slot }).collect());
        for argument in &call.arguments {
            if let Argument::Each(each) = argument {
                self.equation(&subject.semantics.equations[each.equation]);
            }
        }
        let name = subject.owner_name(self.production, owner);
        let mut line = format!("visit {} of ", self.plan.numbering.names[call.visit]);
        line += &match subject.syntax.count(self.production, owner) {
            Count::One => name.to_owned(),
            Count::Optional => format!("{name}, if present"),
            Count::Many => format!("each node in {name}"),
        };
        for (thread, _) in &call.threads {
            let (input, output) = (subject.label(thread.input), subject.label(thread.output));
            line += &format!(", threading {input} to {output}");
        }
        self.lines.push(line);
    }
}
