//! The method that states all facts of a tree.

use super::phrases::Evaluator;
use crate::lower::rust::*;
use crate::schedule::Mode;

pub fn entry(ev: &Evaluator<'_>) -> Option<Item> {
    let (slot, facts) = (ev.semantics.facts?, || name("facts"));
    let call = if ev.mode(slot) == Mode::Visited {
        let pass = ev.schedule.passes.iter().find(|it| it.1.result == Some(slot))?.0;
        ev.call(&ev.members.passes[pass], [facts()])
    } else {
        ev.get(slot, ev.engine("root", []), [facts()].into_iter().chain(ev.since(true)))
    };
    let sink = parameter(facts(), ev.slot_type(slot).borrowed_mut());
    Some(Function::method(ev.members.facts.clone()?, [sink]).body(Statement::Do(call)).item())
}
