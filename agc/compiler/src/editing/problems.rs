//! Messages, apart from the compilation that gave them.

use super::answers::Location;
use super::texts::identity;
use crate::syntax::standard;
use agc_runtime::Severity;
use agc_runtime::render::{Footer, Report};
use std::path::Path;

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Which of the two.
    pub severity: Severity,
    /// That of rustc, if it has one.
    pub code: Option<String>,
    /// What is wrong, and then the notes, each on lines of its own.
    pub message: String,
    /// Where.
    pub location: Location,
    /// The other places that explain it.
    pub related: Vec<(Location, String)>,
}

impl Problem {
    /// A report that points at no file of the user's stands at the start of `root`.
    pub fn of(report: &Report<'_>, root: &Path) -> Self {
        let is_file = |name: &str| !name.starts_with(standard::PREFIX) && !name.starts_with('<');
        let mut labels = report.labels.iter().filter(|it| is_file(it.source.name())).map(|it| {
            let path = identity(Path::new(it.source.name()));
            (Location { path, range: it.span.range() }, it.message.clone())
        });
        let start = || (Location { path: root.to_owned(), range: 0..0 }, String::new());
        let (location, label) = labels.next().unwrap_or_else(start);
        let notes = report.footers.iter().map(|footer| match footer {
            Footer::Note(text) => format!("note: {text}"),
            Footer::Help(text) => format!("help: {text}"),
        });
        let lines = [report.message.clone(), label].into_iter().filter(|it| !it.is_empty());
        Self {
            severity: report.severity,
            code: report.code.clone(),
            message: lines.chain(notes).collect::<Vec<_>>().join("\n"),
            location,
            related: labels.collect(),
        }
    }
}
