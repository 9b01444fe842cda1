//! Attributes that only some productions of a sort have. To all else they are an `Option` on the sort.

use crate::model::ids::AttributeId;
use crate::model::messages;
use crate::model::scope::Scope;
use crate::model::semantics::Attribute;
use crate::model::types::{RustType, Spelling};
use crate::syntax as ast;

/// Puts `id` on the productions that its declaration lists. A later declaration can add more.
pub fn declare(scope: &mut Scope<'_>, id: AttributeId, declaration: &ast::Attribute) {
    if declaration.productions.is_empty() {
        return;
    }
    let name = &declaration.name;
    if scope.refused.contains(&name.place) {
        scope.broken_attributes.insert(name.text.clone());
        return;
    }
    let ty = &mut scope.semantics.attributes[id].ty;
    let (key, spelling) = (format!("Option<{}>", ty.key), Spelling::Optional(declaration.ty));
    *ty = RustType { key, spelling, ..*ty };
    for head in &declaration.productions {
        let Some(production) = scope.names.production(scope.syntax, head, scope.mistakes) else {
            scope.broken_attributes.insert(name.text.clone());
            scope.refused.insert(name.place);
            continue;
        };
        let sort = scope.syntax.productions[production].sort;
        let is_new = scope.slot(sort, &name.text).is_none();
        let slot = scope.slot(sort, &name.text).unwrap_or_else(|| scope.add_slot(sort, id));
        let first = scope.semantics.slots[slot].attribute;
        let attributes = &mut scope.semantics.attributes;
        if is_new || attributes[first].is_absent_from(production) {
            if let Some(what) = difference(&attributes[first], &attributes[id]) {
                let place = attributes[first].place;
                scope.mistakes.push(messages::unlike_namesakes(&attributes[id], place, what));
            }
            attributes[first].public |= declaration.public;
            attributes[first].only.push(production);
        } else {
            let text = scope.syntax.production_name(production);
            let bearer = ast::Name { text, place: head.place };
            scope.mistakes.push(messages::attribute_twice(
                &name.text,
                &bearer,
                attributes[first].place,
            ));
        }
    }
}

fn difference(first: &Attribute, later: &Attribute) -> Option<&'static str> {
    let modifiers =
        |it: &Attribute| (it.lazy, it.early, it.memo, std::mem::discriminant(&it.on_cycle));
    if first.ty.key != later.ty.key {
        return Some("type");
    }
    (modifiers(first) != modifiers(later)).then_some("modifiers")
}
