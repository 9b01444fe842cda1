//! The user's Rust, as methods of `Attrs`. Each is emitted once, whatever calls it.

use super::super::writer::{Writer, comment, emit, verbatim};
use super::Evaluator;
use super::members::owner_name;
use super::methods::Method;
use crate::model::{Attribute, AttributeId, Direction, OnCycle, Owner, Role};

/// Only what agc's own spelling of reads and signatures would set off, so that lints still see
/// the user's code.
pub fn allow(ev: &Evaluator<'_>) -> String {
    let children = ev.syntax.productions.values().flat_map(|it| it.children.values());
    let attributes = || ev.semantics.attributes.values();
    let parameters = attributes().flat_map(|it| it.parameters.iter().flatten()).map(|it| &it.name);
    let mut variables =
        children.map(|it| &it.name).chain(attributes().map(|it| &it.name)).chain(parameters);
    let is_odd = |name: &String| name.contains(char::is_uppercase) || name.contains("__");
    format!(
        "#[allow(
        dead_code, {}unused_braces, clippy::borrow_deref_ref, clippy::borrowed_box,
        clippy::explicit_auto_deref, clippy::needless_lifetimes, clippy::op_ref, clippy::ptr_arg,
        clippy::too_many_arguments, clippy::type_complexity, clippy::unused_unit, clippy::useless_format,
        clippy::wrong_self_convention, clippy::needless_borrow, clippy::redundant_field_names
        )]",
        if variables.any(is_odd) { "non_snake_case, " } else { "" }
    )
}

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>, methods: &[Method<'_>]) {
    out.gap();
    if ev.keeps_frames {
        emit!(
            out,
            "/// Dropping one prevents a tail call.
            #[allow(dead_code)]
            struct §Frame;

            impl ::core::ops::Drop for §Frame {{
            #[inline]
            fn drop(&mut self) {{
            ::core::sync::atomic::compiler_fence(::core::sync::atomic::Ordering::SeqCst);
            }}
            }}\n"
        );
    }
    emit!(out, "// The equations.\n{}\nimpl<'t> §Attrs<'t> {{", allow(ev));
    for (id, attribute) in ev.semantics.attributes.iter() {
        declared(out, ev, id, attribute);
    }
    methods.iter().for_each(|it| method(out, ev, it));
    emit!(out, "}}");
}

/// The Rust in an attribute's declaration.
fn declared(out: &mut Writer, ev: &Evaluator<'_>, id: AttributeId, attribute: &Attribute) {
    let (ty, members) = (ev.ty(&attribute.ty), &ev.members);
    let mut function = |name: &str, parameters: &str, body: String| {
        out.gap();
        emit!(out, "#[inline]\nfn {name}({parameters}) -> {ty} {{\n{body}\n}}");
    };
    if let Role::Fold { start, combine } = attribute.role {
        function(&members.starts[id], "", verbatim(start));
        let body = format!("§rt::combine(§left, §right, {})", verbatim(combine));
        function(&members.combines[id], &format!("§left: {ty}, §right: {ty}"), body);
    }
    if let OnCycle::Iterate(value) | OnCycle::Take(value) = attribute.on_cycle {
        function(&members.cycle_values[id], "", verbatim(value));
    }
}

fn method(out: &mut Writer, ev: &Evaluator<'_>, method: &Method<'_>) {
    let (code, target) = (&ev.semantics.codes[method.code], method.equation.target);
    let (attribute, name) = (ev.attribute(target.slot), &ev.attribute(target.slot).name);
    let production = match (ev.syntax.production_name(code.production), method.others) {
        (first, 0) => format!("`{first}`"),
        (first, others) => format!("`{first}` and {others} more"),
    };
    let cite = comment(&ev.sources.cite(code.place));
    out.gap();
    match (method.site, attribute.direction, target.owner) {
        (Some(_), ..) => {
            emit!(out, "/// What is added to `{name}` in {production}, from `{cite}`.")
        }
        (_, Direction::Local(_), Owner::Parent) => {
            emit!(out, "/// `{name}` in {production}, from `{cite}`.")
        }
        (.., owner) => {
            let owner = owner_name(ev, code.production, owner);
            emit!(out, "/// `{owner}.{name}` in {production}, from `{cite}`.")
        }
    }
    if code.is_split {
        emit!(out, "#[allow(unused, clippy::all)]");
    }
    emit!(out, "#[inline]\nfn {}{}", ev.members.codes[method.code], method.text);
}
