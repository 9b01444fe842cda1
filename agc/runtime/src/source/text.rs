//! A text with a name, and the lines and columns in it.

use crate::Span;
use std::fmt;
use std::sync::OnceLock;

/// An input and the name that messages call it by.
///
/// ```
/// use agc_runtime::{Diagnostic, Source, Span};
///
/// let source = Source::new("sum.txt", "1 +\nπ + x\n");
/// let problem = Diagnostic::error(Span::new(9, 10), "`x` is not declared");
/// assert_eq!(source.position(problem.span.start).to_string(), "2:5");
/// assert_eq!(
///     source.render(&problem),
///     "error: `x` is not declared\n --> sum.txt:2:5\n  |\n2 | π + x\n  |     ^\n"
/// );
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    index: OnceLock<Index>,
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

#[derive(Clone, Debug)]
struct Index {
    line_starts: Vec<usize>,
    /// The number of characters before each block, so that a column on a huge line is cheap.
    characters: Vec<usize>,
}

const BLOCK: usize = 512;

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl Source {
    /// Takes `text` as it is, so spans must come from parsing that same text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), index: OnceLock::new() }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text to parse.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset, such as a span's `start`. An offset past the end
    /// counts as the end.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.boundary(offset as usize);
        let Index { line_starts, characters } = self.index();
        let characters_before = |offset: usize| {
            let block = offset / BLOCK;
            characters[block] + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
        };
        let line = line_starts.partition_point(|&start| start <= offset);
        let column = characters_before(offset) - characters_before(line_starts[line - 1]) + 1;
        Position { line, column }
    }

    /// The line around `offset`, without its line end.
    pub(crate) fn line_around(&self, offset: usize) -> Span {
        let starts = &self.index().line_starts;
        let next = starts.partition_point(|&start| start <= offset);
        let end = starts.get(next).map_or(self.text.len(), |start| start - 1);
        Span::new(starts[next - 1] as u32, end as u32)
    }

    /// The nearest character boundary at or before `offset`, but after a byte-order mark.
    pub(crate) fn boundary(&self, offset: usize) -> usize {
        let mut offsets = self.start()..=offset.min(self.text.len());
        offsets.rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(self.start())
    }

    /// Where the first line starts. A byte-order mark takes no column.
    fn start(&self) -> usize {
        self.text.len() - self.text.strip_prefix('\u{feff}').unwrap_or(&self.text).len()
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let later_lines = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
            let later_blocks = self.text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
                *total += count_characters(block);
                Some(*total)
            });
            Index {
                line_starts: std::iter::once(self.start()).chain(later_lines).collect(),
                characters: std::iter::once(0).chain(later_blocks).collect(),
            }
        })
    }
}
