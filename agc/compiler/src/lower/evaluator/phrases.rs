//! What the parts of an evaluator read, and how they get at the values of slots.

use super::members::{Members, parameter_name};
use crate::ids::Table;
use crate::lower::context::{Context, tree_lifetime};
use crate::lower::names::Namespace;
use crate::lower::rust::*;
use crate::model::{Attribute, Occurrence, ProductionId, QuoteId, SlotId, SortId};
use crate::quote::Term;
use crate::schedule::{Mode, Passing, Schedule};
use std::ops::Deref;

#[derive(Clone)]
pub struct Evaluator<'a> {
    pub cx: &'a Context<'a>,
    pub schedule: &'a Schedule,
    pub terms: &'a Table<QuoteId, Term>,
    pub members: &'a Members,
    /// The variable that holds the `Attrs`.
    pub receiver: Name,
}

impl<'a> Deref for Evaluator<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        self.cx
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(
        cx: &'a Context<'a>,
        schedule: &'a Schedule,
        terms: &'a Table<QuoteId, Term>,
        members: &'a Members,
    ) -> Self {
        Self { cx, schedule, terms, members, receiver: "self".into() }
    }

    pub fn attribute(&self, slot: SlotId) -> &'a Attribute {
        self.cx.semantics.attribute(slot)
    }

    pub fn mode(&self, slot: SlotId) -> Mode {
        self.schedule.modes[slot]
    }

    pub fn is_lent(&self, slot: SlotId) -> bool {
        matches!(self.mode(slot), Mode::Lent(_))
    }

    /// Whether the slot's values lie in a pool, so that its getter gives a handle.
    pub fn is_pooled(&self, slot: SlotId) -> bool {
        self.mode(slot).is_kept() && self.members.by_node[slot].is_none()
    }

    /// A trace needs the walk, to show who asks for what.
    pub fn swept_conditions(&self) -> Option<&'a [SlotId]> {
        self.schedule.swept_conditions.as_deref().filter(|_| self.members.trace.is_none())
    }

    /// The argument by which a getter that gathers knows the forwards that it has come through, if
    /// the grammar has any.
    pub fn since(&self, is_first: bool) -> Option<Expr> {
        let since = || if is_first { self.own("rt::Since::NONE") } else { name("since") };
        self.members.has_forwards.then(since)
    }

    pub fn slot_type(&self, slot: SlotId) -> Type {
        self.ty(&self.attribute(slot).ty)
    }

    pub fn id_type(&self, slot: SlotId) -> Type {
        self.id(self.semantics.slots[slot].sort)
    }

    /// The type of a variable that gets a value of `slot`.
    pub fn passed_type(&self, passing: Passing, slot: SlotId) -> Type {
        let ty = self.slot_type(slot);
        match passing {
            Passing::Borrowed => ty.borrowed(),
            Passing::Owned => ty,
            Passing::Either => self.own_type("rt::Cow", [Type::named("'_"), ty]),
        }
    }

    /// `impl<'t> Attrs<'t> { methods }`
    pub fn methods(&self, items: Vec<Item>) -> Item {
        let generics = vec![tree_lifetime()];
        ItemKind::Impl { generics, of: None, target: self.attrs(), items }.item()
    }

    /// A field of `Attrs`.
    pub fn member(&self, field: &Name) -> Expr {
        name(self.receiver.clone()).field(field.clone())
    }

    /// The call of a method of `Attrs`.
    pub fn call(&self, method: &Name, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.member(method).call(arguments)
    }

    pub fn the_engine(&self) -> Expr {
        name(self.receiver.clone()).field("engine")
    }

    /// The call of a method of the engine.
    pub fn engine(&self, method: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.the_engine().method(method, arguments)
    }

    /// The id of the node with this index, in the sort of `slot`.
    pub fn node_at(&self, slot: SlotId, index: Expr) -> Expr {
        self.node_of(self.semantics.slots[slot].sort, index)
    }

    pub fn node_of(&self, sort: SortId, index: Expr) -> Expr {
        self.the_engine().field("id").with_types([self.id(sort)]).call([index])
    }

    pub fn root(&self) -> Expr {
        self.the_engine().field("root").with_types([self.id(self.syntax.start)]).call([])
    }

    pub fn number(&self, slot: SlotId) -> Expr {
        Expr::Number(self.members.number(slot))
    }

    pub fn pool(&self, slot: SlotId) -> Expr {
        self.member(self.members.pool(slot))
    }

    /// The declared parameters of a slot.
    pub fn parameters(&self, slot: SlotId) -> Vec<Parameter> {
        let declared = self.attribute(slot).parameters.iter().flatten();
        declared.map(|it| parameter(name(parameter_name(&it.name)), self.ty(&it.ty))).collect()
    }

    /// The variables of those parameters.
    pub fn arguments(&self, slot: SlotId) -> Vec<Expr> {
        self.parameters(slot).into_iter().map(|it| it.pattern).collect()
    }

    /// A variable for the argument of a function with this index.
    pub fn argument(&self, index: usize) -> Expr {
        name(Namespace::default().fresh_beside(&format!("argument_{index}"), self.names.words()))
    }

    /// The call of a slot's getter.
    pub fn get(&self, slot: SlotId, node: Expr, rest: impl IntoIterator<Item = Expr>) -> Expr {
        match self.members.constants[slot] {
            Some(code) => self.call(&self.members.codes[code], []),
            None => self.call(&self.members.getters[slot], [node].into_iter().chain(rest)),
        }
    }

    /// The call of the pass that computes a result.
    pub fn pass_for(&self, slot: SlotId) -> Expr {
        let pass = self.schedule.passes.iter().find(|(_, pass)| pass.result == Some(slot));
        self.call(&self.members.passes[pass.expect("a result that is not kept has a pass").0], [])
    }

    /// The place where the value of a kept slot lies.
    pub fn kept(&self, slot: SlotId, node: Expr) -> Expr {
        match self.members.by_node[slot] {
            Some(_) => self.get(slot, node, []).field("value"),
            None => self.pool(slot).index(self.get(slot, node, [])),
        }
    }

    /// An owned value of a slot that has a getter, and is not lent.
    pub fn owned(&self, slot: SlotId, node: Expr) -> Expr {
        match self.mode(slot).is_kept() {
            true => self.cloned(slot, self.kept(slot, node)),
            false => self.get(slot, node, []),
        }
    }

    /// An owned value of what `production` reads at `node`.
    pub fn taken(&self, production: ProductionId, read: Occurrence, node: Expr) -> Expr {
        if !self.is_lent(read.slot) {
            return self.owned(read.slot, node);
        }
        let is_last = self.schedule.last_reads.contains(&(production, read));
        let step = self.get(read.slot, node, [boolean(is_last)]);
        self.own("rt::Arc::unwrap_or_clone").call([step]).at(self.attribute(read.slot).place)
    }

    pub fn cloned(&self, slot: SlotId, place: Expr) -> Expr {
        let attribute = self.attribute(slot);
        if attribute.ty.is_copy { place } else { self.clone_of(place).at(attribute.place) }
    }

    /// The handle of `value` once it is in the slot's pool, or else `value` itself.
    pub fn keep(&self, slot: SlotId, value: Expr) -> Expr {
        if self.is_pooled(slot) { self.pool(slot).method("keep", [value]) } else { value }
    }

    /// Records at `node` what [`Self::keep`] gave.
    pub fn set(&self, slot: SlotId, node: Expr, kept: Expr) -> Statement {
        Statement::Do(match &self.members.by_node[slot] {
            Some(field) => self.engine("put", [self.member(field).borrowed(), node, kept]),
            None => self.engine("set", [self.number(slot), node, kept]),
        })
    }
}
