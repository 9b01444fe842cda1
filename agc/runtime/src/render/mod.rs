//! Lays out messages about one or more texts, for people or for programs.
//!
//! [`Source::render`] covers the common case. A [`Report`] adds colour and JSON.

pub(crate) mod json;
mod snippets;

use crate::{Diagnostic, Severity, Source, Span};
use std::io::{self, IsTerminal, Write};

/// How a [`Report`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Like rustc's messages.
    Plain,
    /// The same with terminal colours.
    Colored,
    /// One JSON object on one line.
    Json,
}

impl Format {
    /// [`Format::Colored`] if standard error is a terminal and `NO_COLOR` is not set, else
    /// [`Format::Plain`].
    pub fn for_stderr() -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        if io::stderr().is_terminal() && !refused { Self::Colored } else { Self::Plain }
    }
}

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
        let report =
            Self::new(diagnostic.severity, &diagnostic.message).label(source, diagnostic.span, "");
        diagnostic.notes.iter().fold(report, |report, note| match note.span {
            Some(span) => report.label(source, span, &note.message),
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

    /// The text of the report, which ends in a line end.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Plain => snippets::render(self, false),
            Format::Colored => snippets::render(self, true),
            Format::Json => json::render(self),
        }
    }

    /// Writes the report to standard error. For people, an empty line follows one that quotes text.
    pub fn print(&self, format: Format) {
        let mut text = self.render(format);
        if format != Format::Json && !self.labels.is_empty() {
            text.push('\n');
        }
        // If standard error is closed, there is nowhere left to say so.
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

impl Label<'_> {
    /// The span, moved onto characters that exist. The end of a text lies on its last line.
    fn shown_span(&self) -> Span {
        let text = self.source.text();
        let last = text.strip_suffix('\n').map_or(text, |it| it.strip_suffix('\r').unwrap_or(it));
        let settle = |offset: u32| self.source.boundary(last.len().min(offset as usize)) as u32;
        Span::new(settle(self.span.start), settle(self.span.end.max(self.span.start)))
    }
}
