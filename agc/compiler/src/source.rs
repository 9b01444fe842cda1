//! The text of a grammar's files, and places in it.

use crate::ids::{Table, ids};
use std::ops::Range;
use std::path::PathBuf;

ids! {
    /// A file of the grammar. The first is the one that was asked for.
    FileId;
}

/// A range of bytes in a file of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this place to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    /// The empty place where this one starts.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty place where this one ends.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// One file of the grammar.
#[derive(Debug)]
pub struct SourceFile {
    /// Where it was read from, as diagnostics show it.
    pub path: PathBuf,
    /// Its path from the first file's folder, with `/`. Generated code cites this, so that it
    /// does not depend on where the checkout lives.
    pub name: String,
    /// Its text, without a byte-order mark and with `\n` for every line end.
    pub text: String,
    /// The string literals, in order.
    pub strings: Vec<Place>,
    /// For a file that comes with the compiler, the first import of it. Its path is not on disk.
    pub standard_import: Option<Place>,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, name: String, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
        let later_lines = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        Self { path, name, text, strings: Vec::new(), standard_import: None, line_starts }
    }

    pub fn is_in_string(&self, offset: u32) -> bool {
        let next = self.strings.get(self.strings.partition_point(|string| string.end <= offset));
        next.is_some_and(|string| string.start <= offset)
    }

    /// The columns of the spaces and tabs that start the line of a byte offset.
    pub fn margin(&self, offset: u32) -> usize {
        let line = &self.text.as_bytes()[self.line_starts[self.line(offset) - 1] as usize..];
        let widths = line.iter().map_while(|byte| match byte {
            b' ' => Some(1),
            b'\t' => Some(4),
            _ => None,
        });
        widths.sum()
    }

    /// The line of a byte offset, counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }
}

/// Every file of a grammar.
#[derive(Debug, Default)]
pub struct Sources {
    pub files: Table<FileId, SourceFile>,
}

impl Sources {
    pub fn text(&self, place: Place) -> &str {
        &self.files[place.file].text[place.range()]
    }

    /// `file:line`, as generated code cites a place.
    pub fn cite(&self, place: Place) -> String {
        let file = &self.files[place.file];
        format!("{}:{}", file.name.escape_debug(), file.line(place.start))
    }
}
