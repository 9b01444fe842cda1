//! What generated code says about a printer.

use super::escape::Escape;
use super::filters;
use std::sync::OnceLock;
use tera::Tera;

/// The stack that Tera may need to read blocks that nest as deep as it allows, in a debug build.
const ROOM_TO_LOAD: usize = 4 << 20;

/// A named set of templates.
pub struct Printer {
    pub(super) name: &'static str,
    pub(super) escape: Escape,
    templates: &'static [Template],
    parts: &'static [Part],
    /// How deep those may stand in one another.
    pub(super) nesting: usize,
    tera: OnceLock<Result<Tera, String>>,
}

/// A file, with the first and the last of some lines in it.
pub type Lines = (&'static str, usize, usize);

/// Text that templates include, by its index, or a component that they call.
pub struct Part {
    /// From each of these lines on, the text follows those of a file.
    pub origins: &'static [(usize, Lines)],
    /// It is marked like the text of a template.
    pub text: &'static str,
}

/// The template of one production.
pub struct Template {
    /// The index of the sort, and the variant number.
    pub production: (u16, u16),
    /// `Sort::Name`
    pub name: &'static str,
    /// Where it stands.
    pub place: Lines,
    /// Its variables.
    pub members: &'static [Member],
    /// Its text, in which the compiler has marked how each node is used.
    pub text: &'static str,
}

/// Something that a template reads from a node.
pub struct Member {
    pub(super) key: &'static str,
    pub(super) origin: Origin,
    pub(super) members: &'static [Member],
    pub(super) needs_text: bool,
    pub(super) needs_brackets: bool,
}

/// Where the value of a [`Member`] comes from.
#[derive(Clone, Copy)]
pub enum Origin {
    /// The child with this number.
    Child(usize),
    /// The arm with this number in the grammar's [`Read`](super::Read).
    Read(usize),
    /// The same, for a child that holds converted tokens.
    Converted(usize),
    /// The lines and columns of the node.
    Span,
}

impl Member {
    /// If the member holds nodes, `members` are read from each of them.
    pub const fn new(key: &'static str, origin: Origin, members: &'static [Self]) -> Self {
        Self { key, origin, members, needs_text: false, needs_brackets: false }
    }

    /// Its nodes are printed first, because the template looks at their text.
    #[must_use]
    pub const fn with_text(self) -> Self {
        Self { needs_text: true, ..self }
    }

    /// The template uses the filter `bracketed` on it.
    #[must_use]
    pub const fn with_brackets(self) -> Self {
        Self { needs_brackets: true, ..self }
    }
}

impl Printer {
    /// `templates` are in the order of their productions.
    pub const fn new(name: &'static str, escape: Escape, templates: &'static [Template]) -> Self {
        Self { name, escape, templates, parts: &[], nesting: 0, tera: OnceLock::new() }
    }

    /// The templates use `parts`, which stand in one another at most `nesting` deep.
    #[must_use]
    pub const fn with_parts(mut self, nesting: usize, parts: &'static [Part]) -> Self {
        (self.nesting, self.parts) = (nesting, parts);
        self
    }

    /// The file and the line where `line` of what Tera calls `name` was written.
    pub(super) fn origin(&self, template: &Template, name: &str, line: usize) -> (&str, usize) {
        let part = name.parse().ok().and_then(|index: usize| self.parts.get(index));
        let origin = part.and_then(|part| part.origins.iter().rfind(|it| it.0 <= line));
        let (start, (file, first, last)) = origin.copied().unwrap_or((1, template.place));
        (file, last.min(first + line - start))
    }

    pub(super) fn template(&self, production: (u16, u16)) -> Option<&'static Template> {
        let index = self.templates.binary_search_by_key(&production, |it| it.production);
        index.ok().map(|index| &self.templates[index])
    }

    pub(super) fn tera(&self) -> Result<&Tera, &String> {
        let load = || {
            let mut tera = Tera::new();
            filters::register(&mut tera);
            if let Some(function) = self.escape.function() {
                // Every name ends in the empty suffix.
                tera.autoescape_on([""]);
                tera.set_escape_fn(function);
            }
            let templates = self.templates.iter().map(|it| (it.name.to_owned(), it.text));
            let parts =
                self.parts.iter().enumerate().map(|(index, it)| (index.to_string(), it.text));
            tera.add_raw_templates(templates.chain(parts)).map_err(|error| error.to_string())?;
            Ok(tera)
        };
        self.tera.get_or_init(|| stacker::maybe_grow(ROOM_TO_LOAD, ROOM_TO_LOAD, load)).as_ref()
    }
}
