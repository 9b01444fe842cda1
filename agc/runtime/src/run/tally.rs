//! The count of files and problems that ends a run.

use super::request::{Action, Request};
use crate::Severity;
use crate::render::Format;
use std::io::{self, Write};
use std::ops::Add;

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Files, or the cases of a test.
    pub inputs: usize,
    /// The files that were written, or that would be.
    pub changed: usize,
    pub errors: usize,
    pub warnings: usize,
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            inputs: self.inputs + other.inputs,
            changed: self.changed + other.changed,
            errors: self.errors + other.errors,
            warnings: self.warnings + other.warnings,
        }
    }
}

impl Tally {
    pub const INPUT: Self = Self { inputs: 1, changed: 0, errors: 0, warnings: 0 };
    pub const CHANGED: Self = Self { inputs: 0, changed: 1, errors: 0, warnings: 0 };

    pub fn of(severity: Severity) -> Self {
        match severity {
            Severity::Error => Self { errors: 1, ..Self::default() },
            Severity::Warning => Self { warnings: 1, ..Self::default() },
        }
    }

    /// Writes it to standard error, if the request asks for that.
    pub fn show(self, request: &Request) {
        if request.is_counted && request.format != Format::Json && self.inputs > 0 {
            // If standard error is closed, there is nowhere left to say so.
            let _ = io::stderr().write_all(self.line(&request.action).as_bytes());
        }
    }

    fn line(self, action: &Action) -> String {
        let Self { inputs, changed, errors, warnings } = self;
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
