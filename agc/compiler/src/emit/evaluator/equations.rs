//! A method for each piece of the user's Rust. Each is emitted once, whatever calls it.

use super::super::writer::{Writer, commas, comment, emit, stand_in, verbatim};
use super::Evaluator;
use super::members::owner_name;
use super::signature::{Operand, Signature};
use super::splice::{Site, Splicer};
use crate::model::{
    Attribute, AttributeId, Body, CodeId, Count, Direction, Equation, OnCycle, Owner, Piece, Role,
};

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

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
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
    let equations = ev.syntax.productions.ids().flat_map(|it| ev.semantics.equations_of(it));
    for (_, equation) in equations {
        match &equation.body {
            _ if ev.attribute(equation.target.slot).role == Role::Rule => {}
            Body::Code(code) => method(out, ev, equation, *code, None),
            Body::Gather(pieces) => {
                let statements = pieces.iter().filter_map(|piece| match *piece {
                    Piece::Statement { code, position } => Some((code, position)),
                    Piece::Child(_) => None,
                });
                for (number, (code, position)) in statements.enumerate() {
                    method(out, ev, equation, code, Some(Site { position, number }));
                }
            }
            _ => {}
        }
    }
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

/// Only a statement has a `site`.
fn method(
    out: &mut Writer,
    ev: &Evaluator<'_>,
    equation: &Equation,
    id: CodeId,
    site: Option<Site>,
) {
    let (code, target) = (&ev.semantics.codes[id], equation.target);
    let (attribute, ty) = (ev.attribute(target.slot), ev.slot_type(target.slot));
    let signature = Signature::new(ev, id, ev.mode(target.slot).is_demanded());
    let production = ev.syntax.production_name(code.production);
    let cite = comment(&ev.sources.cite(code.place));
    out.gap();
    match (site, attribute.direction, target.owner) {
        (Some(_), ..) => {
            emit!(out, "/// What `{production}` adds to `{}`, from `{cite}`.", attribute.name)
        }
        (_, Direction::Local(_), Owner::Parent) => {
            emit!(out, "/// `{}` in `{production}`, from `{cite}`.", attribute.name)
        }
        (.., owner) => emit!(
            out,
            "/// `{}.{}` in `{production}`, from `{cite}`.",
            owner_name(ev, code.production, owner),
            attribute.name
        ),
    }
    if code.is_split {
        emit!(out, "#[allow(unused, clippy::all)]");
    }
    let mut parameters = vec!["&self".to_owned()];
    let sort = ev.syntax.productions[code.production].sort;
    parameters.extend(signature.has_node.then(|| format!("§node: {}", ev.names.sorts[sort].id)));
    let unused = "#[allow(unused_variables)]";
    parameters.extend(code.index.map(|index| format!("{unused} {}: usize", index_name(ev, index))));
    let fields = &ev.names.fields[code.production];
    parameters.extend(
        signature
            .children
            .iter()
            .map(|&child| format!("{}: {}", fields[child], ev.child_type(code.production, child))),
    );
    parameters.extend(
        signature.operands.iter().filter(|_| !signature.is_demanded).map(|it| operand(ev, it)),
    );
    let splicer =
        Splicer { ev, code, signature: &signature, site: site.unwrap_or_default(), is_rule: false };
    let declared = attribute.parameters.iter().flatten().zip(&code.parameters);
    parameters.extend(declared.map(|(parameter, &pattern)| {
        format!("{unused} {}: {}", splicer.text(pattern), ev.ty(&parameter.ty))
    }));
    parameters.extend(site.map(|_| format!("§sink: &mut {ty}")));
    let returned = match site {
        None => format!(" -> {}", stand_in(equation.place.before().to(code.place.before()), &ty)),
        Some(_) if code.has_try => " -> §Option<()>".to_owned(),
        Some(_) => String::new(),
    };
    emit!(out, "#[inline]\nfn {}({}){returned} {{", ev.members.codes[id], commas(parameters));
    if ev.keeps_frames {
        emit!(out, "let §_frame = §Frame;");
    }
    splicer.bindings(out);
    let is_block = ev.sources.text(code.place).ends_with('}');
    let end =
        if site.is_none() || is_block && !code.mentions.iter().any(|it| it.place == code.place) {
            ""
        } else {
            ";"
        };
    let (open, close) = if code.needs_brackets { ("(", ")") } else { ("", "") };
    emit!(out, "{open}{}{close}{end}", splicer.text(code.place));
    if site.is_some() && code.has_try {
        emit!(out, "§Some(())");
    }
    emit!(out, "}}");
}

fn index_name(ev: &Evaluator<'_>, index: crate::source::Place) -> String {
    stand_in(index, super::super::names::escape(ev.sources.text(index)))
}

fn operand(ev: &Evaluator<'_>, operand: &Operand) -> String {
    let ty = ev.slot_type(operand.occurrence.slot);
    let ty = match operand.count {
        Count::One => Evaluator::passed_type(operand.passing, &ty),
        Count::Optional => format!("§Option<&{ty}>"),
        Count::Many => format!("::agc_runtime::Each<'_, {ty}>"),
    };
    format!("{}: {ty}", operand.name)
}
