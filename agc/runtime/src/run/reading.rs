//! How a program gets its tree, and what may be done with one that is damaged or lacks a file.

use super::grammar::Session;
use super::needs::checks_damaged;
use super::panics::quietly;
use super::stop::Stop;
use crate::render::Report;
use crate::tree::{Language, Store};
use crate::{Diagnostic, Files, FilesError, ParseError, Recovered, Source};

/// What a failed parse gives.
pub trait SyntaxErrors {
    /// The errors, and the files that they lie in if there can be several.
    fn parts(&self) -> (&[Diagnostic], Option<&Files>);
}

impl SyntaxErrors for ParseError {
    fn parts(&self) -> (&[Diagnostic], Option<&Files>) {
        (self.diagnostics(), None)
    }
}

impl SyntaxErrors for FilesError {
    fn parts(&self) -> (&[Diagnostic], Option<&Files>) {
        (self.diagnostics(), Some(self.files()))
    }
}

impl Session {
    /// The input of a grammar without a `file` statement.
    pub fn text(&self) -> &str {
        self.program.sources[0].text()
    }

    /// The input of a grammar with one.
    pub fn sources(&self) -> &[Source] {
        &self.program.sources
    }

    /// Takes the outcome of parsing.
    pub fn parsed<T>(&self, tree: Result<T, impl SyntaxErrors>) -> Result<T, Stop> {
        tree.map_err(|failure| {
            let (errors, files) = failure.parts();
            files.inspect(|&files| _ = self.program.files.set(files.clone()));
            // The parser has limited their number, and says so itself.
            errors.iter().for_each(|it| self.outlet.tell(self.program.report(it)));
            Stop::Failure
        })
    }

    /// The same, with a damaged tree in place of none if the next thing that the glue does with it is
    /// [`Session::check`] or [`Session::explore`].
    pub fn parsed_or<T>(
        &self,
        tree: Result<T, impl SyntaxErrors>,
        recover: impl FnOnce() -> Recovered<T>,
    ) -> Result<T, Stop> {
        if tree.is_err()
            && checks_damaged(self.run.grammar, self.request())
            && let Ok(Recovered { tree, errors, .. }) = quietly(recover)
        {
            self.syntax_errors.get_or_init(|| errors);
            return Ok(tree);
        }
        self.parsed(tree)
    }

    /// Takes the tree of a program of files.
    pub fn joined<L: Language>(&self, store: &Store<L>) -> Result<(), Stop> {
        self.program.files.get_or_init(|| store.files().clone());
        self.program
            .gap
            .filter(|_| !checks_damaged(self.run.grammar, self.request()))
            .map_or(Ok(()), Err)
    }

    /// Whether the tree is all of the input, as it was written.
    pub(super) fn is_whole(&self) -> bool {
        self.syntax_errors.get().is_none() && self.program.gap.is_none()
    }

    /// Reports the broken conditions, and stops unless the tree is fit to be run.
    pub fn check<'a>(&self, conditions: impl FnOnce() -> &'a Vec<Diagnostic>) -> Result<(), Stop> {
        if self.is_whole() {
            return self.report(conditions());
        }
        let found = quietly(|| crate::catch(conditions).map_or_else(|halt| vec![halt], Vec::clone));
        let _ = self.report(found.as_deref().unwrap_or_default());
        if let Err(panic) = found {
            let message =
                format!("no conditions{} were checked, since {panic}", self.label().in_file());
            self.outlet.tell(Report::error(message));
        }
        Err(Stop::Failure)
    }
}
