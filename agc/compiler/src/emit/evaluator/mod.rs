//! The evaluator: `Attrs`, a method for each equation, and the visits and getters that call them.

mod accessors;
mod arm;
mod attrs;
mod equations;
mod getters;
mod links;
mod members;
mod methods;
mod printers;
mod rewrites;
mod signature;
mod splice;
mod terms;
mod tracing;
mod visits;

pub(super) use members::owner_name;

use super::context::Context;
use super::writer::{Writer, stand_in};
use crate::ids::Table;
use crate::model::{Attribute, Occurrence, ProductionId, QuoteId, SlotId};
use crate::quote::Term;
use crate::schedule::{Mode, Schedule};
use members::Members;
use std::ops::Deref;

/// For code that holds none of the user's Rust but types.
const ALLOW_ALL: &str =
    "#[allow(dead_code, unused, nonstandard_style, irrefutable_let_patterns, clippy::all)]";

pub fn emit(
    out: &mut Writer,
    cx: &Context<'_>,
    schedule: &Schedule,
    terms: &Table<QuoteId, Term>,
    is_traced: bool,
) {
    let mut evaluator =
        Evaluator { cx, schedule, terms, members: Members::new(cx, schedule, is_traced) };
    let methods = methods::distinct(&mut evaluator);
    attrs::emit(out, &evaluator);
    accessors::emit(out, &evaluator);
    equations::emit(out, &evaluator, &methods);
    rewrites::emit(out, &evaluator);
    visits::emit(out, &evaluator);
    getters::emit(out, &evaluator);
    printers::emit(out, &evaluator);
    tracing::emit(out, &evaluator);
}

struct Evaluator<'a> {
    cx: &'a Context<'a>,
    schedule: &'a Schedule,
    terms: &'a Table<QuoteId, Term>,
    members: Members,
}

impl<'a> Deref for Evaluator<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        self.cx
    }
}

impl<'a> Evaluator<'a> {
    fn attribute(&self, slot: SlotId) -> &'a Attribute {
        self.cx.semantics.attribute(slot)
    }

    fn mode(&self, slot: SlotId) -> Mode {
        self.schedule.modes[slot]
    }

    fn slot_type(&self, slot: SlotId) -> String {
        self.ty(&self.attribute(slot).ty)
    }

    fn id_type(&self, slot: SlotId) -> &str {
        &self.names.sorts[self.semantics.slots[slot].sort].id
    }

    /// `, name: Type` for each parameter, and `, name` for each.
    fn parameters(&self, slot: SlotId) -> (String, String) {
        let parameters = self.attribute(slot).parameters.iter().flatten();
        let named = parameters.map(|it| (members::parameter(&it.name), self.ty(&it.ty)));
        named.map(|(name, ty)| (format!(", {name}: {ty}"), format!(", {name}"))).unzip()
    }

    /// The call of a slot's getter.
    fn get(&self, slot: SlotId, node: &str) -> String {
        match self.members.constants[slot] {
            Some(code) => format!("self.{}()", self.members.codes[code]),
            None => format!("self.{}({node})", self.members.getters[slot]),
        }
    }

    /// The place where the value of a kept slot lies.
    fn kept(&self, slot: SlotId, node: &str) -> String {
        match self.members.by_node[slot] {
            Some(_) => format!("{}.value", self.get(slot, node)),
            None => format!("self.{}[{}]", self.members.pool(slot), self.get(slot, node)),
        }
    }

    /// A trace needs the walk, to show who asks for what.
    fn swept_conditions(&self) -> Option<&'a [SlotId]> {
        self.schedule.swept_conditions.as_deref().filter(|_| self.members.trace.is_none())
    }

    /// Whether the slot's values lie in a pool, so that its getter gives a handle.
    fn is_pooled(&self, slot: SlotId) -> bool {
        self.mode(slot).is_kept() && self.members.by_node[slot].is_none()
    }

    /// An owned value of what `production` reads at `node`.
    fn taken(&self, production: ProductionId, read: Occurrence, node: &str) -> String {
        if !matches!(self.mode(read.slot), Mode::Lent(_)) {
            return self.owned(read.slot, node);
        }
        let is_last = self.schedule.last_reads.contains(&(production, read));
        let step = self.get(read.slot, &format!("{node}, {is_last}"));
        stand_in(self.attribute(read.slot).place, format!("§rt::Arc::unwrap_or_clone({step})"))
    }

    /// An owned value of a slot that has a getter.
    fn owned(&self, slot: SlotId, node: &str) -> String {
        if self.mode(slot).is_kept() {
            self.cloned(slot, &self.kept(slot, node))
        } else {
            self.get(slot, node)
        }
    }

    fn cloned(&self, slot: SlotId, place: &str) -> String {
        if self.attribute(slot).ty.is_copy {
            place.to_owned()
        } else {
            stand_in(self.attribute(slot).place, format!("§Clone::clone(&{place})"))
        }
    }

    /// The handle of `value` once it is in the slot's pool, or else `value` itself.
    fn keep(&self, slot: SlotId, value: &str) -> String {
        if self.is_pooled(slot) {
            format!("self.{}.keep({value})", self.members.pool(slot))
        } else {
            value.to_owned()
        }
    }
}
