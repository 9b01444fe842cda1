//! The equations whose value is a node above, or says that there is none.

use super::ancestors;
use super::equations::assign;
use crate::model::code::{Code, Mention, MentionKind, Supplied};
use crate::model::ids::ProductionId;
use crate::model::occurrence::Occurrence;
use crate::model::scope::Scope;

/// Defines `target` if its declaration says how, and tells whether it did.
pub fn fill(scope: &mut Scope<'_>, production: ProductionId, target: Occurrence) -> bool {
    let id = scope.semantics.slots[target.slot].attribute;
    let attribute = &scope.semantics.attributes[id];
    let (value, place) = match ancestors::value(scope, production, id) {
        Some(value) => (value, scope.ancestors[&id].place),
        None if attribute.is_absent_from(production) => (Supplied::None, attribute.place),
        None => return false,
    };
    let code = Code {
        mentions: vec![Mention::new(place, MentionKind::Supplied(value))],
        ..Code::new(production, place)
    };
    assign(scope, target, code, place, true);
    true
}
