//! `agc explain` and `agc graph`. They show what they can of a grammar with errors, and then fail.

use crate::arguments::{Explain, Graph, GraphFormat};
use crate::console::Console;
use crate::output::{self, Output};
use agc_compiler::Compiled;
use agc_runtime::run::Stop;

pub fn explain(arguments: &Explain, console: Console) -> Result<(), Stop> {
    let compiled = console.compile(&arguments.options.compiler(), &arguments.grammar)?;
    let text = compiled.subject().ok_or(Stop::Failure)?.explain(arguments.name.as_deref());
    output::print(&text.map_err(|report| Stop::Misuse.because(*report, console.format))?, console)?;
    verdict(&compiled)
}

pub fn graph(arguments: &Graph, console: Console) -> Result<(), Stop> {
    let Graph { grammar, production, output, format, options } = arguments;
    let compiled = console.compile(&options.compiler(), grammar)?;
    let subject = compiled.subject().ok_or(Stop::Failure)?;
    let extension = output.as_ref().and_then(|path| path.extension());
    let is_dot = extension.is_some_and(|it| it == "dot" || it == "gv");
    let (picture, extension) = match (format, is_dot) {
        (Some(GraphFormat::Dot), _) | (None, true) => (subject.dot(production.as_deref()), "dot"),
        _ => (subject.svg(production.as_deref()), "svg"),
    };
    let picture = picture.map_err(|report| Stop::Misuse.because(*report, console.format))?;
    Output::choose(output.as_deref(), grammar, extension, console)?.write(&picture)?;
    verdict(&compiled)
}

fn verdict(compiled: &Compiled) -> Result<(), Stop> {
    compiled.module().map(drop).ok_or(Stop::Failure)
}
