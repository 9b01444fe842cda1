//! Shows a panic of a grammar's program at its place in the grammar.
//!
//! The program knows only lines of the generated module. Generating is deterministic, so doing it
//! again gives the map from those to the grammar.

use crate::arguments::ReportPanic;
use crate::cache::Spaced;
use crate::console::Console;
use agc_runtime::render::Report;
use agc_runtime::run::Stop;
use std::collections::HashSet;

/// How many places are shown: the panic and its nearest callers.
const SHOWN: usize = 3;

pub fn main(arguments: &ReportPanic, console: Console) -> Result<(), Stop> {
    let compiler = arguments.start.apply(arguments.options.compiler().with_runner());
    let compiled = compiler.generate(&arguments.grammar).map_err(|_| Stop::Failure)?;
    let module = compiled.module().ok_or(Stop::Failure)?;
    let spaced = Spaced::of(module);
    let offsets = arguments.places.iter().filter_map(|place| offset(&spaced.text, place));
    let offsets = offsets.map(|at| spaced.original(at));

    let places =
        offsets.filter_map(|at| Some((module.origin(at..at + 1)?, module.caption(at..at + 1))));
    let mut places: Vec<_> = places.collect();
    let mut lines = HashSet::new();
    places
        .retain(|((source, at), _)| lines.insert((source.name(), source.position(at.start).line)));
    if places.is_empty() {
        return Err(Stop::Failure);
    }
    // The nearest equation is shown however many helpers lie between.
    let equation = places.iter().enumerate().find_map(|(index, it)| Some((index, it.1?)));
    let subject = equation.map_or("the grammar", |(_, caption)| caption);
    let ReportPanic { input, message, .. } = arguments;
    let on = if input.is_empty() { String::new() } else { format!(" on `{input}`") };
    let mut report = Report::error(format!("{subject} panicked{on}: {message}"));
    for (index, &((source, span), _)) in places.iter().enumerate() {
        if index < SHOWN || equation.is_some_and(|it| it.0 == index) {
            let message = if index == 0 { "panicked here" } else { "called from here" };
            report = report.label(source, span, message);
        }
    }
    let report = module.with_imports(report);
    report.help("to report a problem of the input, use `error!` or `fault!`").print(console.format);
    Ok(())
}

/// The byte offset of `LINE:COLUMN`.
fn offset(text: &str, place: &str) -> Option<usize> {
    let (line, column) = place.split_once(':')?;
    let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    let start: usize = text.split_inclusive('\n').take(index(line)?).map(str::len).sum();
    Some(start + text[start..].char_indices().nth(index(column)?)?.0)
}
