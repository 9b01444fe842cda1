//! Reads of attributes that are seen to be wrong only once rustc has found a node's sort.

use crate::Module;
use crate::mistake::Mistake;
use crate::model::{Attribute, Direction, Grammar, ProductionId, SortId, no_attribute};
use crate::renaming::Space;
use crate::source::{Place, Sources};
use agc_runtime::render::Report;
use std::ops::Range;

impl<'a> Module<'a> {
    /// What is wrong at these bytes, which are the name in `x.name` or `x.name(…)` or lie in
    /// `attrs.name(x, …)`, if `x` has the Rust type `ty`. It is `None` if `x` stands for no nodes.
    #[doc(hidden)]
    pub fn unknown_member(self, bytes: Range<usize>, ty: &str) -> Option<Report<'a>> {
        let (place, compilation) = (self.output.map.place(bytes)?, &self.compiled.compilation);
        let (grammar, sources) = (&compilation.analysis.as_ref()?.grammar, &compilation.sources);
        let explain = if sources.text(place).contains('.') { remote } else { after_dot };
        Some(self.compiled.report(&explain(grammar, sources, place, ty)?))
    }
}

fn after_dot(grammar: &Grammar, sources: &Sources, place: Place, ty: &str) -> Option<Mistake> {
    let mut codes = grammar.semantics.codes.values();
    let production = codes.find(|code| code.place.contains(place))?.production;
    let (text, name) = (&sources.files[place.file].text, sources.text(place));
    let (bare, receiver) = (name.trim_start_matches("r#"), receiver(&text[..place.start as usize]));
    let (child, bare) = (bare, sources.meant(place.file, Space::Member, bare));
    let Some(sort) = sort_of_id(grammar, ty) else {
        let sort = sort_of_child(grammar, production, receiver?)?;
        let is_missing =
            declared(grammar, bare).is_some() && attribute(grammar, sort, bare).is_none();
        return is_missing.then(|| missing(grammar, sort, bare, place));
    };
    let parameters = match attribute(grammar, sort, bare) {
        Some(attribute) => attribute.parameters.as_deref().unwrap_or_default(),
        None if has_child(grammar, sort, child) => &[],
        None => {
            let mistake = missing(grammar, sort, bare, place);
            // A production that has the attribute itself most likely means to gather it.
            let own = attribute(grammar, grammar.syntax.productions[production].sort, bare);
            let sort = &grammar.syntax.sorts[sort].name;
            return Some(match own.filter(|it| it.parameters.is_none()) {
                Some(_) => mistake
                    .help(format!("declare it on `{sort}` too, and write `attrs.{name}(node)`")),
                None => mistake,
            });
        }
    };
    let mut all = vec![receiver.unwrap_or("node")];
    match arguments(&text[place.end as usize..]).filter(|_| !parameters.is_empty()) {
        Some(written) => all.push(written),
        None => all.extend(parameters.iter().map(|it| it.name.as_str())),
    }
    let message = format!("only `self` and a child's name can stand before `.{name}`");
    Some(Mistake::error(place, message).help(format!("write `attrs.{name}({})`", all.join(", "))))
}

fn remote(grammar: &Grammar, sources: &Sources, place: Place, ty: &str) -> Option<Mistake> {
    let call = sources.text(place).strip_prefix("attrs")?.trim_start().strip_prefix('.')?;
    let name = call.split_once('(')?.0.trim().trim_start_matches("r#");
    let (sort, name) = (sort_of_id(grammar, ty)?, sources.meant(place.file, Space::Member, name));
    attribute(grammar, sort, name).is_none().then(|| missing(grammar, sort, name, place))
}

fn missing(grammar: &Grammar, sort: SortId, name: &str, place: Place) -> Mistake {
    let mistake = no_attribute(&grammar.syntax.sorts[sort], name, place, declared(grammar, name));
    if declared(grammar, name).is_some() {
        return mistake;
    }
    mistake.suggest(name, attributes(grammar, sort).map(|it| it.name.as_str()))
}

/// The sort whose id is `ty`, or what `ty` refers to.
fn sort_of_id(grammar: &Grammar, ty: &str) -> Option<SortId> {
    let name = ty.rsplit(['&', ' ', ':']).next()?.strip_suffix("Id")?;
    grammar.syntax.sorts.iter().find(|(_, sort)| sort.name == name).map(|(id, _)| id)
}

fn sort_of_child(grammar: &Grammar, production: ProductionId, name: &str) -> Option<SortId> {
    let production = &grammar.syntax.productions[production];
    let mut children = production.node_children();
    children.find(|&(child, _)| production.children[child].name == name).map(|(_, sort)| sort)
}

fn has_child(grammar: &Grammar, sort: SortId, name: &str) -> bool {
    matches!(grammar.syntax.sorts[sort].productions[..], [only]
        if grammar.syntax.productions[only].children.values().any(|child| child.name == name))
}

fn attributes(grammar: &Grammar, sort: SortId) -> impl Iterator<Item = &Attribute> {
    let all = grammar.semantics.sort_slots[sort].iter().map(|&it| grammar.semantics.attribute(it));
    all.filter(|it| !matches!(it.direction, Direction::Local(_)))
}

fn attribute<'a>(grammar: &'a Grammar, sort: SortId, name: &str) -> Option<&'a Attribute> {
    attributes(grammar, sort).find(|it| it.name == name)
}

fn declared<'a>(grammar: &'a Grammar, name: &str) -> Option<&'a Attribute> {
    grammar.semantics.attributes.values().find(|it| it.name == name && it.is_declared())
}

/// The variable before the dot that `before` ends with, if it is all that stands there.
fn receiver(before: &str) -> Option<&str> {
    let before = before.trim_end().strip_suffix('.')?.trim_end();
    let rest = before.trim_end_matches(|it: char| it.is_alphanumeric() || matches!(it, '_' | '#'));
    let is_field = rest.trim_end().ends_with('.') && !rest.trim_end().ends_with("..");
    Some(&before[rest.len()..]).filter(|it| !it.is_empty() && !is_field)
}

/// What stands in the brackets that `after` starts with, if that is something, and on one line.
fn arguments(after: &str) -> Option<&str> {
    let line = after.lines().next()?.trim_start().strip_prefix('(')?;
    let mut candidates = line.match_indices(')').map(|(end, _)| line[..end].trim());
    candidates.find(|it| it.parse::<proc_macro2::TokenStream>().is_ok()).filter(|it| !it.is_empty())
}
