//! What a visit does in one production.

use super::arm::{Arm, Fold};
use super::signature::Signature;
use crate::lower::names::snake;
use crate::lower::rust::{Block, Expr, Name, Prefix, Statement};
use crate::lower::rust::{bind, closure, for_in, if_let, name, tuple, wildcard};
use crate::model::{self, CodeId, Count, Equation, Occurrence, Owner, SlotId};
use crate::schedule::{Argument, Body, Call, Evaluation, Passing, Step, Traversal, Use, Visit};
use rustc_hash::FxHashMap;

pub struct BodyBuilder<'a> {
    pub arm: Arm<'a>,
    pub visit: &'a Visit,
    pub named: FxHashMap<Occurrence, Name>,
}

/// The statements around the visit of a child: outside its loop, and within it.
#[derive(Default)]
struct Around {
    before: Vec<Statement>,
    enter: Vec<Statement>,
    leave: Vec<Statement>,
    after: Vec<Statement>,
}

impl BodyBuilder<'_> {
    pub fn body(&mut self, body: &Body) -> Block {
        // A value that is both carried and returned is `Copy` or cloned, and is returned first.
        let (deposits, steps): (Vec<_>, Vec<_>) =
            body.steps.iter().partition(|step| matches!(step, Step::Deposit(_)));
        let mut statements: Vec<_> = steps.into_iter().flat_map(|step| self.step(step)).collect();
        let mut results =
            tuple(body.results.iter().map(|&it| self.pass(it, Passing::Owned)).collect());
        if !deposits.is_empty() && !body.results.is_empty() && !matches!(results, Expr::Name(_)) {
            let variable = name(self.arm.variables.fresh("results"));
            statements.push(bind(variable.clone(), std::mem::replace(&mut results, variable)));
        }
        statements.extend(deposits.into_iter().flat_map(|step| self.step(step)));
        let gives_nothing = match body.steps.last() {
            Some(Step::Add { code, .. }) => !self.arm.ev.semantics.codes[*code].has_try,
            Some(Step::Visit(call)) => {
                call.outputs.is_empty() && self.visit.traversal != Traversal::Sweep
            }
            _ => false,
        };
        let block = match &statements[..] {
            _ if !body.results.is_empty() => Block::new(statements, results),
            [Statement::Do(only @ Expr::Call(..))] if gives_nothing => only.clone().into(),
            _ => statements.into(),
        };
        block.after(self.arm.token_bindings())
    }

    fn variable(&mut self, value: Occurrence) -> Expr {
        let Arm { ev, production, ref mut variables, .. } = self.arm;
        let owner =
            if value.owner == Owner::Parent { "" } else { ev.owner_name(production, value.owner) };
        let fresh =
            || variables.fresh(&snake(&format!("{owner} {}", ev.attribute(value.slot).name)));
        name(self.named.entry(value).or_insert_with(fresh).clone())
    }

    fn is_kept(&self, slot: SlotId) -> bool {
        let ev = self.arm.ev;
        ev.mode(slot).is_kept()
            && ev.schedule.passes[self.visit.pass].spare.binary_search(&slot).is_err()
    }

    /// One value, in the form that its user takes.
    fn pass(&mut self, Use { value, moves }: Use, wanted: Passing) -> Expr {
        let ev = self.arm.ev;
        let input = self.visit.inputs.iter().find(|input| Occurrence::parent(input.slot) == value);
        let held = input.map_or(Passing::Owned, |input| input.passing);
        let it = match self.is_kept(value.slot) {
            true => ev.kept(value.slot, self.arm.nodes(value.owner)),
            false => self.variable(value),
        };
        let place = |it: Expr| if held == Passing::Owned { it } else { it.dereferenced() };
        let borrowed = |it| if held == Passing::Borrowed { it } else { place(it).borrowed() };
        match wanted {
            Passing::Borrowed => borrowed(it),
            _ if moves && wanted == held => it,
            Passing::Owned if moves => it.method("into_owned", []),
            Passing::Owned => ev.cloned(value.slot, place(it)),
            Passing::Either if moves => ev.own("rt::Cow::Owned").call([it]),
            Passing::Either => ev.own("rt::Cow::Borrowed").call([borrowed(it)]),
        }
    }

    /// The values of a list or an option, as an equation reads them.
    fn view(&mut self, value: Occurrence, count: Count) -> Expr {
        let ev = self.arm.ev;
        let at = |parameter, node| closure([name(parameter)], ev.kept(value.slot, node).borrowed());
        match (self.is_kept(value.slot), count) {
            (false, Count::Many) => ev.own("rt::Each::of").call([self.variable(value).borrowed()]),
            (false, _) => self.variable(value).method("as_ref", []),
            (true, Count::Many) => {
                let nodes = self.arm.nodes(value.owner);
                let each = at("index", nodes.clone().index(name("index")));
                ev.own("rt::Each::lookup").call([nodes.method("len", []), each.borrowed()])
            }
            (true, _) => {
                self.arm.nodes(value.owner).method("map", [at("element", name("element"))])
            }
        }
    }

    fn run(&mut self, code: CodeId, operands: &[Use], sink: Option<Expr>) -> Expr {
        let signature = Signature::new(self.arm.ev, code, false);
        let operands =
            signature.operands.iter().zip(operands).map(|(operand, &it)| match operand.count {
                Count::One => self.pass(it, operand.passing),
                count => self.view(it.value, count),
            });
        let rest = operands.chain(sink).collect();
        self.arm.run(code, &signature, name("index"), rest)
    }

    fn evaluate(&mut self, Evaluation { equation, operands }: &Evaluation) -> Expr {
        let equation = &self.arm.ev.semantics.equations[*equation];
        match &equation.body {
            model::Body::Code(code) => self.run(*code, operands, None),
            model::Body::Child(child) => self.arm.value(*child),
            model::Body::Fold(written) => self.fold(equation, written, operands),
            _ => unreachable!("the plan evaluates only code, children and folds"),
        }
    }

    fn fold(&mut self, equation: &Equation, written: &[Occurrence], operands: &[Use]) -> Expr {
        let (ev, item) = (self.arm.ev, || name("item"));
        let fold = Fold::of(ev, equation);
        let is_at_hand = |(written, it): (&Occurrence, &Use)| {
            self.arm.count(written.owner) == Count::One || it.moves && !self.is_kept(written.slot)
        };
        if written.iter().zip(operands).all(is_at_hand) {
            let mut sequences = Vec::new();
            for (written, &it) in written.iter().zip(operands) {
                match (self.arm.count(written.owner), sequences.last_mut()) {
                    (Count::One, Some(Expr::Array(run))) => run.push(self.pass(it, Passing::Owned)),
                    (Count::One, _) => {
                        sequences.push(Expr::Array(vec![self.pass(it, Passing::Owned)]))
                    }
                    _ => sequences.push(self.variable(it.value)),
                }
            }
            return fold.over(sequences);
        }
        let steps = written.iter().zip(operands).flat_map(|(&Occurrence { owner, slot }, &it)| {
            let count = self.arm.count(owner);
            if count == Count::One {
                return fold.add(self.pass(it, Passing::Owned));
            }
            if self.is_kept(slot) {
                return self.arm.for_each(owner, false, |node| fold.add(ev.owned(slot, node)));
            }
            let (values, step) = match it.moves {
                true => (self.variable(it.value), fold.add(item())),
                false => (
                    self.variable(it.value).borrowed(),
                    fold.add(ev.cloned(slot, item().dereferenced())),
                ),
            };
            vec![Statement::Do(match count {
                Count::Many => for_in(item(), values, step),
                _ => if_let(ev.some(item()), values, step),
            })]
        });
        fold.after(steps.collect()).into()
    }

    fn is_counted(&self, evaluation: &Evaluation) -> bool {
        let semantics = self.arm.ev.semantics;
        let body = &semantics.equations[evaluation.equation].body;
        matches!(body, &model::Body::Code(code) if semantics.codes[code].index.is_some())
    }

    fn sink(&mut self, slot: SlotId) -> Expr {
        let variable = self.variable(Occurrence::parent(slot));
        if self.arm.ev.attribute(slot).is_effect() {
            variable
        } else {
            variable.prefixed(Prefix::BorrowMut)
        }
    }

    fn step(&mut self, step: &Step) -> Vec<Statement> {
        let ev = self.arm.ev;
        vec![match *step {
            Step::Evaluate(ref evaluation) => {
                let target = ev.semantics.equations[evaluation.equation].target;
                let (value, variable) = (self.evaluate(evaluation), self.variable(target));
                let computed = bind(variable.clone(), value);
                if !self.is_kept(target.slot) {
                    return vec![computed];
                }
                return self.arm.for_each(target.owner, self.is_counted(evaluation), |node| {
                    vec![computed, ev.set(target.slot, node, ev.keep(target.slot, variable))]
                });
            }
            Step::Keep { target, source } => {
                let handle = match self.is_kept(source.value.slot)
                    && ev.is_pooled(source.value.slot)
                    && ev.is_pooled(target.slot)
                {
                    true => ev.get(source.value.slot, self.arm.nodes(source.value.owner), []),
                    false => ev.keep(target.slot, self.pass(source, Passing::Owned)),
                };
                let variable = self.variable(target);
                let set = |node| vec![ev.set(target.slot, node, variable.clone())];
                let sets = self.arm.for_each(target.owner, false, set);
                return [bind(variable, handle)].into_iter().chain(sets).collect();
            }
            Step::Visit(ref call) => return self.call(call),
            Step::Open(slot) => {
                let variable = self.variable(Occurrence::parent(slot)).prefixed(Prefix::Mut);
                Statement::Let(variable, Some(ev.slot_type(slot)), ev.default())
            }
            Step::Close(slot) => {
                ev.set(slot, name("node"), ev.keep(slot, self.variable(Occurrence::parent(slot))))
            }
            Step::Add { sink, code, ref operands } => {
                let sink = self.sink(sink);
                Statement::Do(self.run(code, operands, Some(sink)))
            }
            Step::Deposit(id) => {
                let arguments = [name("node"), self.variable(ev.schedule.carried[id].value)];
                Statement::Do(ev.member(&ev.members.carried[id]).method("put", arguments))
            }
            Step::Withdraw(id) => bind(
                self.variable(ev.schedule.carried[id].value),
                ev.member(&ev.members.carried[id]).method("take", [name("node")]),
            ),
        }]
    }

    fn call(&mut self, call: &Call) -> Vec<Statement> {
        let (ev, owner) = (self.arm.ev, Owner::Child(call.child));
        let mut around = Around::default();
        self.start_threads(call, &mut around);
        let arguments = self.arguments(call, &mut around);
        let outputs = self.outputs(call, &mut around);
        let is_counted = call
            .arguments
            .iter()
            .any(|it| matches!(it, Argument::Each(each) if self.is_counted(each)));
        let Around { mut before, mut enter, leave, after } = around;
        before.extend(self.arm.for_each(owner, is_counted, |node| {
            let visit =
                ev.call(&ev.members.visits[call.visit], [node].into_iter().chain(arguments));
            enter.push(match outputs.iter().all(|it| *it == wildcard()) {
                true => Statement::Do(visit),
                false => bind(tuple(outputs), visit),
            });
            enter.into_iter().chain(leave).collect()
        }));
        before.into_iter().chain(after).collect()
    }

    fn start_threads(&mut self, call: &Call, around: &mut Around) {
        let (ev, element) = (self.arm.ev, || name("element"));
        for &(thread, start) in &call.threads {
            let variable = self.variable(Occurrence::child(call.child, thread.output));
            let first = if self.is_kept(thread.input) {
                around.enter.push(ev.set(thread.input, element(), variable.clone()));
                around.leave.push(variable.clone().assign(ev.get(thread.output, element(), [])));
                around.after.push(ev.set(thread.end, name("node"), variable.clone()));
                ev.get(thread.start, name("node"), [])
            } else {
                self.pass(start, Passing::Owned)
            };
            around.before.push(bind(variable.prefixed(Prefix::Mut), first));
        }
    }

    /// Those after the node.
    fn arguments(&mut self, call: &Call, around: &mut Around) -> Vec<Expr> {
        let ev = self.arm.ev;
        let inputs = ev.schedule.visits[call.visit].inputs.iter().zip(&call.arguments);
        let inputs = inputs.map(|(input, argument)| {
            let fresh = match argument {
                Argument::Value(it) => return self.pass(*it, input.passing),
                Argument::Thread(it) => self.variable(Occurrence::child(call.child, it.output)),
                Argument::Each(evaluation) => {
                    let variable = self.variable(Occurrence::child(call.child, input.slot));
                    around.enter.push(bind(variable.clone(), self.evaluate(evaluation)));
                    variable
                }
            };
            match input.passing {
                Passing::Borrowed => fresh.borrowed(),
                Passing::Owned => fresh,
                Passing::Either => ev.own("rt::Cow::Owned").call([fresh]),
            }
        });
        let mut arguments: Vec<_> = inputs.collect();
        arguments.extend(call.sinks.iter().map(|&sink| self.sink(sink)));
        arguments
    }

    /// A pattern for each output of the visit.
    fn outputs(&mut self, call: &Call, around: &mut Around) -> Vec<Expr> {
        let (ev, owner) = (self.arm.ev, Owner::Child(call.child));
        let outputs = ev.schedule.visits[call.visit].outputs.iter().zip(&call.outputs);
        let outputs = outputs.map(|(&slot, used)| {
            let is_thread = call.threads.iter().any(|(thread, _)| thread.output == slot);
            if used.is_none() && !is_thread {
                return wildcard();
            }
            let (all, count) = (self.variable(Occurrence { owner, slot }), self.arm.count(owner));
            if count == Count::One {
                return all;
            }
            let one = name(self.arm.variables.fresh(&snake(&ev.attribute(slot).name)));
            let mut start =
                |first| around.before.push(bind(all.clone().prefixed(Prefix::Mut), first));
            let step = if is_thread {
                all.assign(one.clone())
            } else if count == Count::Optional {
                start(ev.own("None"));
                all.assign(ev.some(one.clone()))
            } else {
                start(ev.own("Vec::with_capacity").call([self.arm.nodes(owner).method("len", [])]));
                Statement::Do(all.method("push", [one.clone()]))
            };
            around.leave.push(step);
            one
        });
        outputs.collect()
    }
}
