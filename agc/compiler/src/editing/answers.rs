//! Answers, as plain data.

use super::texts::identity;
use crate::source::{Place, Sources};
use std::ops::Range;
use std::path::PathBuf;

/// Bytes of a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// Its path without links.
    pub path: PathBuf,
    /// The bytes.
    pub range: Range<usize>,
}

impl Location {
    /// A place in a standard file stands for that file's import.
    pub(super) fn of(place: Place, sources: &Sources) -> Self {
        match sources.files[place.file].standard_import {
            Some(import) => Self::of(import, sources),
            None => Self { path: identity(&sources.files[place.file].path), range: place.range() },
        }
    }

    pub(super) fn order(&self) -> (&PathBuf, usize, usize) {
        (&self.path, self.range.start, self.range.end)
    }
}

/// New text for a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes.
    pub location: Location,
    /// What comes.
    pub text: String,
}

/// A way to mend a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does.
    pub title: String,
    /// How.
    pub edit: Edit,
}

/// What a word or a declaration is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs)]
pub enum Kind {
    Sort,
    Token,
    Production,
    Attribute,
    Child,
    Local,
    Rewrite,
    Printer,
    Function,
    Regex,
    /// An item of a `rust` block.
    Item,
    /// Equations, apart from their production.
    Block,
    Keyword,
    Comment,
    String,
    Number,
}

/// A name that can stand at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The text to insert.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// Its type, or the like. It may be empty.
    pub detail: String,
}

/// What to show about a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// The word.
    pub range: Range<usize>,
    /// Its declarations.
    pub code: String,
    /// Their doc comments, and how it is evaluated, in Markdown.
    pub prose: String,
}

/// A line of an outline, which nests as the extents do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// What the line says.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// The name in the text.
    pub head: Range<usize>,
    /// The whole declaration.
    pub extent: Range<usize>,
}

/// The lines of a doc comment, as one text.
pub fn prose(lines: &[impl AsRef<str>]) -> String {
    let lines = lines.iter().map(AsRef::as_ref).map(|it| it.strip_prefix(' ').unwrap_or(it));
    lines.collect::<Vec<_>>().join("\n")
}

/// `text` with single spaces for its line ends and margins.
pub fn one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ").trim().to_owned()
}
