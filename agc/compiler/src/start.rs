//! Makes another sort the start sort, for `--start`, by editing the declarations.

use crate::ids::Id;
use crate::mistake::{Mistake, Mistakes, Severity, visible};
use crate::model::{self, Direction, Grammar};
use crate::source::{FileId, Place, Sources};
use crate::syntax::{Declarations, Name, Token};
use std::collections::BTreeSet;

/// What replaces the grammar's own start sort.
#[derive(Clone, Debug)]
pub struct Start {
    pub sort: String,
    /// Whether inputs are only parsed and formatted.
    pub only_parses: bool,
}

/// Edits the grammar as if it said `start SORT;`, or says why no input can have that sort.
pub fn choose(all: &mut Declarations, start: &Start, sources: &Sources) -> Result<(), Mistake> {
    let sort = start.sort.as_str();
    let mut own = all.productions.iter().filter(|it| it.head.sort.text == sort);
    let Some(production) = own.find(|it| !it.is_abstract) else { return Err(refusal(all, sort)) };
    let sort = production.head.sort.clone();
    if start.only_parses && !all.tokens.iter().any(|token| may_need_rust(token, sources)) {
        drop_semantics(all);
    }
    // The build that follows finds the same mistakes.
    let build = |all: &Declarations| model::build(all, sources, &mut Mistakes::default());
    let as_written = build(all);
    all.entries.clear();
    all.is_start_chosen = true;
    let declared = std::mem::replace(&mut all.starts, vec![sort.clone()]);
    match as_written {
        Some(grammar) => declare_inherited(all, &sort, &grammar),
        // Without its inputs, the sort would add false errors to those of the productions.
        None if build(all).is_none() => all.starts = declared,
        None => {}
    }
    Ok(())
}

/// Whether a token may use the grammar's Rust, which in turn may use any attribute.
fn may_need_rust(token: &Token, sources: &Sources) -> bool {
    let is_standard = sources.files[token.name.place.file].standard_import.is_some();
    let is_plain = |ty| model::is_primitive(sources.text(ty)) || sources.text(ty) == "String";
    !is_standard && (token.convert.is_some() || !token.ty.is_none_or(is_plain))
}

/// Leaves the syntax, which fits any start sort. Equations and rules may not.
fn drop_semantics(all: &mut Declarations) {
    all.attributes.clear();
    all.blocks.clear();
    all.rewrites.clear();
    all.printers.clear();
    all.rust.clear();
}

/// Copies and chains never spread to a start sort. So those that reach `sort` in the grammar as it
/// is written are declared on it, which makes them inputs.
fn declare_inherited(all: &mut Declarations, sort: &Name, grammar: &Grammar) {
    let (syntax, semantics) = (&grammar.syntax, &grammar.semantics);
    let ids = syntax.sorts.ids().filter(|&id| syntax.sorts[id].name == sort.text);
    let slots = ids.flat_map(|id| semantics.slots_of(id, Direction::Inherited));
    let places: Vec<_> = slots.map(|slot| semantics.attribute(slot).place).collect();
    for attribute in all.attributes.iter_mut().filter(|it| places.contains(&it.name.place)) {
        if attribute.sorts.iter().all(|it| it.text != sort.text) {
            attribute.sorts.push(Name { place: attribute.name.place, ..sort.clone() });
        }
    }
}

/// Drops the model's warnings about sorts, which say that the start sort does not reach them.
pub fn excuse_unused_sorts(all: &Declarations, mistakes: &mut Mistakes) {
    let places: BTreeSet<_> = sorts(all).map(|sort| sort.place).collect();
    for mistake in std::mem::take(mistakes).into_sorted() {
        if mistake.severity == Severity::Error || !places.contains(&mistake.place()) {
            mistakes.push(mistake);
        }
    }
}

/// Each name that declares a sort.
fn sorts(all: &Declarations) -> impl Iterator<Item = &Name> {
    all.productions.iter().map(|it| &it.head.sort).chain(&all.sorts)
}

/// It has no label if the grammar does not declare the name.
fn refusal(all: &Declarations, sort: &str) -> Mistake {
    let parsed = all.productions.iter().filter(|it| !it.is_abstract);
    let known: BTreeSet<_> = parsed.map(|it| it.head.sort.text.as_str()).collect();
    let because = |name: &Name, cause: &str| {
        Mistake::error(name.place, format!("an input cannot start at `{sort}`: {cause}"))
    };
    let mistake = if let Some(own) = all.productions.iter().find(|it| it.head.sort.text == sort) {
        because(&own.head.sort, "all its productions are abstract")
    } else if let Some(name) = all.sorts.iter().find(|it| it.text == sort) {
        because(name, "it has no production")
    } else if let Some(token) = all.tokens.iter().find(|it| it.name.text == sort) {
        because(&token.name, "it is a token, not a sort")
    } else {
        let message = format!("the grammar has no sort `{}`", visible(sort));
        let mistake = Mistake::error(Place::new(FileId::new(0), 0..0), message);
        let without_production = sort.split("::").next().unwrap_or(sort);
        Mistake { labels: Vec::new(), ..mistake }.suggest(without_production, known.iter().copied())
    };
    if !mistake.footers.is_empty() || known.is_empty() {
        return mistake;
    }
    mistake.help(format!("it can start at `{}`", Vec::from_iter(known).join("`, `")))
}
