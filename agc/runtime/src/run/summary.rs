//! The line that ends a run of many files.

use super::request::{Action, Request};
use super::tally::Tally;
use crate::render::Format;
use std::io::{self, Write};

/// Writes the tally to standard error, if the request asks for that.
pub(super) fn show(tally: Tally, request: &Request) {
    if request.is_counted && request.format != Format::Json && tally.inputs > 0 {
        // If standard error is closed, there is nowhere left to say so.
        let _ = io::stderr().write_all(line(tally, &request.action).as_bytes());
    }
}

fn line(tally: Tally, action: &Action) -> String {
    let Tally { inputs, changed, errors, warnings } = tally;
    let files = counted(inputs, "file");
    let problems = problems(errors, warnings);
    match action {
        // A case that fails gives one error.
        Action::Test { blesses, .. } => {
            let (tests, passed) =
                (counted(inputs, "test"), inputs.saturating_sub(changed + errors));
            let blessed = if *blesses { format!(", {changed} blessed") } else { String::new() };
            format!("Ran {tests}: {passed} passed{blessed}, {errors} failed\n")
        }
        Action::Reformat { only_checks: true } => {
            format!("Checked {files}: {changed} would change, {problems}\n")
        }
        Action::Reformat { .. } => {
            format!("Formatted {files}: {changed} changed, {problems}\n")
        }
        Action::Check => format!("Checked {files}: {problems}\n"),
        _ => format!("Ran {files}: {problems}\n"),
    }
}

fn problems(errors: usize, warnings: usize) -> String {
    match (errors, warnings) {
        (0, 0) => "no problems".into(),
        (_, 0) => counted(errors, "error"),
        (0, _) => counted(warnings, "warning"),
        _ => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
