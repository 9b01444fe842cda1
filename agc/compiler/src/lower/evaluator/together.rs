//! `attrs.results_together()`

use super::members::TOGETHER;
use super::phrases::Evaluator;
use crate::lower::context::Client;
use crate::lower::lints;
use crate::lower::rust::*;
use crate::model::SlotId;

/// The method of each pass that gives several results, with two of those.
pub fn passes<'a>(ev: &'a Evaluator<'_>) -> impl Iterator<Item = (Name, [SlotId; 2])> + 'a {
    let passes = ev.schedule.passes.iter();
    passes.filter_map(|(id, it)| Some((ev.members.passes[id].clone(), *it.together.first_chunk()?)))
}

/// The method, if a library has asked for it and the grammar does not use its name.
pub fn entry(ev: &Evaluator<'_>) -> Option<Item> {
    if !ev.schedule.is_together
        || !matches!(ev.client, Client::Library | Client::Command)
        || ev.names.words().contains(TOGETHER)
    {
        return None;
    }
    let run = |(pass, [first, _]): (Name, [SlotId; 2])| {
        let is_new = ev.member(&ev.members.fields[first]).method("get", []).method("is_none", []);
        Statement::Do(Expr::If(is_new.into(), Statement::Do(ev.call(&pass, [])).into()))
    };
    let statements = [Statement::Do(ev.engine("enter", []))].into_iter().chain(passes(ev).map(run));
    let method =
        Function::method(TOGETHER, []).body(statements.collect::<Vec<_>>()).item().public();
    let doc = "Computes the results that share attributes, so that those are computed once.";
    Some(ev.methods(vec![method.doc(doc)]).allow(lints::GENERATED))
}
