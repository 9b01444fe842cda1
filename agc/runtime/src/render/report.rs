//! What a message says, and about which places.

use crate::{Diagnostic, Files, Severity, Source, Span};

/// A message together with the texts that it is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report<'a> {
    /// Whether it is an error.
    pub severity: Severity,
    /// A code to look it up by, such as rustc's `E0308`.
    pub code: Option<String>,
    /// What is wrong.
    pub message: String,
    /// The first label is the place of the problem, and the others explain it. A message about
    /// no particular place has none.
    pub labels: Vec<Label<'a>>,
    /// The remarks below the quoted lines.
    pub footers: Vec<Footer>,
}

/// A place, and what to say there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label<'a> {
    /// The text that `span` lies in.
    pub source: &'a Source,
    /// The place.
    pub span: Span,
    /// What to say, which may be nothing.
    pub message: String,
}

/// A remark below the quoted lines.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Footer {
    /// A fact.
    Note(String),
    /// What to do.
    Help(String),
}

impl<'a> Report<'a> {
    /// A message with no place yet.
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity, code: None, message, labels: Vec::new(), footers: Vec::new() }
    }

    /// An error with no place yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    /// A diagnostic about `source`.
    pub fn of(diagnostic: &Diagnostic, source: &'a Source) -> Self {
        Self::placed(diagnostic, |span| Some((source, span)))
    }

    /// A diagnostic about a program of many files. It and each of its notes show their own file.
    pub fn in_files(diagnostic: &Diagnostic, files: &'a Files) -> Self {
        let has_places = files.iter().len() > 0;
        Self::placed(diagnostic, |span| {
            has_places.then(|| files.locate(span)).map(|it| (it.source, it.span))
        })
    }

    fn placed(
        diagnostic: &Diagnostic,
        locate: impl Fn(Span) -> Option<(&'a Source, Span)>,
    ) -> Self {
        let mut report = Self::new(diagnostic.severity, &diagnostic.message);
        report.code = diagnostic.code().map(str::to_owned);
        if let Some((source, span)) = locate(diagnostic.span) {
            report = report.label(source, span, "");
        }
        diagnostic.notes.iter().fold(report, |report, note| match note.span.and_then(&locate) {
            Some((source, span)) => report.label(source, span, &note.message),
            None => report.note(&note.message),
        })
    }

    /// Adds a place.
    #[must_use]
    pub fn label(mut self, source: &'a Source, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { source, span, message: message.into() });
        self
    }

    /// Adds a fact.
    #[must_use]
    pub fn note(mut self, message: impl Into<String>) -> Self {
        self.footers.push(Footer::Note(message.into()));
        self
    }

    /// Adds what to do.
    #[must_use]
    pub fn help(mut self, message: impl Into<String>) -> Self {
        self.footers.push(Footer::Help(message.into()));
        self
    }
}

impl Label<'_> {
    /// The span, moved onto characters that exist. The end of a text lies on its last line.
    pub(super) fn shown_span(&self) -> Span {
        let text = self.source.text();
        let last = text.strip_suffix('\n').map_or(text, |it| it.strip_suffix('\r').unwrap_or(it));
        let settle = |offset: u32| self.source.boundary(last.len().min(offset as usize)) as u32;
        Span::new(settle(self.span.start), settle(self.span.end.max(self.span.start)))
    }
}
