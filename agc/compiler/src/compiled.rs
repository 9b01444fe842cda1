//! The outcome of compiling a grammar, as callers outside this crate see it.

use crate::captions::captions;
use crate::emit::Output;
use crate::files::{self, FileError};
use crate::ids::Table;
use crate::lower;
use crate::mistake::{Footer, Mistake, Severity};
use crate::model::Grammar;
use crate::pipeline::Compilation;
use crate::source::{FileId, Place, SourceFile};
use crate::syntax::modules;
use agc_runtime::render::Report;
use agc_runtime::{Source, Span};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// What agc found in a grammar and, if that holds no error, the module that it generated.
pub struct Compiled {
    sources: Table<FileId, Source>,
    pub(crate) compilation: Compilation,
    /// The grammar, then its imports and templates.
    files: Vec<PathBuf>,
    captions: OnceLock<Vec<(Place, String)>>,
}

impl Compiled {
    pub(crate) fn new(compilation: Compilation, files: Vec<PathBuf>) -> Self {
        let sources = compilation
            .sources
            .files
            .map(|_, file| Source::new(file.path.display().to_string(), &file.text));
        Self { sources, compilation, files, captions: OnceLock::new() }
    }

    /// The errors and warnings, in the order of their places.
    pub fn reports(&self) -> impl Iterator<Item = Report<'_>> {
        self.compilation.mistakes.iter().map(|mistake| self.report(mistake))
    }

    /// Why no input can have the sort that was asked for as the start. There is no module then.
    #[doc(hidden)]
    pub fn refusal(&self) -> Option<Report<'_>> {
        self.compilation.refusal.as_ref().map(|mistake| self.report(mistake))
    }

    /// The generated module, unless the grammar has errors.
    pub fn module(&self) -> Option<Module<'_>> {
        self.compilation.output.as_ref().map(|output| Module { compiled: self, output })
    }

    /// Every file that was read, or that an import asked for in vain. The grammar comes first.
    /// The standard files, whose paths start with `agc:`, are not among them.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The text of each of [`Compiled::files`] that was read.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        let files = &self.compilation.sources.files;
        let is_read = |it: &SourceFile| it.standard_import.is_none() && it.original.is_none();
        self.sources.iter().filter(move |&(id, _)| is_read(&files[id])).map(|(_, source)| source)
    }

    pub(crate) fn report(&self, mistake: &Mistake) -> Report<'_> {
        let severity = match mistake.severity {
            Severity::Error => agc_runtime::Severity::Error,
            Severity::Warning => agc_runtime::Severity::Warning,
        };
        let report = Report::new(severity, &mistake.message);
        let report = mistake.labels.iter().fold(report, |report, label| {
            let (source, span) = self.locate(label.place);
            report.label(source, span, &label.text)
        });
        mistake.footers.iter().fold(report, |report, footer| match footer {
            Footer::Note(text) => report.note(text),
            Footer::Help(text) => report.help(text),
        })
    }

    fn locate(&self, place: Place) -> (&Source, Span) {
        (&self.sources[place.file], Span::new(place.start, place.end))
    }
}

/// The Rust module of a grammar.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub(crate) compiled: &'a Compiled,
    pub(crate) output: &'a Output,
}

impl<'a> Module<'a> {
    /// The grammar's file name without `.ag`, and with `_` for what a Rust name cannot hold. One that
    /// Rust would still refuse, such as `6502`, gets a `_` in front.
    pub fn name(self) -> String {
        let stem = self.compiled.files[0].file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.replace(|it: char| !it.is_alphanumeric(), "_");
        let is_impossible = matches!(name.as_str(), "" | "_" | "self" | "Self" | "super" | "crate");
        if is_impossible || name.starts_with(char::is_numeric) { format!("_{name}") } else { name }
    }

    /// Its text.
    pub fn rust(self) -> &'a str {
        &self.output.rust
    }

    /// Whether it needs the feature `templates` of agc-runtime.
    #[doc(hidden)]
    pub fn has_templates(self) -> bool {
        !self.grammar().semantics.printers.is_empty()
    }

    /// What the grammar's `extension` lists.
    #[doc(hidden)]
    pub fn extensions(self) -> &'a [String] {
        &self.grammar().syntax.extensions
    }

    /// Whether the grammar has a `file` statement.
    #[doc(hidden)]
    pub fn has_files(self) -> bool {
        self.grammar().syntax.file.is_some()
    }

    /// The names of the results, the printers and the rewrites that have no parameters.
    #[doc(hidden)]
    pub fn commands(self) -> [Vec<&'a str>; 3] {
        lower::commands(self.grammar())
    }

    /// The place in the grammar that these bytes of [`Module::rust`] came from, if any.
    pub fn origin(self, bytes: Range<usize>) -> Option<(&'a Source, Span)> {
        self.output.map.place(bytes).map(|place| self.compiled.locate(place))
    }

    /// Adds to a report about places from [`Module::origin`] the imports whose renamings apply there.
    #[doc(hidden)]
    pub fn with_imports(self, report: Report<'a>) -> Report<'a> {
        let Compiled { sources, compilation, .. } = self.compiled;
        let file = |source| sources.ids().find(|&id| std::ptr::eq(&sources[id], source));
        let files = report.labels.iter().filter_map(|label| file(label.source));
        modules::import_labels(files, &compilation.sources).into_iter().fold(
            report,
            |report, it| {
                let (source, span) = self.compiled.locate(it.place);
                report.label(source, span, it.text)
            },
        )
    }

    /// Whether these bytes are a name that a renaming has put in the place of the written one.
    #[doc(hidden)]
    pub fn is_renamed(self, bytes: Range<usize>) -> bool {
        let sources = &self.compiled.compilation.sources;
        let place = self.output.map.place(bytes.clone());
        place.is_some_and(|it| {
            !sources.respellings(it).is_empty()
                && self.rust().get(bytes) == Some(&sources.spelled(it))
        })
    }

    /// What to call the equation, or the like, that these bytes came from.
    #[doc(hidden)]
    pub fn caption(self, bytes: Range<usize>) -> Option<&'a str> {
        let place = self.output.map.place(bytes)?;
        let captions = self.compiled.captions.get_or_init(|| captions(self.grammar()));
        captions.iter().find(|(piece, _)| piece.contains(place)).map(|(_, text)| text.as_str())
    }

    pub(crate) fn grammar(self) -> &'a Grammar {
        &self.compiled.compilation.analysis.as_ref().expect("a module comes from a grammar").grammar
    }

    /// `NAME.rs` in `folder`.
    pub fn path_in(self, folder: impl AsRef<Path>) -> PathBuf {
        folder.as_ref().join(self.name() + ".rs")
    }

    /// Whether `folder` already holds this module.
    pub fn is_current_in(self, folder: impl AsRef<Path>) -> bool {
        files::holds(&self.path_in(folder), self.rust())
    }

    /// Writes the module into `folder` unless it is current there, and returns whether it did.
    ///
    /// The old file stays whole if this fails, and one that agc did not generate is never replaced.
    pub fn write_to(self, folder: impl AsRef<Path>) -> Result<bool, FileError> {
        files::write(&self.path_in(folder), self.rust())
    }
}
