//! `agc explain`: the schedule in words.

mod class;
mod clones;
mod explainer;
mod functions;
mod order;
mod outline;
mod plan;

use super::numbering::Numbering;
use super::subject::Subject;
use crate::model::{Role, SlotId};
use crate::source::Place;
use agc_runtime::render::Report;
use explainer::{Explainer, Topic};
use outline::Outline;
use plan::Plan;

impl Subject<'_> {
    /// Explains the grammar, or only the sort, production or attribute called `name`.
    pub fn explain(self, name: Option<&str>) -> Result<String, Box<Report<'static>>> {
        let topic = name.map_or(Ok(Topic::Grammar), |name| self.topic(name))?;
        let numbering = self.schedule.map(|schedule| Numbering::new(self, schedule));
        let plan = self.schedule.zip(numbering.as_ref());
        let plan = plan.map(|(schedule, numbering)| Plan { schedule, numbering });
        Ok(Explainer { subject: self, plan, topic, out: Outline::default() }.text())
    }

    /// How each slot that is declared at one of `places` is evaluated, in a line.
    pub(crate) fn evaluation(self, places: &[Place]) -> Vec<String> {
        let Some(schedule) = self.schedule else { return Vec::new() };
        let plan = Some(Plan { schedule, numbering: &Numbering::new(self, schedule) });
        let (topic, out) = (Topic::Grammar, Outline::default());
        let explainer = Explainer { subject: self, plan, topic, out };
        let slots = self.semantics.slots.ids().filter(|&it| self.is_declared(it));
        let slots = slots.filter(|&it| places.contains(&self.attribute(it).place));
        explainer.summaries(slots)
    }

    fn topic(self, name: &str) -> Result<Topic, Box<Report<'static>>> {
        let productions = self.productions_named(name);
        if !productions.is_empty() {
            return Ok(Topic::Productions(productions));
        }
        let sort = |slot: SlotId| &self.syntax.sorts[self.semantics.slots[slot].sort].name;
        let is_named = |&slot: &SlotId| {
            let attribute = self.attribute(slot);
            let wanted = name.strip_prefix(&format!("{}.", sort(slot))).unwrap_or(name);
            let chain = attribute.name.rsplit_once('_').map(|it| it.0);
            attribute.name == wanted
                || matches!(attribute.role, Role::Chain { .. }) && chain == Some(wanted)
        };
        let is_nameable =
            |&slot: &SlotId| self.is_declared(slot) || self.attribute(slot).is_effect();
        let slots = || self.semantics.slots.ids().filter(is_nameable);
        let found: Vec<_> = slots().filter(is_named).collect();
        if !found.is_empty() {
            return Ok(Topic::Attribute(found));
        }
        let known = match (name.contains("::"), name.contains('.')) {
            (true, _) => {
                self.productions().iter().map(|&it| self.syntax.production_name(it)).collect()
            }
            (_, true) => {
                slots().map(|it| format!("{}.{}", sort(it), self.attribute(it).name)).collect()
            }
            _ => {
                let sorts = self.syntax.sorts.values().map(|it| it.name.clone());
                sorts.chain(slots().map(|it| self.attribute(it).name.clone())).collect()
            }
        };
        Err(self.unknown("sort, production or attribute", name, known))
    }
}
