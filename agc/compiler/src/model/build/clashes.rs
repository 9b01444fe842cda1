//! The few names that cannot share a Rust module with the generated code.

use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::prelude::Prelude;
use crate::model::semantics::{Direction, Role, Semantics};
use crate::model::syntax::Syntax;

pub fn check(syntax: &Syntax, semantics: &Semantics, prelude: &Prelude, mistakes: &mut Mistakes) {
    let sort_of = |name: &str, end: &str| {
        let name = name.strip_suffix(end)?;
        syntax.sorts.values().find(|sort| sort.name == name)
    };
    for item in &prelude.items {
        let name = &item.name;
        if let Some(sort) = sort_of(&name.text, "Id").or_else(|| sort_of(&name.text, "View")) {
            mistakes.push(messages::name_of_sort_taken(name, sort));
        }
    }
    for item in prelude.rivals(syntax).filter(|item| !prelude.can_hide(item)) {
        mistakes.push(messages::generated_name_taken(&item.name, item.is_public));
    }

    // Each of these is a variable in Rust, which reads the name of a constant as a pattern.
    let children = syntax.productions.values().flat_map(|it| it.children.values());
    let children = children.map(|child| ("child", &child.name, child.place));
    let locals = semantics.attributes.values().filter(|it| {
        matches!((it.direction, it.role), (Direction::Local(_), Role::Plain | Role::Computed(_)))
    });
    let locals = locals.map(|local| ("local", &local.name, local.place));
    let constants: Vec<_> = prelude.items.iter().filter(|item| item.is_pattern).collect();
    for (what, name, place) in children.chain(locals) {
        let constant = constants.iter().find(|item| item.name.text == *name);
        let is_built_in = matches!(name.as_str(), "Some" | "None" | "Ok" | "Err");
        if constant.is_some() || is_built_in || sort_of(name, "Id").is_some() {
            let other = constant.map(|item| item.name.place);
            mistakes.push(messages::variable_is_pattern(what, name, place, other));
        }
    }
}
