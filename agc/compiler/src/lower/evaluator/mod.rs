//! The evaluator: `Attrs`, a method for each equation, and the visits and getters that call them.

mod accessors;
mod arm;
mod attrs;
mod body;
mod equations;
mod facts;
mod functions;
mod getters;
mod links;
mod matching;
mod members;
mod methods;
mod phrases;
mod quotations;
mod rewrites;
mod several;
mod sharing;
mod signature;
mod splice;
mod surveys;
mod templates;
mod together;
mod tracing;
mod transform;
mod visits;

use super::context::Context;
use super::lints;
use super::rust::{Item, ItemKind, Name};
use crate::ids::Table;
use crate::model::{QuoteId, SlotId};
use crate::quote::Term;
use crate::schedule::Schedule;
use members::Members;
use phrases::Evaluator;

/// The items of an evaluator, by the parts of the module that they go to.
pub struct Parts {
    /// `tree.attrs(…)`
    pub constructor: Item,
    /// What programs call.
    pub interface: Vec<Item>,
    pub equations: Vec<Item>,
    /// What runs them.
    pub evaluation: Vec<Item>,
    pub tables: Vec<Item>,
    /// The method of each pass that gives several results, with two of those.
    pub together: Vec<(Name, [SlotId; 2])>,
    /// The method that states the facts, if there are any.
    pub facts: Option<Name>,
}

pub fn lower(cx: &Context<'_>, schedule: &Schedule, terms: &Table<QuoteId, Term>) -> Parts {
    let mut members = Members::new(cx, schedule);
    let methods = methods::distinct(cx, schedule, terms, &mut members);
    let ev = &Evaluator::new(cx, schedule, terms, &members);
    let (accessors, rewrites) = (accessors::lower(ev), rewrites::lower(ev));
    let (link_all, linking) = links::lower(ev);

    let public = accessors.public.into_iter().chain(rewrites.public).collect();
    let mut interface = vec![attrs::declaration(ev), ev.methods(public).allow(lints::GENERATED)];
    interface.push(accessors::built_in(ev));
    interface.extend(together::entry(ev));
    interface.extend(templates::lower(ev));

    let mut private = visits::lower(ev);
    private.extend(getters::lower(ev));
    private.extend(accessors.remote.into_iter().chain(rewrites.private));
    private.extend(linking.into_iter().chain(tracing::explore(ev)).chain(facts::entry(ev)));
    let mut evaluation = vec![ItemKind::Comment("The order of evaluation.").item()];
    evaluation.push(ev.methods(private).allow(lints::GENERATED));
    evaluation.extend(accessors.traits.into_iter().chain(visits::stack_address(ev)));
    evaluation.extend(surveys::collectors(ev));

    Parts {
        constructor: attrs::constructor(ev, link_all),
        interface,
        equations: [functions::lower(ev), equations::lower(ev, methods, rewrites.rules)]
            .into_iter()
            .flatten()
            .collect(),
        evaluation,
        facts: members.facts.clone(),
        together: together::passes(ev).collect(),
        tables: attrs::slot_table(ev).into_iter().chain(tracing::slot_table(ev)).collect(),
    }
}
