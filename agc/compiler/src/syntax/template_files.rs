//! Follows the paths of templates, reading each file once.

use super::ast::{Declarations, Text};
use super::files::{Files, with_slashes};
use super::messages;
use super::template::{Template, TemplateText};
use crate::mistake::{Mistake, Mistakes};
use crate::source::{SourceFile, Sources};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Gives each entry of a printer that names a file its template.
pub fn load(
    all: &mut Declarations,
    sources: &mut Sources,
    files: &mut dyn Files,
    mistakes: &mut Mistakes,
) {
    let mut seen = FxHashMap::default();
    for entry in all.printers.iter_mut().flat_map(|printer| &mut printer.entries) {
        let Some(written) = &entry.path else { continue };
        let beside = |path: &Path| path.parent().unwrap_or(path).join(&written.value);
        let grammar = &sources.files[written.place.file];
        let (path, name) = (beside(&grammar.path), beside(grammar.name.as_ref()));
        let template = seen.entry(files.identity(&path)).or_insert_with(|| {
            let template = read(path, &name, written, sources, files);
            template.map(Arc::new).map_err(|mistake| mistakes.push(mistake)).ok()
        });
        entry.template = template.clone();
    }
    for _ in all.imports.len()..sources.files.len() {
        all.imports.push(Vec::new());
    }
}

fn read(
    path: PathBuf,
    name: &Path,
    written: &Text,
    sources: &mut Sources,
    files: &mut dyn Files,
) -> Result<Template, Mistake> {
    let text = files.read(&path);
    let text = text.map_err(|cause| messages::unreadable_template(written, &path, &cause))?;
    let file = sources.files.push(SourceFile::new(path, with_slashes(name), &text));
    Template::parse(TemplateText::of_file(file, &sources.files[file].text))
}
