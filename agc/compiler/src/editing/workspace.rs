//! The files that an editor knows, and the grammars that they make up.

use super::problems::Problem;
use super::project::{Project, compile};
use super::roots::Imports;
use super::texts::{Reader, Readings, Texts, identity};
use crate::{Compiled, Compiler};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Takes paths in any spelling. Work is done when a question needs it, and kept until a text changes.
#[derive(Default)]
pub struct Workspace {
    pub(super) texts: Texts,
    /// The `.ag` files of the editor's folders.
    known: BTreeSet<PathBuf>,
    /// By their roots.
    projects: BTreeMap<PathBuf, Rc<Project>>,
}

/// The texts of a moment, for work on another thread.
pub struct Snapshot {
    texts: Texts,
    /// The grammars that a file is a part of, the one that [`Workspace::problems`] checks first.
    pub roots: Vec<PathBuf>,
}

fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "ag")
}

impl Workspace {
    /// Takes an editor's buffer in place of the file.
    pub fn set(&mut self, path: &Path, text: &str) {
        self.texts.set(&identity(path), text);
    }

    /// Goes back to the file.
    pub fn close(&mut self, path: &Path) {
        self.texts.close(&identity(path));
    }

    /// Adds a file that may import an open one. It need not exist any longer.
    pub fn know(&mut self, path: &Path) {
        self.known.insert(identity(path));
    }

    /// The text that offsets count in.
    pub fn text(&mut self, path: &Path) -> Option<String> {
        self.texts.get(&identity(path)).ok().map(|it| it.text.clone())
    }

    /// The messages about the first root of each open file, which may lie in any of its files.
    pub fn problems(&mut self) -> Vec<Problem> {
        let imports = self.imports();
        let open = self.texts.open().filter(|it| is_grammar(it));
        let roots: BTreeSet<_> =
            open.filter_map(|it| imports.roots(it).into_iter().next()).collect();
        self.projects.retain(|_, it| it.is_current(&mut self.texts));
        let mut all = Vec::new();
        for root in roots {
            let mut found = self.project(&root).problems(&mut self.texts);
            found.retain(|it| !all.contains(it));
            all.extend(found);
        }
        all
    }

    /// All texts as they are now, with the roots of a file.
    pub fn snapshot(&mut self, path: &Path) -> Snapshot {
        let imports = self.imports();
        Snapshot { roots: self.roots(&imports, &identity(path)), texts: self.texts.clone() }
    }

    /// Also those beside and above an open file may import it, since an editor need not have a folder open.
    pub(super) fn imports(&mut self) -> Imports {
        let folders: BTreeSet<_> =
            self.texts.open().flat_map(|it| it.ancestors().skip(1).take(4)).collect();
        let near = folders
            .into_iter()
            .flat_map(|it| it.read_dir())
            .flatten()
            .flatten()
            .map(|it| it.path());
        let near = near.filter(|it| is_grammar(it)).map(|it| identity(&it));
        let open = self.texts.open().filter(|it| is_grammar(it));
        let files = near.chain(open.chain(&self.known).cloned()).collect();
        Imports::find(files, &mut self.texts)
    }

    /// A template belongs to the grammars that have read it.
    pub(super) fn roots(&self, imports: &Imports, path: &Path) -> Vec<PathBuf> {
        let readers = self.projects.values().filter(|it| !is_grammar(path) && it.has_read(path));
        let readers: Vec<_> = readers.map(|it| it.root.clone()).collect();
        if readers.is_empty() { imports.roots(path) } else { readers }
    }

    pub(super) fn project(&mut self, root: &Path) -> Rc<Project> {
        if self.projects.get(root).is_none_or(|it| !it.is_current(&mut self.texts)) {
            self.projects.insert(root.to_owned(), Rc::new(Project::new(root)));
        }
        self.projects[root].clone()
    }

    /// The first root of a file.
    pub(super) fn project_of(&mut self, path: &Path) -> Rc<Project> {
        let imports = self.imports();
        let root = self.roots(&imports, path).into_iter().next();
        self.project(root.as_deref().unwrap_or(path))
    }

    /// One with the same texts, in which edits can be tried.
    pub(super) fn fork(&self) -> Self {
        Self { texts: self.texts.clone(), known: self.known.clone(), projects: BTreeMap::new() }
    }
}

impl Snapshot {
    /// What `agc check` says of a root.
    pub fn problems(&mut self, root: &Path) -> Vec<Problem> {
        Project::new(root).problems(&mut self.texts)
    }

    /// Like [`Compiler::generate`].
    pub fn generate(&mut self, compiler: &Compiler, root: &Path) -> Compiled {
        let mut reader = Reader { texts: &mut self.texts, readings: Readings::default() };
        compile(root, &mut reader, &compiler.options())
    }
}
