//! Mistakes in the declarations of attributes.

use crate::mistake::Mistake;
use crate::model::semantics::Attribute;
use crate::source::Place;
use crate::syntax::{self as ast, AttributeKind, By, Name};

/// The first modifier of `attribute` that does not go with the rest of its declaration.
pub fn bad_modifier(attribute: &ast::Attribute) -> Option<Mistake> {
    let is_plain = matches!(attribute.kind, AttributeKind::Synthesized | AttributeKind::Inherited);
    let is_fold = matches!(attribute.by, Some(By::Fold { .. }));
    let has_parameters = attribute.parameters.is_some();
    let on_cycle = attribute.circular_from.or(attribute.cycle);
    let is_partial = !attribute.productions.is_empty();
    let is_ancestor = matches!(attribute.by, Some(By::Parent(_) | By::Enclosing(_)));
    let problem = if is_partial && attribute.kind != AttributeKind::Synthesized {
        "only a `syn` can be declared on productions"
    } else if is_partial && !attribute.sorts.is_empty() {
        "one declaration is either on sorts or on productions"
    } else if is_partial && attribute.by.is_some() {
        "an attribute of some productions needs an equation in each, so it takes no `by`"
    } else if is_ancestor && (attribute.kind != AttributeKind::Inherited || has_parameters) {
        "only an `inh` without parameters can be declared `by parent` or `by enclosing`"
    } else if has_parameters && !is_plain {
        "only a `syn` or an `inh` can have parameters"
    } else if attribute.memo && !has_parameters {
        "`memo` caches by arguments, so it needs parameters"
    } else if attribute.by.is_some() && !is_plain {
        "only a `syn` or an `inh` can be declared `by copy` or `by fold`"
    } else if is_fold && (attribute.kind != AttributeKind::Synthesized || has_parameters) {
        "only a `syn` without parameters can be declared `by fold`"
    } else if attribute.with.is_some() && attribute.kind != AttributeKind::Collection {
        "only a `collect` can be declared `with` a closure"
    } else if on_cycle.is_some() && has_parameters && !attribute.memo {
        "`circular` and `cycle` need values that are kept, so with parameters they need `memo`"
    } else {
        return None;
    };
    Some(Mistake::error(attribute.name.place, problem))
}

pub fn attribute_twice(name: &str, sort: &Name, first: Place) -> Mistake {
    Mistake::error(sort.place, format!("`{}` already has an attribute `{name}`", sort.text))
        .also(first, "declared here")
        .of_clash()
}

pub fn unlike_namesakes(attribute: &Attribute, first: Place, what: &str) -> Mistake {
    Mistake::error(
        attribute.place,
        format!("the declarations of `{}` differ in their {what}", attribute.name),
    )
    .also(first, "the first declaration")
    .of_clash()
    .help("make them agree, or rename one")
}

pub fn reserved_diagnostics(place: Place) -> Mistake {
    Mistake::error(place, "`diagnostics` is built in")
        .help("`error!` and `warning!` add to it; choose another name here")
}

pub fn input_with_parameters(attribute: &Attribute, start: &Name) -> Mistake {
    let (name, sort) = (&attribute.name, &start.text);
    Mistake::error(start.place, format!("nothing can define `{name}` at the root"))
        .note(format!(
            "`{sort}` is the start sort, and an input of the grammar cannot have parameters"
        ))
        .help(format!(
            "add a start sort above it, such as `Root = {sort};`, and define `{name}` there"
        ))
}

pub fn ancestor_of_no_sort(ty: Place, word: &str) -> Mistake {
    Mistake::error(ty, format!("`by {word}` needs the id of a sort as its type"))
        .help("for a sort `Block`, write `BlockId`, or `Option<BlockId>` if there may be none")
}
