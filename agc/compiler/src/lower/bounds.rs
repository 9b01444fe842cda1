//! Asks rustc for each trait that a declaration needs of its types, so that a missing `derive` is
//! reported there, and not in the generated code that would miss it.

use super::context::{Context, tree_lifetime};
use super::rust::{Function, Item, Statement};
use crate::model::{OnCycle, Role, RustType};

pub fn lower(cx: &Context<'_>) -> Option<Item> {
    let mut checks = Vec::new();
    let mut need = |what, ty: &RustType| {
        checks.push(Statement::Do(cx.own(what).with_types([cx.ty(ty)]).call([])));
    };
    cx.syntax.classes.values().flat_map(|it| &it.ty).for_each(|ty| need("run::bounds::token", ty));
    for attribute in cx.semantics.attributes.values() {
        if matches!(attribute.role, Role::Collection { .. }) {
            need("run::bounds::collection", &attribute.ty);
        }
        if matches!(attribute.on_cycle, OnCycle::Iterate(_)) {
            need("run::bounds::circular_attribute", &attribute.ty);
        }
        if attribute.memo {
            need("run::bounds::memo_attribute", &attribute.ty);
            attribute
                .parameters
                .iter()
                .flatten()
                .for_each(|it| need("run::bounds::memo_argument", &it.ty));
        }
    }
    checks.first()?;
    let function = Function::new(cx.names.path("bounds"), []).generic([tree_lifetime()]);
    Some(function.body(checks).item().allow(["dead_code", "clippy::extra_unused_lifetimes"]))
}
