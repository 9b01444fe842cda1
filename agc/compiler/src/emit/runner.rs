//! The glue between a module and the runtime's `run`: a description of the inputs and results,
//! and the calls that need their types.

use super::context::Context;
use super::names::escape;
use super::writer::{Writer, commas, emit, string};
use crate::model::{Attribute, Direction, Parameter, Rewrite, Role, RustType, Spelling};

pub fn emit(out: &mut Writer, cx: &Context<'_>, is_traced: bool) {
    let attributes = |direction| {
        let slots = cx.semantics.slots_of(cx.syntax.start, direction);
        slots.map(|slot| cx.semantics.attribute(slot))
    };
    let inputs: Vec<_> = attributes(Direction::Inherited).collect();
    let results = attributes(Direction::Synthesized);
    let results: Vec<_> = results.filter(|it| is_result(it) && can_set(parameters(it))).collect();

    out.gap();
    emit!(out, "use ::agc_runtime::run as §run;\n");
    emit!(out, "/// What `agc run` can ask of this grammar.");
    emit!(out, "pub static AGC_RUNNER: §run::Grammar = §run::Grammar {{");
    emit!(out, "inputs: &[{}],", commas(inputs.iter().map(|it| setting(cx, &it.name, &it.ty))));
    emit!(out, "results: &[");
    results.iter().for_each(|it| output(out, cx, &it.name, parameters(it)));
    emit!(out, "],\nrewrites: &[");
    for rewrite in offered_rewrites(cx) {
        output(out, cx, &rewrite.name, &rewrite.parameters);
    }
    let printers = commas(cx.semantics.printers.values().map(|it| string(&it.name)));
    emit!(
        out,
        "],\nprinters: &[{printers}],\nhas_conditions: {},",
        cx.semantics.conditions.is_some()
    );
    if cx.syntax.has_parser() {
        emit!(out, "run: §Some(§run_input),\n}};");
        functions(out, cx, &inputs);
        if is_traced { explore(out, cx, &results) } else { show(out, cx, &results) }
    } else {
        emit!(out, "run: §None,\n}};");
    }
}

fn output<'a>(
    out: &mut Writer,
    cx: &Context<'_>,
    name: &str,
    parameters: impl IntoIterator<Item = &'a Parameter>,
) {
    let parameters = commas(parameters.into_iter().map(|it| setting(cx, &it.name, &it.ty)));
    emit!(out, "§run::Output {{ name: {}, parameters: &[{parameters}] }},", string(name));
}

/// An expression for the value of `--set`.
fn value(cx: &Context<'_>, setting: &str, ty: &RustType) -> String {
    format!("§session.setting(&{setting}, §run::settings::converter!({}))?", cx.ty(ty))
}

/// The arguments of a result or a rewrite, each after a comma.
fn arguments<'a>(
    cx: &Context<'_>,
    output: &str,
    parameters: impl IntoIterator<Item = &'a Parameter>,
) -> String {
    let each = parameters.into_iter().enumerate();
    each.flat_map(|(index, it)| {
        [", ".to_owned(), value(cx, &format!("{output}.parameters[{index}]"), &it.ty)]
    })
    .collect()
}

fn rewrites(out: &mut Writer, cx: &Context<'_>, attrs: &str) {
    emit!(
        out,
        "
        #[allow(unused_variables)]
        fn §run_rewrite<'t>(§session: &§run::Session, §tree: &'t §Tree, §index: ::core::primitive::usize) -> §Result<§Tree, §run::Stop> {{
        {attrs}
        match §index {{"
    );
    for (index, rewrite) in offered_rewrites(cx).enumerate() {
        let arguments =
            arguments(cx, &format!("AGC_RUNNER.rewrites[{index}]"), &rewrite.parameters);
        let names: String =
            (0..rewrite.parameters.len()).map(|it| format!(", §all.{}", it + 1)).collect();
        emit!(
            out,
            "{index} => {{
            let §all = ((){arguments},);
            §session.rewritten(§attrs.rewrite(|§root| §attrs.{}(§root{names})))
            }}",
            escape(&rewrite.name)
        );
    }
    emit!(out, "_ => §Err(§run::Stop::Misuse),\n}}\n}}");
}

/// All functions but the rest of the last, which has made the attributes.
fn functions(out: &mut Writer, cx: &Context<'_>, inputs: &[&Attribute]) {
    let inputs = inputs.iter().enumerate();
    let inputs =
        inputs.map(|(index, it)| value(cx, &format!("AGC_RUNNER.inputs[{index}]"), &it.ty));
    let attrs =
        format!("let §attrs = §tree.attrs({}).with_limits(§session.limits());", commas(inputs));
    let rewriting = if offered_rewrites(cx).next().is_some() {
        rewrites(out, cx, &attrs);
        "let §tree = §session.rewrites().try_fold(§tree, |§tree, §index| §run_rewrite(§session, &§tree, §index))?;\n"
    } else {
        ""
    };
    emit!(
        out,
        "
        impl §run::settings::FromSetting<()> for §Tree {{
        fn from_setting(§text: &::core::primitive::str) -> §Result<Self, §run::settings::Refusal> {{
        §parse(§text).map_err(|§error| §run::settings::Refusal::Syntax(§error.diagnostics().to_vec()))
        }}
        }}

        fn §run_input(§session: &§run::Session) -> §Result<(), §run::Stop> {{
        let §tree = §session.parsed(§parse(§session.text()))?;
        {rewriting}§session.show_tree(&§tree.store)?;
        if §session.evaluates() {{ §run_results(§session, &§tree) }} else {{ §Ok(()) }}
        }}

        fn §run_results<'t>(§session: &§run::Session, §tree: &'t §Tree) -> §Result<(), §run::Stop> {{
        {attrs}"
    );
}

/// The statement that binds `value` to a reference to a result.
fn compute(cx: &Context<'_>, output: &str, result: &Attribute) -> String {
    let arguments = arguments(cx, output, parameters(result));
    let borrow = if result.parameters.is_some() { "&" } else { "" };
    format!("let §value = {borrow}§attrs.{}(§tree.root(){arguments});", escape(&result.name))
}

fn explore(out: &mut Writer, cx: &Context<'_>, results: &[&Attribute]) {
    emit!(out, "§attrs.§explore(§session, &|§index| §Ok(match §index {{");
    for (index, result) in results.iter().enumerate() {
        let output = format!("AGC_RUNNER.results[{index}]");
        emit!(
            out,
            "{index} if §session.wants(&{output}) => {{
            {}
            §run::show::value_of!(§value).err().cloned()
            }}",
            compute(cx, &output, result)
        );
    }
    emit!(out, "_ => §None,\n}}))\n}}");
}

fn show(out: &mut Writer, cx: &Context<'_>, results: &[&Attribute]) {
    if cx.semantics.conditions.is_some() {
        emit!(out, "§session.report(§attrs.diagnostics(§tree.root()))?;");
    }
    for (index, result) in results.iter().enumerate() {
        let output = format!("AGC_RUNNER.results[{index}]");
        emit!(
            out,
            "if §session.wants(&{output}) {{
            {}
            §session.show(&{output}, §run::show::text_of!(§value, §attrs.engine.forest()))?;
            }}",
            compute(cx, &output, result)
        );
    }
    for name in cx.semantics.printers.values().map(|it| &it.name) {
        emit!(
            out,
            "§session.show_printer({}, || §attrs.print_{name}(§tree.root()))?;",
            string(name)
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

fn offered_rewrites<'a>(cx: &Context<'a>) -> impl Iterator<Item = &'a Rewrite> {
    cx.semantics.rewrites.values().filter(|it| can_set(&it.parameters))
}

/// An `impl Trait` names no type that a text could be converted to.
fn can_set<'a>(parameters: impl IntoIterator<Item = &'a Parameter>) -> bool {
    let is_gap = |it: char| !it.is_alphanumeric() && it != '_';
    parameters.into_iter().all(|it| it.ty.key.split(is_gap).all(|word| word != "impl"))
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
