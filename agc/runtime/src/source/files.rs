//! The files of a program, which lie end to end in one text.

use super::text::{Position, Source};
use crate::{Diagnostic, Span};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// Stands between two files, so that the end of one is not the start of the next.
pub(crate) const SEPARATOR: &str = "\n";

/// The files of a program, in the order of their paths. It tells which one a [`Span`] lies in, and
/// [renders](Files::render) diagnostics. A clone shares the text.
#[derive(Clone, Default)]
pub struct Files {
    /// It may go on after the last file.
    text: Arc<String>,
    entries: Arc<[Entry]>,
}

struct Entry {
    path: Box<str>,
    extent: Span,
    /// Made when a place in the file is first asked for.
    source: OnceLock<Box<Source>>,
}

/// A place in one file. `Display` shows `path:line:column`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The file, whose name is its path.
    pub source: &'a Source,
    /// The place in the text of that file.
    pub span: Span,
}

impl Files {
    /// Takes the path and the length of each file in `text`.
    pub(crate) fn within<'a>(
        text: Arc<String>,
        all: impl IntoIterator<Item = (&'a str, u32)>,
    ) -> Self {
        let mut end = None;
        let entries = all.into_iter().map(|(path, len)| {
            let start = end.map_or(0, |it| it + SEPARATOR.len() as u32);
            end = Some(start + len);
            Entry {
                path: path.into(),
                extent: Span::new(start, start + len),
                source: OnceLock::new(),
            }
        });
        Self { text, entries: entries.collect() }
    }

    /// These, in this order. Together they must fit a span.
    pub(crate) fn of(sources: &[&Source]) -> Self {
        let text = sources.iter().map(|it| it.text()).collect::<Vec<_>>().join(SEPARATOR);
        Self::within(text.into(), sources.iter().map(|it| (it.name(), it.text().len() as u32)))
    }

    /// The path of each file, and the span of all its text.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Span)> {
        self.entries.iter().map(|it| (&*it.path, it.extent))
    }

    /// The path of the file in which `span` starts, as it was given.
    pub fn path(&self, span: Span) -> &str {
        self.entries.get(self.index(span)).map_or("", |it| &it.path)
    }

    /// The file in which `span` starts, and the part of the span that lies in it. For a program
    /// without files, that is an empty one without a path.
    pub fn locate(&self, span: Span) -> Location<'_> {
        static NOWHERE: OnceLock<Source> = OnceLock::new();
        let Some(Entry { path, extent, source }) = self.entries.get(self.index(span)) else {
            let source = NOWHERE.get_or_init(|| Source::new("", ""));
            return Location { source, span: Span::default() };
        };
        let source = source.get_or_init(|| Source::new(&**path, &self.text[extent.range()]).into());
        let inside = |offset: u32| offset.clamp(extent.start, extent.end) - extent.start;
        Location { source, span: Span::new(inside(span.start), inside(span.end)) }
    }

    /// The number of the file in which `span` starts.
    pub(crate) fn index(&self, span: Span) -> usize {
        self.entries.partition_point(|it| it.extent.start <= span.start).saturating_sub(1)
    }

    /// All of that file.
    pub(crate) fn extent(&self, span: Span) -> Span {
        self.entries.get(self.index(span)).map_or_else(Span::default, |it| it.extent)
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Location<'_> {
    /// The line and column where it starts.
    pub fn start(&self) -> Position {
        self.source.position(self.span.start)
    }

    /// The line and column after its last character.
    pub fn end(&self) -> Position {
        self.source.position(self.span.end)
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source.name() {
            "" => write!(f, "{}", self.start()),
            path => write!(f, "{path}:{}", self.start()),
        }
    }
}

/// The bytes of one text for files that each have an input and further bytes, or else the index of
/// the first that a span cannot reach.
pub(crate) fn joined_len(files: impl Iterator<Item = (usize, usize)>) -> Result<usize, usize> {
    files.enumerate().try_fold(0_usize, |before, (index, (input, further))| {
        let lens = [if index == 0 { 0 } else { SEPARATOR.len() }, input, further];
        let len = lens.into_iter().try_fold(before, usize::checked_add);
        len.filter(|&it| u32::try_from(it).is_ok()).ok_or(index)
    })
}

/// Says that the file at `path` is that first one.
pub(crate) fn too_large(path: &str) -> Diagnostic {
    let message = format!(
        "the files of a program must be smaller than 4 GiB together, and `{path}` passes that"
    );
    Diagnostic::error(Span::default(), message)
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::joined_len;

    #[test]
    fn the_file_that_passes_four_gibibytes_is_found() {
        let half = 1 << 31;
        assert_eq!(joined_len([(half, 0), (half - 2, 0)].into_iter()), Ok((1 << 32) - 1));
        assert_eq!(joined_len([(half, 0), (half - 2, 1)].into_iter()), Err(1));
        assert_eq!(joined_len([(half, 0), (half - 2, 0), (0, 0), (5, 0)].into_iter()), Err(2));
    }
}
