//! The texts of one program, and the places in them.

use super::input::Input;
use super::outlet::Outlet;
use super::parallel::in_order;
use super::stop::Stop;
use super::tally::Tally;
use crate::render::Report;
use crate::{Diagnostic, Files, Source, Span};
use std::cell::OnceCell;
use std::ops::ControlFlow;

/// One text or, if the grammar has a `file` statement, any number.
pub(super) struct Program {
    /// At least one.
    pub sources: Vec<Source>,
    /// Where parsing has put the sources, if the grammar has a `file` statement.
    pub files: OnceCell<Files>,
    /// The worst that kept one of its files from being read, which has been reported.
    pub gap: Option<Stop>,
}

impl Program {
    pub fn new(sources: Vec<Source>) -> Self {
        Self { sources, files: OnceCell::new(), gap: None }
    }

    /// Reports each input that gives no text, and fails if none does.
    pub fn read(inputs: &[Input], outlet: &Outlet) -> Result<Self, Stop> {
        let mut texts = Vec::new();
        let take = |text| {
            texts.push(text);
            ControlFlow::Continue(())
        };
        if inputs.len() == 1 || in_order(inputs, Input::read, take).is_err() {
            texts.extend(inputs.iter().map(Input::read));
        }
        let (mut sources, mut gap) = (Vec::new(), None);
        for text in texts {
            match text {
                Ok(source) => sources.push(source),
                Err(reason) => gap = gap.max(Some(reason.report(outlet))),
            }
        }
        outlet.count(Tally { inputs: sources.len(), ..Tally::default() });
        if sources.is_empty() {
            return Err(gap.unwrap_or(Stop::Misuse));
        }
        Ok(Self { gap, ..Self::new(sources) })
    }

    /// The name of its only file, or else their number.
    pub fn name(&self) -> String {
        match &self.sources[..] {
            [only] => only.name().to_owned(),
            all => format!("{} files", all.len()),
        }
    }

    /// The file in which `span` starts, and the span in that.
    pub fn locate(&self, span: Span) -> (&Source, Span) {
        match self.files.get().map(|files| files.locate(span)) {
            Some(place) => (place.source, place.span),
            None => (&self.sources[0], span),
        }
    }

    pub fn report(&self, diagnostic: &Diagnostic) -> Report<'_> {
        match self.files.get() {
            Some(files) => Report::in_files(diagnostic, files),
            None => Report::of(diagnostic, &self.sources[0]),
        }
    }
}
