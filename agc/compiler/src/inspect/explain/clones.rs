//! The clones that remain once moves and sharing have done what they can.

use crate::inspect::subject::Subject;
use crate::model::{self, CodeId, Count, Equation, MentionKind, Occurrence, ProductionId};
use crate::schedule::{Argument, Body, Evaluation, Mode, Passing, Schedule, Step, Use, Visit};
use crate::source::Place;
use std::collections::BTreeSet;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Cloning {
    pub production: ProductionId,
    /// The user's `.clone()`, unless agc makes this one.
    written: Option<Place>,
    pub value: Occurrence,
    /// The occurrence that gets a clone which agc makes.
    receiver: Option<Occurrence>,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Kept,
    Repeated,
    Needed,
    Sometimes,
}

impl Cloning {
    pub fn describe(&self, subject: Subject<'_>) -> String {
        let name = |it| subject.occurrence(self.production, it);
        let what = match (self.written, self.receiver) {
            (Some(place), _) => {
                format!("{} at {}", subject.quote(place), subject.sources.cite(place))
            }
            (_, Some(receiver)) => format!("{}, for {}", name(self.value), name(receiver)),
            _ => name(self.value),
        };
        let cause = match self.cause {
            Cause::Kept => "the value is kept at its node",
            Cause::Repeated => "the equation may use the value more than once",
            Cause::Needed => "the value is still needed",
            Cause::Sometimes => "only where the value is still needed; elsewhere it moves",
        };
        format!("{what}: {cause}")
    }
}

pub fn find(subject: Subject<'_>, schedule: &Schedule) -> BTreeSet<Cloning> {
    let mut finder = Finder { subject, schedule, found: BTreeSet::new() };
    for visit in schedule.visits.values() {
        visit.bodies.iter().for_each(|body| finder.body(visit, body));
    }
    let equations = subject.semantics.equations.values();
    equations
        .filter(|it| schedule.modes[it.target.slot].is_demanded())
        .for_each(|it| finder.demanded(it));
    finder.found
}

struct Finder<'a> {
    subject: Subject<'a>,
    schedule: &'a Schedule,
    found: BTreeSet<Cloning>,
}

impl Finder<'_> {
    fn is_kept(&self, value: Occurrence) -> bool {
        self.schedule.modes[value.slot].is_kept()
    }

    /// Whether a read of a lent value leaves it for others.
    fn stays_lent(&self, production: ProductionId, value: Occurrence) -> bool {
        matches!(self.schedule.modes[value.slot], Mode::Lent(_))
            && !self.schedule.last_reads.contains(&(production, value))
    }

    fn add(&mut self, cloning: Cloning) {
        if !self.subject.attribute(cloning.value.slot).ty.is_copy {
            self.found.insert(cloning);
        }
    }

    /// The `.clone()`s in a piece of the user's Rust.
    fn code(&mut self, id: CodeId, is_demanded: bool) {
        let code = &self.subject.semantics.codes[id];
        for mention in &code.mentions {
            let MentionKind::Read { occurrence: value, clone: Some(place), .. } = mention.kind
            else {
                continue;
            };
            let cause = match self.schedule.takes.get(&(id, value)) {
                Some(Passing::Owned) => continue,
                Some(Passing::Either) => Cause::Sometimes,
                _ if self.is_kept(value) => Cause::Kept,
                _ if is_demanded && !self.stays_lent(code.production, value) => continue,
                _ if code.only_mention(value).is_none() => Cause::Repeated,
                _ => Cause::Needed,
            };
            let (production, written) = (code.production, Some(place));
            self.add(Cloning { production, written, value, receiver: None, cause });
        }
    }

    fn demanded(&mut self, equation: &Equation) {
        let semantics = self.subject.semantics;
        semantics.codes_of(equation).into_iter().for_each(|code| self.code(code, true));
        let sources = match equation.body {
            model::Body::Fold(ref operands) => operands.clone(),
            _ if self.is_kept(equation.target) => return,
            model::Body::Copy(_) | model::Body::ThreadEnd(_) => semantics.reads(equation),
            model::Body::ThreadStep(it) => {
                vec![Occurrence::parent(it.start), it.on_elements(it.output)]
            }
            _ => return,
        };
        for value in sources {
            let (production, receiver) = (equation.production, Some(equation.target));
            let cause = match self.is_kept(value) {
                true => Cause::Kept,
                false if self.stays_lent(production, value) => Cause::Needed,
                false => continue,
            };
            self.add(Cloning { production, written: None, value, receiver, cause });
        }
    }

    fn body(&mut self, visit: &Visit, body: &Body) {
        let mut owned: Vec<_> = visit
            .outputs
            .iter()
            .map(|&it| Occurrence::parent(it))
            .zip(body.results.clone())
            .collect();
        for step in &body.steps {
            match *step {
                Step::Evaluate(ref evaluation) => owned.extend(self.evaluation(evaluation)),
                Step::Keep { target, source } if !self.is_kept(source.value) => {
                    owned.push((target, source))
                }
                Step::Add { code, .. } => self.code(code, false),
                Step::Visit(ref call) => {
                    let starts = call
                        .threads
                        .iter()
                        .map(|&(it, start)| (Occurrence::child(call.child, it.input), start));
                    owned.extend(starts.filter(|it| !self.is_kept(it.0)));
                    for argument in &call.arguments {
                        if let Argument::Each(evaluation) = argument {
                            owned.extend(self.evaluation(evaluation));
                        }
                    }
                }
                _ => {}
            }
        }
        for (receiver, Use { value, moves }) in owned {
            let input = visit.inputs.iter().find(|it| Occurrence::parent(it.slot) == value);
            let is_single = self.subject.syntax.count(body.production, value.owner) == Count::One;
            let cause = match input.map(|it| it.passing) {
                Some(Passing::Either) if moves && is_single => Cause::Sometimes,
                _ if moves => continue,
                _ if self.is_kept(value) => Cause::Kept,
                _ => Cause::Needed,
            };
            let (production, receiver) = (body.production, Some(receiver));
            self.add(Cloning { production, written: None, value, receiver, cause });
        }
    }

    /// Looks at the user's Rust, or gives the operands that a fold has to own.
    fn evaluation(&mut self, evaluation: &Evaluation) -> Vec<(Occurrence, Use)> {
        let equation = &self.subject.semantics.equations[evaluation.equation];
        if let model::Body::Code(code) = equation.body {
            self.code(code, false);
            return Vec::new();
        }
        evaluation.operands.iter().map(|&it| (equation.target, it)).collect()
    }
}
