//! Follows imports, reading each file once.

use super::ast::{Declarations, Import, Text};
use super::cursor::Cursor;
use super::files::{Files, shortened, with_slashes};
use super::lexer::Kind;
use super::limits::MAX_IMPORT_DEPTH;
use super::tokenize::tokenize;
use super::{declarations, messages, modules, standard, template_files};
use crate::mistake::Mistakes;
use crate::source::{FileId, SourceFile, Sources};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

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
    template_files::load(&mut loader.all, &mut loader.sources, loader.files, loader.mistakes);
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
