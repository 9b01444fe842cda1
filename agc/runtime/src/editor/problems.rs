//! Syntax errors and broken conditions.

use super::place::Place;
use super::program::{Failure, Program};
use crate::{Diagnostic, Severity, Span};

/// A diagnostic, with the files of its places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub place: Place,
    pub severity: Severity,
    pub message: String,
    pub code: Option<String>,
    pub notes: Vec<(Option<Place>, String)>,
}

impl Problem {
    fn of(diagnostic: Diagnostic, place: impl Fn(Span) -> Place) -> Self {
        let code = diagnostic.code().map(str::to_owned);
        let Diagnostic { severity, message, span, notes, .. } = diagnostic;
        let notes = notes.into_iter().map(|it| (it.span.map(&place), it.message)).collect();
        Self { place: place(span), severity, message, code, notes }
    }
}

impl Program {
    /// Those of all files, in the order of their places. Only the conditions are evaluated for it.
    pub fn diagnostics(&self) -> Vec<Problem> {
        let mut all = Vec::new();
        for (file, parsed) in self.files().iter().enumerate() {
            let errors = parsed.errors().iter().cloned();
            all.extend(errors.map(|it| Problem::of(it, |span| Place { file, span })));
        }
        all.extend(self.conditions().into_iter().map(|it| Problem::of(it, |it| self.place(it))));
        all.sort_by_key(|it| (it.place.file, it.place.span.start));
        all
    }

    fn conditions(&self) -> Vec<Diagnostic> {
        if !self.language.grammar().has_conditions || self.order().len() == 0 {
            return Vec::new();
        }
        let unchecked = |cause| format!("no conditions were checked, since {cause}");
        self.evaluate(|it| it.conditions()).unwrap_or_else(|failure| {
            vec![match failure {
                Failure::Unready(cause) => Diagnostic::warning(Span::default(), unchecked(cause)),
                Failure::Panic(cause) => Diagnostic::error(Span::default(), unchecked(cause)),
                Failure::Halt(report) => report,
            }]
        })
    }
}
