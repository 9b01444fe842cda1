//! Algebras that are made of others: a pair, a `Then` and a `Switch`.
//!
//! Each takes a method for every production, so a module has them only if its grammar asks.

mod forward;
mod pairs;
mod request;
mod switch;

use super::algebra::{Algebra, Hooks};
use super::context::Context;
use super::rust::{Item, ItemKind};
use crate::model::Prelude;
use forward::Forwarder;

/// What the combinators add to a module.
#[derive(Default)]
pub struct Combinators {
    pub traits: Vec<Item>,
    pub implementations: Vec<Item>,
    pub hooks: Option<Hooks>,
}

pub fn lower(cx: &Context<'_>, algebra: &Algebra<'_>, prelude: &Prelude) -> Combinators {
    let Some(module) = request::module(prelude, cx.sources) else { return Combinators::default() };
    let (it, mut taken) = (&Forwarder { cx, algebra, module }, cx.names.public());
    let [dependent, then] = pairs::then(it, taken.fresh("Dependent"));
    let [chooser, switch] = switch::lower(it, taken.fresh("Chooser"));
    let comment = ItemKind::Comment("How algebras combine.").item();
    Combinators {
        traits: vec![dependent, chooser],
        implementations: vec![comment, pairs::pair(it), then, switch],
        hooks: Some(it.hooks()),
    }
}
