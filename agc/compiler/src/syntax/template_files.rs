//! Follows the paths of templates, and those that they include and extend, reading each file once.

use super::ast::{Declarations, Text};
use super::files::{Files, shortest, with_slashes};
use super::messages;
use super::template::{self, MAX_NESTING, TagKind, Template, TemplateText, Trail};
use crate::mistake::{Mistake, Mistakes};
use crate::source::{FileId, SourceFile, Sources};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Gives each entry of a printer that names a file its template, and each link its target.
pub fn load(
    all: &mut Declarations,
    sources: &mut Sources,
    files: &mut dyn Files,
    mistakes: &mut Mistakes,
) {
    let (done, open) = Default::default();
    let mut loader = Loader { files, mistakes, sources, done, open };
    for entry in all.printers.iter_mut().flat_map(|printer| &mut printer.entries) {
        if let Some(written) = &entry.path {
            entry.template = loader.file(written, &Trail::default(), &Trail::default());
        } else if let Some(inline) = entry.template.as_mut().and_then(Arc::get_mut) {
            loader.follow(inline, &Trail::default());
        }
    }
    for _ in all.imports.len()..sources.files.len() {
        all.imports.push(Vec::new());
    }
}

struct Loader<'a> {
    files: &'a mut dyn Files,
    mistakes: &'a mut Mistakes,
    sources: &'a mut Sources,
    /// By the identities of their files. A template is absent after an error.
    done: FxHashMap<PathBuf, Option<Arc<Template>>>,
    /// The files whose links are being followed.
    open: Vec<(PathBuf, FileId)>,
}

impl Loader<'_> {
    fn follow(&mut self, template: &mut Template, trail: &Trail) {
        for tag in &mut template.tags {
            if let TagKind::Link(link) = &mut tag.kind {
                let written = Text { value: link.path.clone(), place: link.place };
                link.target = self.file(&written, trail, &trail.then(link.step, link.place));
            }
        }
    }

    /// `outer` leads to the path, and `inner` to the file.
    fn file(&mut self, written: &Text, outer: &Trail, inner: &Trail) -> Option<Arc<Template>> {
        let beside = |path: &Path| path.parent().unwrap_or(path).join(&written.value);
        let from = &self.sources.files[written.place.file];
        let (path, name) = (beside(&from.path), beside(from.name.as_ref()));
        let identity = self.files.identity(&path);
        if let Some(template) = self.done.get(&identity) {
            return template.clone();
        }
        if let Some(first) = self.open.iter().position(|it| it.0 == identity) {
            let names = self.open[first..].iter().map(|it| &*self.sources.files[it.1].name);
            let mistake = template::messages::circle(written.place, &names.collect::<Vec<_>>());
            return self.fail(mistake, outer);
        }
        if inner.len() > MAX_NESTING {
            return self.fail(template::messages::templates_too_deep(written.place), outer);
        }
        let template = match self.files.read(&path) {
            Ok(text) => {
                let path = shortest(&path, self.files);
                let file =
                    self.sources.files.push(SourceFile::new(path, with_slashes(&name), &text));
                self.parse(file, &identity, inner)
            }
            Err(cause) => self.fail(messages::unreadable_template(written, &path, &cause), outer),
        };
        self.done.insert(identity, template.clone());
        template
    }

    fn parse(&mut self, file: FileId, identity: &Path, trail: &Trail) -> Option<Arc<Template>> {
        match Template::parse(TemplateText::of_file(file, &self.sources.files[file].text)) {
            Ok(mut template) => {
                self.open.push((identity.to_owned(), file));
                self.follow(&mut template, trail);
                self.open.pop();
                Some(Arc::new(template))
            }
            Err(mistake) => self.fail(mistake, trail),
        }
    }

    fn fail(&mut self, mistake: Mistake, trail: &Trail) -> Option<Arc<Template>> {
        self.mistakes.push(trail.explain(mistake));
        None
    }
}
