//! The files that an editor knows, and the grammars that they make up.

use super::answers::Fix;
use super::fixes::fix;
use super::project::{Project, compile};
use super::roots::Imports;
use super::texts::{Reader, Readings, Store, Texts, Versions, identity};
use crate::{Compiled, Compiler, Report};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How many folders around an open file are searched for its roots, since an editor need not have one open.
const NEAR_FOLDERS: usize = 4;

/// The work that earlier questions needed. It is used again while its texts stay the same.
#[derive(Default)]
pub struct Memory {
    seen: Versions,
    projects: BTreeMap<PathBuf, Rc<Project>>,
}

/// The texts of one moment. It takes paths in any spelling.
pub struct Workspace<'a> {
    pub(super) texts: Texts<'a>,
    imports: Option<Rc<Imports>>,
    /// By their roots.
    projects: BTreeMap<PathBuf, Rc<Project>>,
}

impl Memory {
    /// Asks about the texts of `store`, which must not change meanwhile.
    pub fn ask<T>(
        &mut self,
        store: &dyn Store,
        question: impl FnOnce(&mut Workspace<'_>) -> T,
    ) -> T {
        let Self { seen, mut projects } = std::mem::take(self);
        let mut texts = Texts { store, seen, edited: BTreeMap::new() };
        projects.retain(|_, it| it.is_current(&mut texts));
        let mut workspace = Workspace { texts, imports: None, projects };
        let answer = question(&mut workspace);
        *self = Self { seen: workspace.texts.seen, projects: workspace.projects };
        answer
    }
}

/// A buffer that is no file has no folder.
fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "ag") || path.is_relative()
}

impl Workspace<'_> {
    /// The grammars that a file is a part of. The first is the one in which questions are answered.
    pub fn roots(&mut self, path: &Path) -> Vec<PathBuf> {
        let path = &identity(path);
        // A template belongs to the grammars that have read it.
        let readers = self.projects.values().filter(|it| !is_grammar(path) && it.has_read(path));
        let readers: Vec<_> = readers.map(|it| it.root.clone()).collect();
        if readers.is_empty() { self.imports().roots(path) } else { readers }
    }

    /// The first root of each open file.
    pub fn open_roots(&mut self) -> BTreeSet<PathBuf> {
        let open = self.texts.store.open_files().into_iter().filter(|it| is_grammar(it));
        open.filter_map(|it| self.roots(&it).into_iter().next()).collect()
    }

    /// Shows each message about a root, with its fix. It may lie in any of the root's files.
    pub fn check(&mut self, root: &Path, mut show: impl FnMut(&Report<'_>, Option<Fix>)) {
        for verdict in self.project(root).verdicts(&mut self.texts) {
            for mistake in &verdict.compilation.mistakes {
                show(&verdict.report(mistake), fix(&verdict.compilation, mistake));
            }
        }
    }

    /// Like [`Compiler::generate`].
    pub fn generate(&mut self, compiler: &Compiler, root: &Path) -> Compiled {
        let mut reader = Reader { texts: &mut self.texts, readings: Readings::default() };
        compile(root, &mut reader, &compiler.options())
    }

    pub(super) fn text(&mut self, path: &Path) -> std::sync::Arc<String> {
        self.texts.get(&identity(path)).map(|it| it.text.clone()).unwrap_or_default()
    }

    fn imports(&mut self) -> Rc<Imports> {
        let find = || {
            let open = self.texts.store.open_files();
            let folders = open.iter().flat_map(|it| it.ancestors().skip(1).take(NEAR_FOLDERS));
            let near = BTreeSet::from_iter(folders).into_iter().flat_map(Path::read_dir).flatten();
            let near = near.flatten().map(|it| it.path()).filter(|it| is_grammar(it));
            let mut files: Vec<_> = near.map(|it| identity(&it)).collect();
            files.extend(
                open.into_iter().chain(self.texts.store.known_files()).filter(|it| is_grammar(it)),
            );
            Rc::new(Imports::find(files, &mut self.texts))
        };
        self.imports.get_or_insert_with(find).clone()
    }

    pub(super) fn project(&mut self, root: &Path) -> Rc<Project> {
        self.projects.entry(root.to_owned()).or_insert_with(|| Rc::new(Project::new(root))).clone()
    }

    /// The first root of a file.
    pub(super) fn project_of(&mut self, path: &Path) -> Rc<Project> {
        let root = self.roots(path).into_iter().next();
        self.project(root.as_deref().unwrap_or(path))
    }

    /// One with the same texts and imports, in which edits can be tried.
    pub(super) fn fork(&self) -> Self {
        Self { texts: self.texts.clone(), imports: self.imports.clone(), projects: BTreeMap::new() }
    }
}
