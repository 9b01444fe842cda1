//! Which of an input's diagnostics a run shows.

use super::label::Label;
use super::tally::Tally;
use crate::render::Report;
use crate::{Diagnostic, Severity};

const MAX_SHOWN: usize = 100;

/// The first errors and, in the room that they leave, the first warnings, in their given order, and a
/// report that counts the rest. All `syntax_errors` stand among them by position: the parser has
/// limited their number.
pub(super) fn choose<'a>(
    syntax_errors: &'a [Diagnostic],
    diagnostics: &'a [Diagnostic],
    label: Label<'_>,
) -> (Vec<&'a Diagnostic>, Option<(Tally, Report<'static>)>) {
    let errors = diagnostics.iter().filter(|it| it.is_error()).count();
    let warnings = diagnostics.len() - errors;
    let mut error_room = errors.min(MAX_SHOWN);
    let mut warning_room = warnings.min(MAX_SHOWN - error_room);
    let (errors, warnings) = (errors - error_room, warnings - warning_room);
    let rest = count_rest(errors, warnings, label)
        .map(|it| (Tally { errors, warnings, ..Tally::default() }, it));
    let shown = diagnostics.iter().filter(|diagnostic| {
        let room = if diagnostic.is_error() { &mut error_room } else { &mut warning_room };
        room.checked_sub(1).map(|left| *room = left).is_some()
    });
    let mut all: Vec<_> = syntax_errors.iter().chain(shown).collect();
    if !syntax_errors.is_empty() {
        all.sort_by_key(|it| it.span.start);
    }
    (all, rest)
}

fn count_rest(errors: usize, warnings: usize, label: Label<'_>) -> Option<Report<'static>> {
    let counts = [(errors, Severity::Error), (warnings, Severity::Warning)];
    let counts = counts.iter().filter(|it| it.0 > 0);
    let severity = counts.clone().next()?.1;
    let phrases: Vec<_> = counts
        .map(|(count, noun)| format!("{count} more {noun}{}", if *count == 1 { "" } else { "s" }))
        .collect();
    let verb = if errors + warnings == 1 { "is" } else { "are" };
    Some(Report::new(
        severity,
        format!("{}{} {verb} not shown", phrases.join(" and "), label.in_file()),
    ))
}
