//! The method that states all facts of a tree.

use super::phrases::Evaluator;
use crate::lower::rust::*;
use crate::model::SlotId;

pub fn entry(ev: &Evaluator<'_>) -> Option<Item> {
    let (slots, facts) = (&ev.semantics.facts, || name("facts"));
    let state = |&slot: &SlotId| {
        Statement::Do(match ev.schedule.passes.iter().find(|it| it.1.result == Some(slot)) {
            Some((pass, _)) => ev.call(&ev.members.passes[pass], [facts()]),
            None => {
                ev.get(slot, ev.engine("root", []), [facts()].into_iter().chain(ev.since(true)))
            }
        })
    };
    let sink = parameter(facts(), ev.slot_type(*slots.first()?).borrowed_mut());
    let body: Vec<_> = slots.iter().map(state).collect();
    Some(Function::method(ev.members.facts.clone()?, [sink]).body(body).item())
}
