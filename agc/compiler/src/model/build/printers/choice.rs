//! Which template each production has in each printer, after defaults and overrides.

use super::tags;
use crate::ids::Id;
use crate::model::ids::{PrinterId, ProductionId};
use crate::model::messages;
use crate::model::printers::{self as model, ESCAPES, Printer};
use crate::model::scope::Scope;
use crate::source::Place;
use crate::syntax::template::Template;
use crate::syntax::{self as ast, Declarations, Head};
use std::collections::BTreeMap;

/// A template, and how it came to a production.
struct Chosen<'a> {
    template: &'a Template,
    head: Place,
    is_default: bool,
    is_override: bool,
}

/// The declarations of each printer, in the order of their ids.
fn parts(all: &Declarations) -> impl Iterator<Item = Vec<&ast::Printer>> {
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    all.printers.iter().for_each(|part| by_name.entry(&part.name.text).or_default().push(part));
    by_name.into_values()
}

/// Makes the printers known to equations. Their templates come later, since they read locals.
pub fn declare(scope: &mut Scope<'_>, all: &Declarations) {
    for (index, parts) in parts(all).enumerate() {
        let name = &parts[0].name;
        let method = format!("print_{}", name.text);
        let attributes = scope.semantics.attributes.values().map(|it| (&it.name, it.place));
        let rewrites = scope.semantics.rewrites.values().map(|it| (&it.name, it.place));
        if let Some((_, other)) = attributes.chain(rewrites).find(|it| *it.0 == method) {
            scope.mistakes.push(messages::printer_method_is_taken(name, &method, other));
        } else {
            scope.printers.insert(method, PrinterId::new(index));
        }
    }
}

pub fn define(scope: &mut Scope<'_>, all: &Declarations) {
    for mut parts in parts(all) {
        // Overrides come last, so that each finds what it replaces; an importer's after its imports'.
        parts.sort_by_cached_key(|it| {
            it.is_override.then(|| all.imported(it.name.place.file).len())
        });
        let printer = printer(scope, all, &parts);
        scope.semantics.printers.push(printer);
    }
}

pub fn printer(scope: &mut Scope<'_>, all: &Declarations, parts: &[&ast::Printer]) -> Printer {
    let name = &parts[0].name;
    let mut chosen = BTreeMap::new();
    for part in parts {
        for entry in &part.entries {
            let Some(template) = entry.template.as_deref() else { continue };
            for head in &entry.heads {
                choose(scope, all, part, head, template, &mut chosen);
            }
        }
    }
    let templates = chosen.into_iter();
    Printer {
        name: name.text.clone(),
        docs: parts.iter().flat_map(|part| part.docs.clone()).collect(),
        escape: escape(scope, parts),
        templates: templates.map(|(id, it)| resolve(scope, id, &it)).collect(),
    }
}

/// A mistake in the template file of a renamed import also shows which instance uses the file.
fn resolve(
    scope: &mut Scope<'_>,
    production: ProductionId,
    chosen: &Chosen<'_>,
) -> model::Template {
    let (earlier, head) = (std::mem::take(scope.mistakes), chosen.head);
    let template = tags::resolve(scope, production, chosen.template, head.file);
    for it in std::mem::replace(scope.mistakes, earlier).into_sorted() {
        let is_apart =
            it.place().file != head.file && scope.sources.files[head.file].renamed_at.is_some();
        scope.mistakes.push(if is_apart { messages::in_template_for(it, head) } else { it });
    }
    template
}

fn choose<'a>(
    scope: &mut Scope<'_>,
    all: &Declarations,
    part: &ast::Printer,
    head: &Head,
    template: &'a Template,
    chosen: &mut BTreeMap<ProductionId, Chosen<'a>>,
) {
    let (is_default, is_override) = (head.is_default(), part.is_override);
    let productions = if is_default {
        let sort = scope.names.sort(&head.sort, scope.mistakes);
        sort.map(|sort| scope.syntax.sorts[sort].productions.clone()).unwrap_or_default()
    } else {
        Vec::from_iter(scope.names.production(scope.syntax, head, scope.mistakes))
    };
    for production in productions {
        let is_later = |old: &Chosen<'_>| {
            let file = head.place.file;
            !old.is_override || old.head.file != file && all.imported(file).contains(&old.head.file)
        };
        match chosen.get(&production) {
            Some(old) if is_default && !old.is_default => {}
            Some(old) if is_default == old.is_default && !(is_override && is_later(old)) => {
                let name = scope.sources.text(head.place);
                scope
                    .mistakes
                    .push(messages::two_templates(&part.name, name, head.place, old.head));
            }
            _ => {
                let new = Chosen { template, head: head.place, is_default, is_override };
                chosen.insert(production, new);
            }
        }
    }
}

pub fn escape(scope: &mut Scope<'_>, parts: &[&ast::Printer]) -> &'static str {
    let mut chosen: Option<(&'static str, Place)> = None;
    for (part, name) in parts.iter().filter_map(|part| Some((part, part.escape.as_ref()?))) {
        match (ESCAPES.into_iter().find(|&it| it == name.text), chosen) {
            (None, _) => scope.mistakes.push(messages::unknown_escape(name)),
            (Some(new), Some((old, first))) if new != old && !part.is_override => {
                scope.mistakes.push(messages::two_escapes(&part.name, name.place, first));
            }
            (Some(new), _) => chosen = Some((new, name.place)),
        }
    }
    chosen.map_or(ESCAPES[0], |(escape, _)| escape)
}
