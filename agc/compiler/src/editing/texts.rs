//! The files as the editor has them: an unsaved buffer, or else what is on the disk.

use crate::syntax::{Files, draft, shortened, standard};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Where the texts come from.
pub trait Store {
    /// The editor's buffer, or else the file, or why there is neither. It has `\n` for each line end,
    /// and no byte-order mark.
    fn text(&self, path: &Path) -> Result<Arc<String>, String>;

    /// The files that have buffers, by their paths without links.
    fn open_files(&self) -> Vec<PathBuf>;

    /// Likewise the `.ag` files in the editor's folders.
    fn known_files(&self) -> Vec<PathBuf>;
}

/// A path that is equal for all the ways to name one file, even one that is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| shortened(path))
}

/// One version of a file.
#[derive(Debug)]
pub struct Text {
    pub path: PathBuf,
    pub text: Arc<String>,
    imports: OnceLock<Vec<(PathBuf, Range<usize>)>>,
}

impl Text {
    fn new(path: &Path, text: Arc<String>) -> Arc<Self> {
        Arc::new(Self { path: path.to_owned(), text, imports: OnceLock::new() })
    }

    /// The files that it imports, other than the standard ones, each with the place of its path.
    pub fn imports(&self) -> &[(PathBuf, Range<usize>)] {
        self.imports.get_or_init(|| {
            let all = draft::imports(&self.text).into_iter();
            let own = all.filter(|it| !it.0.starts_with(standard::PREFIX));
            own.map(|(path, range)| (identity(&self.path.with_file_name("").join(path)), range))
                .collect()
        })
    }
}

/// The text of a file, or why it has none.
pub type Reading = Result<Arc<Text>, String>;

/// The latest version of each file.
pub type Versions = BTreeMap<PathBuf, Arc<Text>>;

/// Every path here is an [`identity`].
#[derive(Clone)]
pub struct Texts<'a> {
    pub store: &'a dyn Store,
    pub seen: Versions,
    /// What hides the store's texts while edits are tried.
    pub edited: BTreeMap<PathBuf, Arc<String>>,
}

impl Texts<'_> {
    pub fn get(&mut self, path: &Path) -> Reading {
        let text = self.edited.get(path).cloned().map_or_else(|| self.store.text(path), Ok)?;
        if self.seen.get(path).is_none_or(|old| old.text != text) {
            self.seen.insert(path.to_owned(), Text::new(path, text));
        }
        Ok(self.seen[path].clone())
    }
}

/// What one compilation has read. It answers from that again, so later work sees the same texts.
#[derive(Clone, Default)]
pub struct Readings(BTreeMap<PathBuf, Reading>);

impl Readings {
    pub fn are_current(&self, texts: &mut Texts<'_>) -> bool {
        self.0.iter().all(|(path, old)| match (old, &texts.get(path)) {
            (Ok(old), Ok(new)) => old.text == new.text,
            (old, new) => old.as_ref().err() == new.as_ref().err(),
        })
    }

    pub fn text(&self, path: &Path) -> Option<&str> {
        Some(self.0.get(path)?.as_ref().ok()?.text.as_str())
    }
}

/// [`Texts`] as the stages see them.
pub struct Reader<'a, 'b> {
    pub texts: &'a mut Texts<'b>,
    pub readings: Readings,
}

impl Files for Reader<'_, '_> {
    fn read(&mut self, path: &Path) -> Result<String, String> {
        let path = identity(path);
        let reading = self.readings.0.entry(path).or_insert_with_key(|path| self.texts.get(path));
        reading.as_ref().map(|it| it.text.to_string()).map_err(String::clone)
    }

    fn identity(&mut self, path: &Path) -> PathBuf {
        identity(path)
    }
}
