//! The text of a grammar's files, and places in it.

use crate::ids::{Table, ids};
use crate::renaming::{Renaming, Space};
use std::borrow::Cow;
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

/// One file of the grammar. A file that is imported under several renamings has an *instance* of
/// this for each, all with its text as it is written.
#[derive(Clone, Debug)]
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
    /// The first instance of the file, if this is a later one.
    pub original: Option<FileId>,
    /// The import that led here, if a renaming applies.
    pub renamed_at: Option<Place>,
    /// What the rest of the grammar calls its renamed and private names.
    pub renaming: Renaming,
    /// The words of its Rust that rustc must see under other names, in order.
    pub respellings: Vec<(Place, String)>,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, name: String, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
        let later_lines = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        let (strings, standard_import, original, renamed_at, renaming, respellings) =
            Default::default();
        Self {
            path,
            name,
            text,
            strings,
            standard_import,
            original,
            renamed_at,
            renaming,
            respellings,
            line_starts,
        }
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

    /// The respellings that lie within `place`.
    pub fn respellings(&self, place: Place) -> &[(Place, String)] {
        let all = &self.files[place.file].respellings;
        let rest = &all[all.partition_point(|it| it.0.start < place.start)..];
        &rest[..rest.partition_point(|it| it.0.end <= place.end)]
    }

    /// The Rust at `place`, as rustc sees it.
    pub fn spelled(&self, place: Place) -> Cow<'_, str> {
        let mut text = Cow::from(self.text(place));
        for (word, spelling) in self.respellings(place).iter().rev() {
            let start = (word.start - place.start) as usize;
            text.to_mut().replace_range(start..start + word.range().len(), spelling);
        }
        text
    }

    /// What the grammar calls the thing that `file` calls `name`.
    pub fn meant<'a>(&'a self, file: FileId, space: Space, name: &'a str) -> &'a str {
        self.files[file].renaming.get(space, name).unwrap_or(name)
    }

    /// What `file` calls the thing that the grammar calls `name`.
    #[cfg(feature = "inspect")]
    pub fn written<'a>(&'a self, file: FileId, space: Space, name: &'a str) -> &'a str {
        self.files[file].renaming.pairs(space).find(|it| it.1 == name).map_or(name, |it| it.0)
    }

    /// The same text in the first instance of its file.
    pub fn original(&self, place: Place) -> Place {
        Place { file: self.files[place.file].original.unwrap_or(place.file), ..place }
    }

    /// The imports through which a renaming reaches `file`, the nearest first.
    pub fn renaming_imports(&self, file: FileId) -> impl Iterator<Item = Place> {
        std::iter::successors(self.files[file].renamed_at, |it| self.files[it.file].renamed_at)
    }

    /// `file:line`, as generated code cites a place.
    pub fn cite(&self, place: Place) -> String {
        let file = &self.files[place.file];
        format!("{}:{}", file.name.escape_debug(), file.line(place.start))
    }
}
