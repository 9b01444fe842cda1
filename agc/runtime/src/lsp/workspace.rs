//! The texts of a session: the editor's buffers, and else the files on disk.

use super::disk::{Interest, Stamp, name_of, stamp};
use super::document::Document;
use super::lines::{Position, Units};
use super::uri;
use crate::Source;
use crate::answers::FileName;
use crate::source::{Legacy, bytes_of, decode};
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The files that a language can see. One that it has asked for is watched from then on.
#[derive(Default)]
pub struct Workspace {
    units: Units,
    accepts_latin1: bool,
    /// Shared with the thread that looks for changes.
    interest: Arc<Mutex<Interest>>,
    open: BTreeMap<FileName, Rc<Document>>,
    /// The name of each open URI, which must last even if its file is moved.
    names: FxHashMap<String, FileName>,
    read: RefCell<FxHashMap<FileName, Read>>,
    listed: OnceCell<BTreeMap<FileName, PathBuf>>,
    revisions: Cell<u64>,
    changed: BTreeSet<FileName>,
}

/// What the disk gave.
struct Read {
    stamp: Stamp,
    document: Result<Rc<Document>, String>,
}

impl Workspace {
    /// The text of a file, by any path to it: its buffer if it is open. It has `\n` for each line end,
    /// and no byte-order mark. It stays the same allocation until it changes.
    ///
    /// # Errors
    /// Why the file cannot be read.
    pub fn text(&self, path: &Path) -> Result<Arc<String>, String> {
        self.document(path).map(|it| Arc::clone(it.text()))
    }

    /// What the file at `path` goes by.
    pub fn name(&self, path: &Path) -> FileName {
        let open = self.open.get_key_value(path).map(|it| it.0.clone());
        let known = open.or_else(|| self.read.borrow().get_key_value(path).map(|it| it.0.clone()));
        known.unwrap_or_else(|| name_of(path))
    }

    /// The open files, in the order of their names.
    pub fn open_files(&self) -> impl Iterator<Item = &FileName> {
        self.open.keys()
    }

    /// Whether the editor has a buffer for that name.
    pub fn is_open(&self, file: &Path) -> bool {
        self.open.contains_key(file)
    }

    /// The open files, and those in the editor's folders that have one of the language's extensions and
    /// are neither hidden nor in a `.gitignore`. They are in the order of their names.
    pub fn files(&self) -> Vec<FileName> {
        Vec::from_iter(BTreeSet::from_iter(self.listed().keys().chain(self.open.keys()).cloned()))
    }

    /// Whether it is one of [`Workspace::files`].
    pub fn is_member(&self, file: &Path) -> bool {
        self.is_open(file) || self.listed().contains_key(file)
    }

    /// The path of a file from the editor's folder, if there is only one, and else all of it.
    pub fn short_name(&self, file: &Path) -> String {
        let root = match &self.interest().roots[..] {
            [only] => Some(name_of(only)),
            _ => None,
        };
        root.and_then(|it| file.strip_prefix(it).ok()).unwrap_or(file).display().to_string()
    }

    fn listed(&self) -> &BTreeMap<FileName, PathBuf> {
        self.listed.get_or_init(|| {
            self.interest().is_listed = true;
            let interest = self.interest().clone();
            interest.survey().listed
        })
    }

    pub(super) fn new(units: Units) -> Self {
        Self { units, ..Self::default() }
    }

    pub(super) fn shared_interest(&self) -> Arc<Mutex<Interest>> {
        Arc::clone(&self.interest)
    }

    pub(super) fn interest(&self) -> MutexGuard<'_, Interest> {
        self.interest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set_reach(&mut self, extensions: &[String], accepts_latin1: bool) {
        if self.accepts_latin1 != accepts_latin1 {
            self.accepts_latin1 = accepts_latin1;
            self.read.get_mut().clear();
        }
        if self.interest().extensions != extensions {
            self.interest().extensions = extensions.to_vec();
            self.listed.take();
        }
    }

    pub(super) fn name_of_uri(&self, uri: &str) -> FileName {
        let of_path = || uri::to_path(uri).map(|path| self.name(&path));
        self.names.get(uri).cloned().or_else(of_path).unwrap_or_else(|| Path::new(uri).into())
    }

    /// A file that was found in a folder is spelled as the client spells that folder.
    pub(super) fn uri_of(&self, file: &FileName) -> String {
        if let Some(document) = self.open.get(file) {
            return document.uri.clone();
        }
        if let Some(path) = self.listed.get().and_then(|it| it.get(file)) {
            return uri::from_path(path);
        }
        let roots = self.interest().roots.clone();
        let in_root = |root: &PathBuf| Some(root.join(file.strip_prefix(name_of(root)).ok()?));
        uri::from_path(&roots.iter().find_map(in_root).unwrap_or_else(|| file.to_path_buf()))
    }

    pub(super) fn document(&self, path: &Path) -> Result<Rc<Document>, String> {
        let file = self.name(path);
        if let Some(document) = self.open.get(&file) {
            return Ok(Rc::clone(document));
        }
        let mut read = self.read.borrow_mut();
        read.entry(file).or_insert_with_key(|file| self.load(file)).document.clone()
    }

    fn load(&self, file: &FileName) -> Read {
        self.interest().read.insert(file.clone());
        let stamp = stamp(file);
        // Reading a pipe or a device might never end.
        if stamp.is_none() && file.exists() && !file.is_dir() {
            return Read { stamp, document: Err("it is not an ordinary file".into()) };
        }
        let legacy = if self.accepts_latin1 { Legacy::Latin1 } else { Legacy::Refused };
        let decoded = bytes_of(file, Source::LIMIT).and_then(|bytes| decode(bytes, legacy));
        let document = decoded.map_err(|it| it.to_string()).map(|(text, encoding)| {
            let text = match encoding.line_end {
                "\n" => text,
                other => text.replace('\n', other),
            };
            Rc::new(Document::new(self.uri_of(file), text, self.units, self.next_revision()))
        });
        Read { stamp, document }
    }

    fn next_revision(&self) -> u64 {
        self.revisions.replace(self.revisions.get() + 1) + 1
    }

    pub(super) fn open(&mut self, uri: &str, version: i64, text: String) -> FileName {
        let file = self.name_of_uri(uri);
        let mut document = Document::new(uri.to_owned(), text, self.units, self.next_revision());
        document.version = Some(version);
        self.names.insert(uri.to_owned(), file.clone());
        self.open.insert(file.clone(), Rc::new(document));
        self.forget(&file);
        file
    }

    /// Applies the changes in turn, unless the file is not open.
    pub(super) fn edit(
        &mut self,
        uri: &str,
        version: Option<i64>,
        changes: &[(Option<[Position; 2]>, &str)],
    ) -> Option<FileName> {
        let (file, revision) = (self.name_of_uri(uri), self.next_revision());
        let document = Rc::get_mut(self.open.get_mut(&file)?)?;
        changes.iter().for_each(|&(range, text)| document.edit(range, text));
        (document.version, document.revision) = (version.or(document.version), revision);
        self.changed.insert(file.clone());
        Some(file)
    }

    pub(super) fn close(&mut self, uri: &str) {
        let file = self.name_of_uri(uri);
        self.names.retain(|_, it| *it != file);
        self.open.remove(&file);
        self.forget(&file);
    }

    /// The file is read again when it is next asked for.
    pub(super) fn forget(&mut self, file: &FileName) {
        self.read.get_mut().remove(file);
        self.interest().read.remove(file);
        self.changed.insert(file.clone());
    }

    /// Finds what has changed on disk.
    pub(super) fn rescan(&mut self) {
        let interest = self.interest().clone();
        let survey = interest.survey();
        let read = self.read.get_mut().iter();
        let stale = read.filter(|(file, it)| survey.stamps.get(*file) != Some(&it.stamp));
        for file in Vec::from_iter(stale.map(|it| it.0.clone())) {
            self.forget(&file);
        }
        if let Some(old) = self.listed.get_mut() {
            let new = survey.listed;
            self.changed.extend(old.keys().filter(|it| !new.contains_key(*it)).cloned());
            self.changed.extend(new.keys().filter(|it| !old.contains_key(*it)).cloned());
            *old = new;
        }
    }

    /// The files that were opened, edited, closed, or changed on disk since this was last called.
    pub(super) fn take_changed(&mut self) -> BTreeSet<FileName> {
        std::mem::take(&mut self.changed)
    }
}
