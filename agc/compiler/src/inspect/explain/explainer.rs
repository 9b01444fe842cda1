//! The sections of an explanation, for each topic.

use super::outline::Outline;
use super::plan::Plan;
use super::{class, clones, functions, order};
use crate::inspect::numbering::defined;
use crate::inspect::subject::Subject;
use crate::inspect::words::listed;
use crate::model::{Direction, Equation, Occurrence, ProductionId, Role, SlotId, SortId};
use crate::schedule::{Mode, Reason, Schedule, Traversal, VisitId};

/// What is to be explained.
pub enum Topic {
    Grammar,
    Productions(Vec<ProductionId>),
    Attribute(Vec<SlotId>),
}

pub struct Explainer<'a> {
    pub subject: Subject<'a>,
    pub plan: Option<Plan<'a>>,
    pub topic: Topic,
    pub out: Outline,
}

impl<'a> Explainer<'a> {
    pub fn text(mut self) -> String {
        self.out.heading("Class");
        class::describe(self.subject).iter().for_each(|text| self.out.paragraph(text));
        if let Some(plan) = self.plan {
            self.passes(plan);
        }
        match &self.topic {
            Topic::Attribute(slots) => self.attribute(&slots.clone()),
            _ => {
                self.subject.syntax.sorts.ids().for_each(|sort| self.sort(sort));
                self.filled();
            }
        }
        self.functions();
        if let Some(plan) = self.plan {
            self.demanded(plan.schedule);
            self.clones(plan.schedule);
        }
        self.out.finish()
    }

    fn covers_production(&self, production: ProductionId) -> bool {
        !matches!(&self.topic, Topic::Productions(all) if !all.contains(&production))
    }

    fn covers_slot(&self, slot: SlotId) -> bool {
        let Subject { syntax, semantics, .. } = self.subject;
        match (&self.topic, self.subject.attribute(slot).direction) {
            (Topic::Attribute(slots), _) => slots.contains(&slot),
            (_, Direction::Local(production)) => self.covers_production(production),
            _ => {
                let productions = &syntax.sorts[semantics.slots[slot].sort].productions;
                productions.iter().any(|&it| self.covers_production(it))
            }
        }
    }

    fn covers(&self, equation: &Equation) -> bool {
        let target = self.subject.semantics.spoken(equation.production, equation.target);
        match &self.topic {
            Topic::Attribute(slots) => slots.contains(&target.slot),
            _ => self.covers_production(equation.production),
        }
    }

    /// The equations of the topic, production by production.
    fn equations(&self) -> Vec<&'a Equation> {
        let semantics = self.subject.semantics;
        let all = self.subject.productions().into_iter().flat_map(|it| semantics.equations_of(it));
        all.map(|it| it.1).filter(|it| self.covers(it)).collect()
    }

    fn passes(&mut self, Plan { schedule, numbering }: Plan<'_>) {
        let subject = self.subject;
        self.out.heading("Passes");
        for (&pass, number) in numbering.passes.iter().zip(1..) {
            let stored = schedule.modes.ids().filter(|&slot| {
                schedule.modes[slot] == Mode::KeptByPass(pass)
                    && subject.attribute(slot).role != Role::Hidden
            });
            let mut stored: Vec<_> = stored.map(|slot| subject.slot_name(slot)).collect();
            let purpose = match schedule.passes[pass].result {
                Some(slot) if subject.attribute(slot).role == Role::Conditions => {
                    "checks the conditions".to_owned()
                }
                Some(slot) if subject.attribute(slot).is_effect() => {
                    let name = &subject.attribute(slot).name;
                    format!("sorts all contributions to {name} by their targets")
                }
                Some(slot) => format!("computes {}", subject.slot_name(slot)),
                None => {
                    if stored.is_empty() {
                        let hidden =
                            schedule.modes.iter().filter(|it| *it.1 == Mode::KeptByPass(pass));
                        stored.extend(hidden.map(|it| subject.slot_name(it.0)));
                    }
                    format!("computes and stores {}", listed(stored))
                }
            };
            self.out.paragraph(&format!("Pass {number} {purpose}."));
        }
    }

    fn sort(&mut self, sort: SortId) {
        let subject = self.subject;
        let productions = subject.syntax.sorts[sort].productions.iter().copied();
        let productions: Vec<_> = productions.filter(|&it| self.covers_production(it)).collect();
        if productions.is_empty() {
            return;
        }
        self.out.heading(&format!("Sort {}", subject.syntax.sorts[sort].name));
        let slots = [Direction::Inherited, Direction::Synthesized].into_iter();
        let slots = slots.flat_map(|direction| subject.semantics.slots_of(sort, direction));
        let rows = slots.filter(|&it| subject.is_declared(it));
        self.out.table(1, rows.map(|it| (subject.declaration(it), self.facts(it))).collect());
        if let Some(plan) = self.plan {
            self.out.gap();
            let visits = &plan.numbering.visits[sort];
            visits.iter().for_each(|&visit| self.out.line(1, &signature(subject, plan, visit)));
            if visits.iter().any(|&it| plan.numbering.names[it].ends_with('b')) {
                self.out.line(
                    1,
                    "In one pass, a node gets the visits of one letter; its parent chooses which.",
                );
            }
        }
        for production in productions {
            self.out.gap();
            self.out.line(1, &subject.production(production));
            order::describe(&mut self.out, subject, self.plan, production);
        }
    }

    /// What a slot needs, and how it is evaluated unless visits alone do that.
    fn facts(&self, slot: SlotId) -> String {
        let subject = self.subject;
        let needs = subject.dependencies.needs[slot].iter().map(|&it| subject.label(it));
        let needs = Some(listed(needs)).filter(|it| !it.is_empty()).map(|it| format!("needs {it}"));
        let mode = self.plan.and_then(|Plan { schedule, numbering }| match schedule.modes[slot] {
            Mode::Visited => None,
            Mode::KeptByPass(pass) => {
                Some(format!("stored by pass {}", numbering.pass_numbers[pass]))
            }
            Mode::KeptOnDemand(_) | Mode::Unkept(_) | Mode::Lent(_) => Some("on demand".to_owned()),
        });
        needs.into_iter().chain(mode).collect::<Vec<_>>().join("; ")
    }

    fn attribute(&mut self, slots: &[SlotId]) {
        let subject = self.subject;
        for &slot in slots.iter().filter(|&&it| subject.is_declared(it)) {
            self.out.heading(&format!("Attribute {}", subject.slot_name(slot)));
            self.out.table(1, vec![(subject.declaration(slot), self.facts(slot))]);
            let Some(plan) = self.plan else { continue };
            for &id in &plan.numbering.visits[subject.semantics.slots[slot].sort] {
                let visit = &plan.schedule.visits[id];
                if visit.outputs.contains(&slot) || visit.inputs.iter().any(|it| it.slot == slot) {
                    self.out.line(1, &signature(subject, plan, id));
                }
            }
        }
        let name = |it: &Equation| subject.syntax.production_name(it.production);
        let rows = |it: &'a Equation| {
            order::texts(subject, it).into_iter().map(move |text| (name(it), text))
        };
        self.section("Equations", self.equations().into_iter().flat_map(rows).collect());

        let mut readers = Vec::new();
        for production in subject.productions() {
            let equations = subject.semantics.equations_of(production).map(|it| it.1);
            for equation in equations.filter(|it| subject.filler(it).is_none() || !self.covers(it))
            {
                let texts = order::readers(subject, equation, slots).into_iter();
                readers.extend(texts.map(|text| (name(equation), text)));
            }
        }
        self.section("Read by", readers);
    }

    fn section(&mut self, title: &str, mut rows: Vec<(String, String)>) {
        rows.dedup();
        self.out.heading(title);
        self.out.table(1, rows);
    }

    /// The functions that the equations of the topic call.
    fn functions(&mut self) {
        let (subject, semantics) = (self.subject, self.subject.semantics);
        if semantics.functions.is_empty() {
            return;
        }
        let codes = self.equations().into_iter().flat_map(|it| semantics.codes_of(it));
        let called = codes.flat_map(|it| semantics.codes[it].invocations());
        let called: Vec<_> = called.map(|it| it.function).collect();
        let is_shown = |it: &_| matches!(self.topic, Topic::Grammar) || called.contains(it);
        let shown = semantics.functions.ids().filter(is_shown);
        self.section("Functions", shown.map(|it| functions::row(subject, it)).collect());
    }

    fn filled(&mut self) {
        let subject = self.subject;
        let filled = self.equations().into_iter().filter(|it| subject.filler(it).is_some());
        let rows = filled.flat_map(|it| {
            let texts = order::texts(subject, it).into_iter();
            texts.map(|text| (subject.syntax.production_name(it.production), text))
        });
        self.section("Filled in", rows.collect());
    }

    fn demanded(&mut self, schedule: &Schedule) {
        let subject = self.subject;
        let is_shown = |&it: &SlotId| subject.is_declared(it) || subject.attribute(it).is_effect();
        let slots = schedule.modes.ids().filter(is_shown).filter(|&it| self.covers_slot(it));
        let row = |slot| Some((subject.slot_name(slot), demand(subject, schedule, slot)?));
        self.section("On demand", slots.filter_map(row).collect());
    }

    /// A line of Markdown for the slots that are evaluated alike.
    pub fn summaries(&self, slots: impl Iterator<Item = SlotId>) -> Vec<String> {
        let (subject, mut lines) = (self.subject, Vec::<(Vec<String>, String)>::new());
        let Some(Plan { schedule, numbering }) = self.plan else { return Vec::new() };
        for slot in slots {
            let how = match (demand(subject, schedule, slot), schedule.modes[slot]) {
                (Some(why), _) => format!("on demand, since {why}"),
                (_, Mode::KeptByPass(pass)) => {
                    format!("by static visits; stored by pass {}", numbering.pass_numbers[pass])
                }
                _ => "by static visits; not stored".to_owned(),
            };
            let name = format!("`{}`", subject.slot_name(slot));
            match lines.iter_mut().find(|it| it.1 == how) {
                Some((names, _)) => names.push(name),
                None => lines.push((vec![name], how)),
            }
        }
        lines.into_iter().map(|(names, how)| format!("{}: {how}", listed(names))).collect()
    }

    fn clones(&mut self, schedule: &Schedule) {
        let subject = self.subject;
        let covered = clones::find(subject, schedule).into_iter().filter(|it| match self.topic {
            Topic::Attribute(_) => {
                self.covers_slot(subject.semantics.spoken(it.production, it.value).slot)
            }
            _ => self.covers_production(it.production),
        });
        let rows =
            covered.map(|it| (subject.syntax.production_name(it.production), it.describe(subject)));
        self.section("Clones", rows.collect());
    }
}

/// `visit 2, in pass 1: takes pos, gives val`
fn signature(subject: Subject<'_>, Plan { schedule, numbering }: Plan<'_>, id: VisitId) -> String {
    let visit = &schedule.visits[id];
    let own = subject.semantics.slots_of(visit.sort, Direction::Synthesized);
    let stored = own.filter(|&slot| {
        schedule.modes[slot] == Mode::KeptByPass(visit.pass)
            && visit
                .bodies
                .iter()
                .any(|body| defined(subject, body).contains(&Occurrence::parent(slot)))
    });
    let (checked, added): (Vec<_>, _) =
        visit.sinks.iter().copied().partition(|&it| subject.attribute(it).role == Role::Conditions);
    let phrase = |verb: &str, slots: Vec<SlotId>| {
        let names = listed(slots.iter().map(|&it| subject.attribute(it).name.clone()));
        (!slots.is_empty()).then(|| format!("{verb} {names}"))
    };
    let phrases = [
        phrase("takes", visit.inputs.iter().map(|it| it.slot).collect()),
        phrase("gives", visit.outputs.clone()),
        phrase("stores", stored.collect()),
        phrase("adds to", added),
        (!checked.is_empty()).then(|| "checks conditions".to_owned()),
    ];
    let mut phrases: Vec<_> = phrases.into_iter().flatten().collect();
    if phrases.len() == usize::from(!visit.inputs.is_empty()) {
        phrases.push("stores attributes of the nodes below".to_owned());
    }
    if visit.traversal == Traversal::Sweep {
        phrases.push("runs as one loop over all nodes".to_owned());
    }
    let (name, pass) = (&numbering.names[id], numbering.pass_numbers[visit.pass]);
    format!("visit {name}, in pass {pass}: {}", phrases.join("; "))
}

/// Why a slot is evaluated on demand, if it is, and what becomes of its value.
fn demand(subject: Subject<'_>, schedule: &Schedule, slot: SlotId) -> Option<String> {
    let attribute = subject.attribute(slot);
    let (reason, caching) = match schedule.modes[slot] {
        Mode::Visited | Mode::KeptByPass(_) => return None,
        Mode::KeptOnDemand(reason) if attribute.memo => (reason, "; cached by its arguments"),
        Mode::KeptOnDemand(reason) => (reason, "; cached"),
        Mode::Unkept(it) if attribute.parameters.is_some() => (it, "; runs at each call"),
        Mode::Unkept(reason) if attribute.is_effect() => (reason, ""),
        Mode::Unkept(reason) => (reason, "; not cached"),
        Mode::Lent(reason) => (reason, "; held until the next step takes it"),
    };
    Some(why(subject, schedule, slot, reason) + caching)
}

fn why(subject: Subject<'_>, schedule: &Schedule, slot: SlotId, mut reason: Reason) -> String {
    // The user does not know a hidden local, so its own reason stands in for it.
    while let Reason::Needs(other) = reason
        && subject.attribute(other).role == Role::Hidden
        && let Mode::KeptOnDemand(next) | Mode::Unkept(next) | Mode::Lent(next) =
            schedule.modes[other]
    {
        reason = next;
    }
    let text = match reason {
        Reason::Forced => "`--evaluator demand` asks for it",
        Reason::Parameters => "it has parameters",
        Reason::Lazy => "it is lazy",
        Reason::Cyclic => "it may lie on a cycle",
        Reason::RemoteRead => "it reads other nodes through `attrs`",
        Reason::LateItems => {
            "contributions may need the collection, so each instance asks for its items"
        }
        Reason::ComputedChild if matches!(subject.attribute(slot).role, Role::Computed(_)) => {
            "it is a computed child"
        }
        Reason::ComputedChild => "it is needed in a computed child",
        Reason::VaryingOrder => "its order depends on the tree",
        Reason::TooManyPlans => "its sort would need too many plans",
        Reason::Chain => "a pass would have to clone and store each step",
        Reason::Unvisited => "it reads no attribute, and no visit reads it",
        Reason::Needs(other) => {
            let verb = if subject.attribute(slot).is_effect() {
                "is gathered together with"
            } else {
                "needs"
            };
            return format!("it {verb} {}", subject.slot_name(other));
        }
    };
    text.to_owned()
}
