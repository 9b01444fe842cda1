//! The texts that the compiler reads.

use agc_compiler::editing::Store;
use agc_runtime::Source;
use agc_runtime::lsp::Workspace;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Those of the session as they are now.
pub struct Live<'a>(pub &'a Workspace);

impl Store for Live<'_> {
    fn text(&self, path: &Path) -> Result<Arc<String>, String> {
        self.0.text(path)
    }

    fn open_files(&self) -> Vec<PathBuf> {
        self.0.open_files().map(|it| it.to_path_buf()).collect()
    }

    fn known_files(&self) -> Vec<PathBuf> {
        self.0.files().iter().map(|it| it.to_path_buf()).collect()
    }
}

/// The buffers of one moment, for another thread. It keeps each file that it reads.
pub struct Frozen(pub RefCell<BTreeMap<PathBuf, Arc<String>>>);

impl Frozen {
    pub fn of(workspace: &Workspace) -> Self {
        let open = workspace
            .open_files()
            .filter_map(|it| Some((it.to_path_buf(), workspace.text(it).ok()?)));
        Self(RefCell::new(open.collect()))
    }
}

impl Store for Frozen {
    fn text(&self, path: &Path) -> Result<Arc<String>, String> {
        let mut texts = self.0.borrow_mut();
        if !texts.contains_key(path) {
            let source = Source::read(path).map_err(|cause| cause.to_string())?;
            texts.insert(path.to_owned(), Arc::new(source.text().to_owned()));
        }
        Ok(texts[path].clone())
    }

    fn open_files(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    fn known_files(&self) -> Vec<PathBuf> {
        Vec::new()
    }
}
