//! The glue between a module and the runtime's `run`: a description of the inputs and results,
//! and the calls that need their types.

use super::context::Context;
use super::names::escape;
use super::writer::{Writer, commas, emit, string};
use crate::model::{Attribute, Direction, Parameter, Role, RustType, Spelling};

pub fn emit(out: &mut Writer, cx: &Context<'_>) {
    let attributes = |direction| {
        let slots = cx.semantics.slots_of(cx.syntax.start, direction);
        slots.map(|slot| cx.semantics.attribute(slot))
    };
    let inputs: Vec<_> = attributes(Direction::Inherited).collect();
    let results: Vec<_> = attributes(Direction::Synthesized).filter(|it| is_result(it)).collect();

    out.gap();
    emit!(out, "use ::agc_runtime::run as §run;\n");
    emit!(out, "/// What `agc run` can ask of this grammar.");
    emit!(out, "pub static AGC_RUNNER: §run::Grammar = §run::Grammar {{");
    emit!(out, "inputs: &[{}],", commas(inputs.iter().map(|it| setting(cx, &it.name, &it.ty))));
    emit!(out, "results: &[");
    for result in &results {
        let parameters = commas(parameters(result).map(|it| setting(cx, &it.name, &it.ty)));
        emit!(
            out,
            "§run::Output {{ name: {}, parameters: &[{parameters}] }},",
            string(&result.name)
        );
    }
    emit!(out, "],\nprinters: &[],\nhas_conditions: {},", cx.semantics.conditions.is_some());
    if cx.syntax.has_parser() {
        emit!(out, "run: §Some(§run_input),\n}};");
        functions(out, cx, &inputs, &results);
    } else {
        emit!(out, "run: §None,\n}};");
    }
}

fn functions(out: &mut Writer, cx: &Context<'_>, inputs: &[&Attribute], results: &[&Attribute]) {
    let value = |setting: String, ty: &RustType| {
        format!("§session.setting(&{setting}, §run::settings::converter!({}))?", cx.ty(ty))
    };
    let inputs = inputs.iter().enumerate();
    let inputs = inputs.map(|(index, it)| value(format!("AGC_RUNNER.inputs[{index}]"), &it.ty));
    emit!(
        out,
        "
        fn §run_input(§session: &§run::Session) -> §Result<(), §run::Stop> {{
        let §tree = §session.parsed(§parse(§session.text()))?;
        §session.show_tree(&§tree.store)?;
        if §session.evaluates() {{ §run_results(§session, &§tree) }} else {{ §Ok(()) }}
        }}

        fn §run_results<'t>(§session: &§run::Session, §tree: &'t §Tree) -> §Result<(), §run::Stop> {{
        let §attrs = §tree.attrs({}).with_limits(§session.limits());",
        commas(inputs)
    );
    if cx.semantics.conditions.is_some() {
        emit!(out, "§session.report(§attrs.diagnostics(§tree.root()))?;");
    }
    for (index, result) in results.iter().enumerate() {
        let output = format!("AGC_RUNNER.results[{index}]");
        let arguments = parameters(result)
            .enumerate()
            .map(|(index, it)| value(format!("{output}.parameters[{index}]"), &it.ty));
        let arguments = commas(["§tree.root()".to_owned()].into_iter().chain(arguments));
        let borrow = if result.parameters.is_some() { "&" } else { "" };
        emit!(
            out,
            "if §session.wants(&{output}) {{
            let §value = {borrow}§attrs.{}({arguments});
            §session.show(&{output}, §run::show::text_of!(§value))?;
            }}",
            escape(&result.name)
        );
    }
    emit!(out, "§Ok(())\n}}");
}

fn is_result(attribute: &Attribute) -> bool {
    matches!(
        attribute.role,
        Role::Plain | Role::Fold { .. } | Role::Chain { .. } | Role::Collection { .. }
    )
}

fn parameters(attribute: &Attribute) -> impl Iterator<Item = &Parameter> {
    attribute.parameters.iter().flatten()
}

fn setting(cx: &Context<'_>, name: &str, ty: &RustType) -> String {
    let written = match ty.spelling {
        Spelling::Written(place) => cx.sources.text(place),
        _ => &ty.key,
    };
    format!("§run::Setting {{ name: {}, ty: {} }}", string(name), string(written))
}
