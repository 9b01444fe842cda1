//! Follows imports and the paths of templates, reading each file once.

use super::ast::{Declarations, Import, Text};
use super::cursor::Cursor;
use super::lexer::Kind;
use super::limits::MAX_IMPORT_DEPTH;
use super::template::{Template, TemplateText};
use super::tokenize::tokenize;
use super::{declarations, messages, modules, standard};
use crate::mistake::Mistakes;
use crate::source::{FileId, SourceFile, Sources};
use rustc_hash::FxHashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Where imported files come from.
pub trait Files {
    /// The text of a file, or the cause of the failure in words.
    fn read(&mut self, path: &Path) -> Result<String, String>;

    /// A path that is equal for all the ways to name one file.
    fn identity(&mut self, path: &Path) -> PathBuf;
}

/// Reads the grammar whose first file is `text`, at `path`.
pub fn load(
    path: &Path,
    text: &str,
    files: &mut dyn Files,
    mistakes: &mut Mistakes,
) -> (Sources, Declarations) {
    let (sources, all, seen, links) = Default::default();
    let mut loader = Loader { files, mistakes, sources, all, seen, links };
    let name = path.file_name().unwrap_or_default().as_ref();
    loader.add(path, name, text, 0);
    modules::instantiate(&mut loader.all, &loader.links, &mut loader.sources, loader.mistakes);
    loader.add_templates();
    (loader.sources, loader.all)
}

struct Loader<'a> {
    files: &'a mut dyn Files,
    mistakes: &'a mut Mistakes,
    sources: Sources,
    all: Declarations,
    seen: FxHashMap<PathBuf, FileId>,
    /// Each import, and the file that it names.
    links: Vec<(Import, FileId)>,
}

impl Loader<'_> {
    fn add(&mut self, path: &Path, name: &Path, text: &str, depth: usize) -> FileId {
        let source = SourceFile::new(path.to_owned(), with_slashes(name), text);
        let file = self.sources.files.push(source);
        self.seen.insert(self.files.identity(path), file);
        self.declare(file, path, name, depth);
        file
    }

    /// Reads the declarations of the newest file, and follows its imports.
    fn declare(&mut self, file: FileId, path: &Path, name: &Path, depth: usize) {
        let text = self.sources.files[file].text.clone();
        self.all.imports.push(Vec::new());
        let Some(tokens) = tokenize(file, &text, self.mistakes) else { return };
        let strings = tokens.iter().filter(|token| token.kind == Kind::String);
        self.sources.files[file].strings = strings.map(|string| string.place).collect();
        let words = tokens.iter().filter(|token| token.kind == Kind::Word);
        self.all.words.extend(words.map(|word| word.text.trim_start_matches("r#").to_owned()));
        let mut cursor = Cursor::new(&tokens);
        while let Some(whole) =
            declarations::until_import(&mut cursor, &mut self.all, self.mistakes)
        {
            let import = &whole.path;
            let beside = |path: &Path| path.parent().unwrap_or(path).join(&import.value);
            let imported = if import.value.starts_with(standard::PREFIX) {
                self.import_standard(import)
            } else {
                self.import(&beside(path), &beside(name), import, depth + 1)
            };
            self.all.imports[file].extend(imported);
            self.links.extend(imported.map(|it| (whole, it)));
        }
    }

    fn import_standard(&mut self, import: &Text) -> Option<FileId> {
        let is_it = |it: &SourceFile| it.standard_import.is_some() && it.name == import.value;
        if let Some((file, _)) = self.sources.files.iter().find(|(_, it)| is_it(it)) {
            return Some(file);
        }
        let text = standard::text(import).map_err(|mistake| self.mistakes.push(mistake)).ok()?;
        let path = Path::new(&import.value);
        let mut source = SourceFile::new(path.to_owned(), import.value.clone(), text);
        source.standard_import = Some(import.place);
        let file = self.sources.files.push(source);
        self.declare(file, path, path, 0);
        Some(file)
    }

    fn add_templates(&mut self) {
        let (mut printers, mut seen) =
            (std::mem::take(&mut self.all.printers), FxHashMap::default());
        for entry in printers.iter_mut().flat_map(|printer| &mut printer.entries) {
            let Some(written) = &entry.path else { continue };
            let beside = |path: &Path| path.parent().unwrap_or(path).join(&written.value);
            let grammar = &self.sources.files[written.place.file];
            let (path, name) = (beside(&grammar.path), beside(grammar.name.as_ref()));
            let template = seen.entry(self.files.identity(&path));
            entry.template =
                template.or_insert_with(|| self.template(path, &name, written)).clone();
        }
        self.all.printers = printers;
    }

    fn template(&mut self, path: PathBuf, name: &Path, written: &Text) -> Option<Arc<Template>> {
        let text = self.files.read(&path);
        let text = text.map_err(|cause| messages::unreadable_template(written, &path, &cause));
        let template = text.and_then(|text| {
            let file = self.sources.files.push(SourceFile::new(path, with_slashes(name), &text));
            self.all.imports.push(Vec::new());
            Template::parse(TemplateText::of_file(file, &self.sources.files[file].text))
        });
        template.map(Arc::new).map_err(|mistake| self.mistakes.push(mistake)).ok()
    }

    fn import(&mut self, path: &Path, name: &Path, import: &Text, depth: usize) -> Option<FileId> {
        if let Some(&file) = self.seen.get(&self.files.identity(path)) {
            return Some(file);
        }
        if depth > MAX_IMPORT_DEPTH {
            self.mistakes.push(messages::imports_too_deep(import.place));
            return None;
        }
        match self.files.read(path) {
            Ok(text) => {
                // Messages show the shorter path, unless a link makes it another file.
                let short = shortened(path);
                let is_same = self.files.identity(&short) == self.files.identity(path);
                Some(self.add(if is_same { &short } else { path }, name, &text, depth))
            }
            Err(cause) => {
                let mistake = messages::unreadable_import(import, path, &cause);
                self.mistakes.push(standard::suggest(mistake, import));
                None
            }
        }
    }
}

/// `path` without the `.` and `..` that cancel out.
fn shortened(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir if short.file_name().is_some() => _ = short.pop(),
            _ => short.push(component),
        }
    }
    short
}

/// The shortened `path`, with `/` between its parts.
fn with_slashes(path: &Path) -> String {
    let short = shortened(path);
    let parts =
        short.components().filter(|it| matches!(it, Component::Normal(_) | Component::ParentDir));
    parts.map(|it| it.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
