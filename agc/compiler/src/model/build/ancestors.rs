//! Inherited attributes that are declared `by parent` or `by enclosing`.

use crate::model::code::Supplied;
use crate::model::ids::{AttributeId, ProductionId};
use crate::model::messages;
use crate::model::scope::{Ancestor, Scope};
use crate::syntax::{self as ast, By};

/// The attribute's type says which sort is meant, and whether there may be none.
pub fn declare(scope: &mut Scope<'_>, id: AttributeId, declaration: &ast::Attribute) {
    let Some(by @ (By::Parent(place) | By::Enclosing(place))) = declaration.by else { return };
    if scope.refused.contains(&declaration.name.place) {
        return;
    }
    let key = &scope.semantics.attributes[id].ty.key;
    let inner = key.strip_prefix("Option<").and_then(|it| it.strip_suffix('>'));
    let sort = inner.unwrap_or(key).strip_suffix("Id").and_then(|it| scope.names.sorts.get(it));
    let Some(&sort) = sort else {
        scope.refused.insert(declaration.name.place);
        let word = scope.sources.text(place);
        return scope.mistakes.push(messages::ancestor_of_no_sort(declaration.ty, word));
    };
    let is_distant = matches!(by, By::Enclosing(_));
    scope.ancestors.insert(id, Ancestor { sort, is_optional: inner.is_some(), is_distant, place });
    scope.copied.extend(is_distant.then_some(id));
}

/// What `production` gives its children, unless it has to pass on what it inherits.
pub fn value(scope: &Scope<'_>, production: ProductionId, id: AttributeId) -> Option<Supplied> {
    let (ancestor, syntax) = (scope.ancestors.get(&id)?, scope.syntax);
    let sort = syntax.productions[production].sort;
    if sort == ancestor.sort {
        return Some(if ancestor.is_optional { Supplied::SomeThis } else { Supplied::This });
    }
    let is_root = || {
        sort == syntax.start
            && scope.slot(sort, &scope.semantics.attributes[id].name).is_none()
            && !syntax.is_recursive(sort)
    };
    (ancestor.is_optional && (!ancestor.is_distant || is_root())).then_some(Supplied::None)
}
