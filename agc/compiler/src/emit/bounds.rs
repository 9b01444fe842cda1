//! Asks rustc for each trait that a declaration needs of its types, so that a missing `derive` is
//! reported there, and not in the generated code that would miss it.

use super::context::Context;
use super::writer::{Writer, emit};
use crate::model::{OnCycle, Role, RustType};

pub fn emit(out: &mut Writer, cx: &Context<'_>) {
    let mut needs: Vec<(&str, &RustType)> = Vec::new();
    needs.extend(cx.syntax.classes.values().filter_map(|it| Some(("token", it.ty.as_ref()?))));
    for attribute in cx.semantics.attributes.values() {
        if matches!(attribute.role, Role::Collection { .. }) {
            needs.push(("collection", &attribute.ty));
        }
        if matches!(attribute.on_cycle, OnCycle::Iterate(_)) {
            needs.push(("circular_attribute", &attribute.ty));
        }
        if attribute.memo {
            needs.push(("memo_attribute", &attribute.ty));
            needs.extend(attribute.parameters.iter().flatten().map(|it| ("memo_argument", &it.ty)));
        }
    }
    if needs.is_empty() {
        return;
    }
    emit!(out, "\n#[allow(dead_code)]\nfn §bounds<'t>() {{");
    for (what, ty) in needs {
        emit!(out, "§run::bounds::{what}::<{}>();", cx.ty(ty));
    }
    emit!(out, "}}");
}
