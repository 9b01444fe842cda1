//! `test`, for one case.

use super::batch::Verdict;
use super::grammar::{Glue, Run, Session};
use super::input::{Input, Stored, Unreadable};
use super::label::Label;
use super::outlet::Outlet;
use super::program::Program;
use super::replace::{create, replace};
use super::request::Case;
use super::stop::Stop;
use super::tally::Tally;
use crate::Source;
use crate::render::{Format, Report};
use similar::TextDiff;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// After this, a difference is shown with more lines than it needs.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) fn judge(run: &Arc<Run>, glue: Glue, case: &Case, blesses: bool) -> Verdict {
    let (outlet, name) = (Outlet::held(run.request.format), case.path.display());
    outlet.count(Tally::INPUT);
    let sources = case.inputs.iter().map(|input| Ok(renamed(input.read()?, input, case)));
    let program = match sources.collect::<Result<_, Unreadable>>() {
        Ok(sources) => Program::new(sources),
        Err(reason) => {
            let stop = reason.report(&outlet);
            return Verdict::new(outlet, Err(stop));
        }
    };
    let session = Session::new(run, program, Outlet::held(Format::Plain), false);
    let (verdict, _) = Verdict::of(session, glue);
    let actual = verdict.outlet.into_text();
    // Neither a panic nor a wrong `--set` is something to expect.
    let outcome = match &verdict.panic {
        Some(_) => verdict.outcome,
        None if verdict.is_hopeless => {
            let report = Report::error(format!("cannot test `{name}`")).note(actual.trim_end());
            Err(outlet.stop(verdict.outcome.err().unwrap_or(Stop::Failure), report))
        }
        None => compare(case, &settled(&actual), blesses, &outlet, run.request.format),
    };
    let panic = verdict.panic.map(|(panic, _)| (panic, name.to_string()));
    Verdict { outlet, outcome, panic, is_hopeless: verdict.is_hopeless }
}

/// Messages name a file from the case's folder on, so they are the same wherever the test is run.
fn renamed(source: Source, input: &Input, case: &Case) -> Source {
    let Input::File(path) = input else { return source };
    let path = case.path.parent().and_then(|it| path.strip_prefix(it).ok()).unwrap_or(path);
    let parts: Vec<_> = path.iter().map(|it| it.to_string_lossy()).collect();
    Source::new(parts.join("/"), source.text())
}

/// Without what git and editors change in a file: the kind of line end, and those at the end.
fn settled(text: &str) -> String {
    let lines = text.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).lines();
    lines.flat_map(|line| [line.trim_end_matches('\r'), "\n"]).collect()
}

fn compare(
    case: &Case,
    actual: &str,
    blesses: bool,
    outlet: &Outlet,
    format: Format,
) -> Result<(), Stop> {
    let path = case.expected();
    let stored = path.exists().then(|| Input::File(path.clone()).read_stored());
    let stored = stored.transpose().map_err(|reason| reason.report(outlet))?;
    let expected = stored.as_ref().map(|it| settled(it.source.text()));
    if expected.as_deref() == Some(actual) {
        return Ok(());
    }
    if blesses {
        return bless(&path, stored, actual, outlet);
    }
    let (name, file) = (case.path.display().to_string(), path.display().to_string());
    let report = Report::error(match expected {
        Some(_) => format!("`{name}` does not give what `{file}` holds"),
        None => format!("`{name}` has no `{file}`"),
    });
    outlet.tell(report.help("if what it gives is right, run this again with `--bless`"));
    let expected = expected.unwrap_or_default();
    let lines = TextDiff::configure().timeout(PATIENCE).diff_lines(expected.as_str(), actual);
    let difference = lines.unified_diff().header(&file, &name).to_string();
    let label = if format == Format::Json { Label::Json(&name) } else { Label::None };
    outlet.print(|out| label.document(out, &difference)).and(Err(Stop::Failure))
}

fn bless(path: &Path, old: Option<Stored>, text: &str, outlet: &Outlet) -> Result<(), Stop> {
    let written = match old {
        Some(old) => replace(path, &old.bytes, &old.encoding.encode(text)),
        None => create(path, text.as_bytes()),
    };
    written.map(|()| outlet.count(Tally::CHANGED)).map_err(|cause| {
        let report = Report::error(format!("cannot write `{}`: {cause}", path.display()));
        outlet.stop(Stop::Failure, report)
    })
}
