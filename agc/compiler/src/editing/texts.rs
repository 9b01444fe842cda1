//! The files as the editor has them: an unsaved buffer, or else what is on the disk.

use crate::files;
use crate::syntax::{Files, draft, shortened, standard};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

/// A path that is equal for all the ways to name one file, even one that is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| shortened(path))
}

/// One version of a file.
#[derive(Debug)]
pub struct Text {
    pub path: PathBuf,
    pub text: String,
    imports: OnceLock<Vec<(PathBuf, Range<usize>)>>,
}

impl Text {
    fn new(path: &Path, text: &str) -> Arc<Self> {
        let text = agc_runtime::Source::new("", text).text().to_owned();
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

/// What changes when a file does.
type Stamp = (SystemTime, u64);

/// Every path here is an [`identity`].
#[derive(Clone, Default)]
pub struct Texts {
    buffers: BTreeMap<PathBuf, Arc<Text>>,
    saved: BTreeMap<PathBuf, (Stamp, Reading)>,
}

impl Texts {
    pub fn set(&mut self, path: &Path, text: &str) {
        if self.buffers.get(path).is_none_or(|old| old.text != text) {
            self.buffers.insert(path.to_owned(), Text::new(path, text));
        }
    }

    pub fn close(&mut self, path: &Path) {
        self.buffers.remove(path);
        self.saved.remove(path);
    }

    pub fn open(&self) -> impl Iterator<Item = &PathBuf> {
        self.buffers.keys()
    }

    pub fn get(&mut self, path: &Path) -> Reading {
        if let Some(buffer) = self.buffers.get(path) {
            return Ok(buffer.clone());
        }
        let stamp = path.metadata().and_then(|it| Ok((it.modified()?, it.len()))).ok();
        if let Some((_, reading)) = self.saved.get(path).filter(|it| Some(it.0) == stamp) {
            return reading.clone();
        }
        let reading =
            files::read(path).map(|it| Text::new(path, it.text())).map_err(|it| it.to_string());
        self.saved.remove(path);
        self.saved.extend(stamp.map(|stamp| (path.to_owned(), (stamp, reading.clone()))));
        reading
    }
}

/// What one compilation has read. It answers from that again, so later work sees the same texts.
#[derive(Clone, Default)]
pub struct Readings(BTreeMap<PathBuf, Reading>);

impl Readings {
    pub fn are_current(&self, texts: &mut Texts) -> bool {
        self.0.iter().all(|(path, old)| match (old, &texts.get(path)) {
            (Ok(old), Ok(new)) => Arc::ptr_eq(old, new) || old.text == new.text,
            (old, new) => old.as_ref().err() == new.as_ref().err(),
        })
    }

    pub fn text(&self, path: &Path) -> Option<&str> {
        Some(&self.0.get(path)?.as_ref().ok()?.text)
    }
}

/// [`Texts`] as the stages see them.
pub struct Reader<'a> {
    pub texts: &'a mut Texts,
    pub readings: Readings,
}

impl Files for Reader<'_> {
    fn read(&mut self, path: &Path) -> Result<String, String> {
        let path = identity(path);
        let reading = self.readings.0.entry(path).or_insert_with_key(|path| self.texts.get(path));
        reading.as_ref().map(|it| it.text.clone()).map_err(String::clone)
    }

    fn identity(&mut self, path: &Path) -> PathBuf {
        identity(path)
    }
}
