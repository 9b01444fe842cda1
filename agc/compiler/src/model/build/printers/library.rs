//! What the templates of one printer share.

use crate::ids::{Id, Table};
use crate::model::ids::PartId;
use crate::model::printers::TemplatePart;
use crate::source::{FileId, Place};
use crate::syntax::template::{Component, Section, SectionKind, Template};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub template: &'a Template,
    pub section: &'a Section,
    pub head: &'a Component,
    /// The file of the grammar that leads to it, and whose names for attributes it has.
    pub file: FileId,
}

impl Definition<'_> {
    pub fn place(self) -> Place {
        self.template.text.place(&self.head.name.range)
    }
}

/// Components by their names.
pub type Components<'a> = FxHashMap<&'a str, Vec<Definition<'a>>>;

/// Those that the templates define, or any that they include or extend.
pub fn components<'a>(
    templates: impl IntoIterator<Item = (&'a Template, FileId)>,
) -> Components<'a> {
    let (mut all, mut seen) = (Components::default(), FxHashSet::default());
    let mut pending: Vec<_> = templates.into_iter().collect();
    while let Some((template, file)) = pending.pop() {
        if seen.insert((template.text.place(&(0..0)), file)) {
            pending
                .extend(template.links().filter_map(|link| Some((link.target.as_deref()?, file))));
            for section in template.sections() {
                if let SectionKind::Component(head) = &section.kind {
                    all.entry(&head.name.text).or_default().push(Definition {
                        template,
                        section,
                        head,
                        file,
                    });
                }
            }
        }
    }
    all
}

#[derive(Default)]
pub struct Library<'a> {
    pub components: Components<'a>,
    pub parts: Table<PartId, TemplatePart>,
    numbers: FxHashMap<TemplatePart, PartId>,
    /// How deep sections have stood in one another.
    pub nesting: usize,
    pub has_recursion: bool,
    /// Whether a template has passed a limit, after which nothing more is expanded.
    pub is_exhausted: bool,
    /// The mistakes so far. Several ways may lead to one.
    pub reported: FxHashSet<(Place, String)>,
}

impl<'a> Library<'a> {
    pub fn new(components: Components<'a>) -> Self {
        Self { components, ..Self::default() }
    }

    /// Adds the part that `make` gives for its number, unless there is one like it.
    pub fn add(&mut self, make: impl Fn(PartId) -> TemplatePart) -> PartId {
        *self
            .numbers
            .entry(make(PartId::new(0)))
            .or_insert_with(|| self.parts.push(make(PartId::new(self.parts.len()))))
    }

    /// The tag that prints `part`, with variables of its own.
    pub fn include(&mut self, part: &TemplatePart) -> String {
        format!("{{% include '{}' %}}", self.add(|_| part.clone()).index())
    }
}
