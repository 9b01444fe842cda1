//! One root with all that it imports, at one moment.

use super::resolved::Resolved;
use super::texts::{Reader, Readings, Texts};
use crate::Compiled;
use crate::pipeline::{Options, pipeline};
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
pub fn compile(root: &Path, reader: &mut Reader<'_, '_>, options: &Options) -> Compiled {
    let text = reader.read(root).unwrap_or_default();
    Compiled::new(pipeline(root, &text, reader, options), vec![root.to_owned()])
}

impl Project {
    pub fn new(root: &Path) -> Self {
        let (readings, checked, resolved) = Default::default();
        Self { root: root.to_owned(), readings, checked, resolved }
    }

    pub fn is_current(&self, texts: &mut Texts<'_>) -> bool {
        self.readings.borrow().are_current(texts)
    }

    /// Whether it has read a file, such as a template.
    pub fn has_read(&self, path: &Path) -> bool {
        self.readings.borrow().text(path).is_some()
    }

    fn reading<T>(&self, texts: &mut Texts<'_>, work: impl FnOnce(&mut Reader<'_, '_>) -> T) -> T {
        let mut reader = Reader { texts, readings: self.readings.borrow().clone() };
        let result = work(&mut reader);
        self.readings.replace(reader.readings);
        result
    }

    pub fn checked(&self, texts: &mut Texts<'_>) -> &Compiled {
        let options = Options { only_checks: true, ..Options::default() };
        self.checked.get_or_init(|| self.reading(texts, |it| compile(&self.root, it, &options)))
    }

    pub fn resolved(&self, texts: &mut Texts<'_>) -> &Resolved {
        self.resolved.get_or_init(|| self.reading(texts, |it| Resolved::new(&self.root, it)))
    }

    /// What has the messages: all that `agc check` says and, after a syntax error, the errors in the rest.
    pub fn verdicts(&self, texts: &mut Texts<'_>) -> impl Iterator<Item = &Compiled> + use<'_> {
        let checked = self.checked(texts);
        let rest = checked.compilation.analysis.is_none().then(|| &self.resolved(texts).rest);
        [checked].into_iter().chain(rest)
    }
}
