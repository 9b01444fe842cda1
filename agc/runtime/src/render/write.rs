//! Writes a report in any format.

use super::format::Format;
use super::report::Report;
use super::{json, snippets};
use crate::{Diagnostic, Files, Source};
use std::io::{self, Write};

impl Report<'_> {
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
        // If standard error is closed, there is nowhere left to say so.
        let _ = io::stderr().write_all(self.printed(format).as_bytes());
    }

    /// What [`Report::print`] writes.
    pub(crate) fn printed(&self, format: Format) -> String {
        let mut text = self.render(format);
        if format != Format::Json && !self.labels.is_empty() {
            text.push('\n');
        }
        text
    }
}

impl Source {
    /// The diagnostic with the lines that it is about, laid out like rustc's, without colour.
    /// [`Report`] has other formats.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        Report::of(diagnostic, self).render(Format::Plain)
    }
}

impl Files {
    /// Like [`Source::render`], with the lines of each file that the diagnostic is about.
    /// [`Report::in_files`] has other formats.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        Report::in_files(diagnostic, self).render(Format::Plain)
    }
}
