//! The user's own items.

use super::context::Context;
use super::rust::{Expr, Item, ItemKind, Written};
use crate::model::{Grammar, Prelude};
use crate::source::{Place, Sources};
use std::collections::BTreeSet;

/// Each section, less the imports that an earlier one has.
pub fn items(prelude: &Prelude, sources: &Sources) -> Vec<Item> {
    let sections = prelude.sections.iter().filter(|it| !prelude.repeats.contains(it));
    let sections = sections.filter(|&&it| !sources.text(it).trim().is_empty()).map(|&section| {
        let text = sources.text(section);
        let start = section.start + (text.len() - text.trim_start().len()) as u32;
        let place = Place { start, end: start + text.trim().len() as u32, ..section };
        let mut repeats: Vec<_> =
            prelude.repeats.iter().filter(|it| place.contains(**it)).collect();
        repeats.sort();
        let replacements = repeats.into_iter().map(|&repeat| (repeat, None)).collect();
        ItemKind::Expression(Expr::Written(Written { place, replacements, is_block: true })).item()
    });
    let mut items: Vec<_> = sections.collect();
    if !items.is_empty() {
        items.insert(0, ItemKind::Comment("The grammar's own Rust.").item());
    }
    items
}

/// Whether a type calls a macro. One of the user's must be defined above all its calls.
pub fn is_needed_first(Grammar { syntax, semantics, .. }: &Grammar) -> bool {
    let declared = semantics.attributes.values().flat_map(|it| it.parameters.iter().flatten());
    let parameters = declared.chain(semantics.rewrites.values().flat_map(|it| &it.parameters));
    let types = semantics.attributes.values().map(|it| &it.ty).chain(parameters.map(|it| &it.ty));
    types.chain(syntax.classes.values().flat_map(|it| &it.ty)).any(|ty| ty.key.contains('!'))
}

/// If private items of the user's have generated names, all goes into an inner module, so that those
/// names mean the user's items inside and the generated ones outside.
pub fn hide_rivals(cx: &Context<'_>, grammar: &Grammar, items: Vec<Item>) -> Vec<Item> {
    let Grammar { syntax, prelude, .. } = grammar;
    let hidden = prelude.rivals(syntax).filter(|item| prelude.can_hide(item));
    let names: BTreeSet<_> = hidden.map(|item| &item.name.text).collect();
    if names.is_empty() {
        return items;
    }
    let renamed = names.iter().map(|name| format!("{} as {name}", cx.names.first_name(name)));
    let inner = cx.names.path("inner");
    let all = ItemKind::Use(
        format!("self::{inner}").into(),
        ["*".into()].into_iter().chain(renamed).collect(),
    );
    vec![all.item().public().allow(["unused_imports"]), ItemKind::Module(inner, items).item()]
}
