//! One root with all that it imports, at one moment.

use super::problems::Problem;
use super::resolved::Resolved;
use super::texts::{Reader, Readings, Texts};
use crate::Compiled;
use crate::pipeline::{Compilation, Options, pipeline};
use crate::source::Sources;
use crate::syntax::Files;
use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};

/// Each half is worked out when it is first asked for.
pub struct Project {
    pub root: PathBuf,
    readings: RefCell<Readings>,
    checked: OnceCell<Compiled>,
    resolved: OnceCell<Resolved>,
}

/// Runs the stages on the texts of `reader`.
pub fn compile(root: &Path, reader: &mut Reader<'_>, options: &Options) -> Compiled {
    let text = reader.read(root).unwrap_or_default();
    Compiled::new(pipeline(root, &text, reader, options), vec![root.to_owned()])
}

impl Project {
    pub fn new(root: &Path) -> Self {
        let (readings, checked, resolved) = Default::default();
        Self { root: root.to_owned(), readings, checked, resolved }
    }

    pub fn is_current(&self, texts: &mut Texts) -> bool {
        self.readings.borrow().are_current(texts)
    }

    /// Whether it has read a file, such as a template.
    pub fn has_read(&self, path: &Path) -> bool {
        self.readings.borrow().text(path).is_some()
    }

    fn reading<T>(&self, texts: &mut Texts, work: impl FnOnce(&mut Reader<'_>) -> T) -> T {
        let mut reader = Reader { texts, readings: self.readings.borrow().clone() };
        let result = work(&mut reader);
        self.readings.replace(reader.readings);
        result
    }

    pub fn checked(&self, texts: &mut Texts) -> &Compiled {
        let options = Options { only_checks: true, ..Options::default() };
        self.checked.get_or_init(|| self.reading(texts, |it| compile(&self.root, it, &options)))
    }

    pub fn resolved(&self, texts: &mut Texts) -> &Resolved {
        self.resolved.get_or_init(|| self.reading(texts, |it| Resolved::new(&self.root, it)))
    }

    /// All that `agc check` says and, after a syntax error, the errors in the rest.
    pub fn problems(&self, texts: &mut Texts) -> Vec<Problem> {
        let checked = self.checked(texts);
        let mut all: Vec<_> = checked.reports().map(|it| Problem::of(&it, &self.root)).collect();
        if checked.compilation.analysis.is_none() {
            let Resolved { sources, mistakes, .. } = self.resolved(texts);
            let (sources, mistakes) = (Sources { files: sources.files.clone() }, mistakes.clone());
            let rest =
                Compilation { sources, mistakes, refusal: None, output: None, analysis: None };
            all.extend(
                Compiled::new(rest, Vec::new()).reports().map(|it| Problem::of(&it, &self.root)),
            );
        }
        all
    }
}
