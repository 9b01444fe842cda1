//! Shows a panic of a grammar's program at its place in the grammar.
//!
//! The program knows only lines of the generated module. Generating is deterministic, so doing it
//! again gives the map from those to the grammar.

use crate::arguments::ReportPanic;
use crate::console::Console;
use agc_runtime::render::Report;
use agc_runtime::run::Stop;

/// How many places are shown: the panic and its nearest callers.
const SHOWN: usize = 3;

pub fn main(arguments: &ReportPanic, console: Console) -> Result<(), Stop> {
    let compiler = arguments.options.compiler().with_runner();
    let compiled = compiler.generate(&arguments.grammar).map_err(|_| Stop::Failure)?;
    let module = compiled.module().ok_or(Stop::Failure)?;
    let offsets = arguments.places.iter().filter_map(|place| offset(module.rust(), place));

    let mut report = Report::error(format!("the grammar panicked: {}", arguments.message));
    let mut lines = Vec::new();
    for (source, span) in offsets.filter_map(|offset| module.origin(offset..offset + 1)) {
        let line = (source.name(), source.position(span.start).line);
        if lines.len() < SHOWN && !lines.contains(&line) {
            let message = if lines.is_empty() { "panicked here" } else { "called from here" };
            report = report.label(source, span, message);
            lines.push(line);
        }
    }
    if lines.is_empty() {
        return Err(Stop::Failure);
    }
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
