//! The right side of a rule that gives several nodes, or none.

use super::phrases::Evaluator;
use super::splice::Splicer;
use crate::ids::Id;
use crate::lower::rust::*;
use crate::model::{ChildId, ChildKind, Element, Part, RewriteBody, SortId};

/// Whether any rule of the grammar has such a right side.
pub fn is_used(ev: &Evaluator<'_>) -> bool {
    ev.semantics.rewrites.values().any(|it| {
        matches!(&it.body, RewriteBody::Rules(rules) if rules.iter().any(|it| it.parts.is_some()))
    })
}

/// `[parts]`, as an `Option` that `?` can leave.
pub fn value(splicer: &Splicer<'_>, sort: SortId, parts: &[Part]) -> Expr {
    let ev = splicer.ev;
    let none = ev.own("rt::several").with_types([ev.id(sort)]).call([]);
    ev.some(parts.iter().fold(none, |so_far, part| match *part {
        Part::One(place) => so_far.method("and", [splicer.text(place).at(place)]),
        Part::All(place) => so_far.method("and_all", [splicer.text(place).at(place)]),
    }))
}

/// The lists of `sort` that have no text without an element.
pub fn needed(ev: &Evaluator<'_>, sort: SortId) -> Expr {
    let mut all = Vec::new();
    for (id, production) in ev.syntax.productions.iter() {
        let mut lists = Vec::new();
        needed_in(production.elements.as_deref().unwrap_or_default(), &mut lists);
        lists.retain(|&it| production.children[it].kind == ChildKind::Node(sort));
        let (sort, variant) = (production.sort.index(), ev.syntax.variant(id));
        all.extend(lists.iter().map(|it| tuple(numbers([sort, variant, it.index()]))));
    }
    slice(all)
}

fn needed_in(elements: &[Element], lists: &mut Vec<ChildId>) {
    for element in elements {
        match element {
            Element::List(list) if list.at_least_one => lists.push(list.child),
            // A group that has nothing else goes with the last element of its list.
            Element::Optional(group) if group.iter().filter(|it| holds_child(it)).count() > 1 => {
                needed_in(group, lists)
            }
            _ => {}
        }
    }
}

fn holds_child(element: &Element) -> bool {
    !matches!(element, Element::Literal(_) | Element::Hint(_))
}
