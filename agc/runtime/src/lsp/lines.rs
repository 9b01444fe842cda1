//! A text, and the way between its bytes and an editor's positions.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

/// On a line that is longer, counting starts from a table with an entry for each so many bytes.
const BLOCK: usize = 256;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Units {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Units {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    /// Each character is counted at its first byte.
    pub fn count(self, bytes: &[u8]) -> usize {
        let characters = || bytes.iter().filter(|&&it| it & 0xC0 != 0x80).count();
        match self {
            Self::Utf8 => bytes.len(),
            Self::Utf16 => characters() + bytes.iter().filter(|&&it| it >= 0xF0).count(),
            Self::Utf32 => characters(),
        }
    }
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

/// A line ends in `\n`, `\r\n` or `\r`.
pub(super) struct Lines {
    text: Arc<String>,
    units: Units,
    /// Most files of a workspace are never asked for a position.
    starts: OnceCell<Vec<usize>>,
    /// The units before each block.
    blocks: OnceCell<Vec<usize>>,
}

/// The starts of the lines whose predecessor's last byte lies in `range`.
fn starts_in(text: &[u8], range: Range<usize>) -> impl Iterator<Item = usize> {
    let ends = move |at: usize| match text[at] {
        b'\r' => text.get(at + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    };
    range.filter(move |&at| ends(at)).map(|at| at + 1)
}

impl Lines {
    pub fn new(text: String, units: Units) -> Self {
        Self { text: Arc::new(text), units, starts: OnceCell::new(), blocks: OnceCell::new() }
    }

    pub fn text(&self) -> &Arc<String> {
        &self.text
    }

    pub fn units(&self) -> Units {
        self.units
    }

    fn starts(&self) -> &[usize] {
        let all = || starts_in(self.text.as_bytes(), 0..self.text.len());
        self.starts.get_or_init(|| [0].into_iter().chain(all()).collect())
    }

    /// Without its line end.
    pub fn line(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.starts().get(line)?;
        let end = self.starts().get(line + 1).map_or(self.text.len(), |&it| it);
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    /// A position past the end of its line or of the text is that end, and one inside a character is its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.line(position.line) else { return self.text.len() };
        let mut column = 0;
        let is_past = |(_, character): &(usize, char)| {
            column += self.units.count(character.encode_utf8(&mut [0; 4]).as_bytes());
            column > position.column
        };
        let found = self.text[line.clone()].char_indices().find(is_past);
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn position(&self, offset: usize) -> Position {
        let mut offsets = 0..=offset.min(self.text.len());
        let offset = offsets.rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let line = self.starts().partition_point(|&start| start <= offset) - 1;
        let start = self.starts()[line];
        let column = match offset - start {
            0..BLOCK => self.units.count(&self.text.as_bytes()[start..offset]),
            _ => self.units_before(offset) - self.units_before(start),
        };
        Position { line, column }
    }

    fn units_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let blocks = self.blocks.get_or_init(|| {
            let later = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += self.units.count(block);
                Some(*total)
            });
            [0].into_iter().chain(later).collect()
        });
        blocks[offset / BLOCK] + self.units.count(&bytes[offset / BLOCK * BLOCK..offset])
    }

    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        Arc::make_mut(&mut self.text).replace_range(range.clone(), new);
        self.blocks.take();
        let Some(starts) = self.starts.get_mut() else { return };
        // The edit may part or join a `\r\n`, so the byte before it is looked at again.
        let from = range.start.saturating_sub(1);
        let first = starts.partition_point(|&start| start <= from);
        let last = starts.partition_point(|&start| start <= range.end);
        starts[last..].iter_mut().for_each(|start| *start = *start - range.len() + new.len());
        let found = starts_in(self.text.as_bytes(), from..range.start + new.len());
        starts.splice(first..last, found.collect::<Vec<_>>());
    }
}

#[cfg(test)]
mod tests {
    use super::{Lines, Position, Units};

    #[test]
    fn seeded_edits_keep_lines_and_positions_right() {
        let mut seed = 7_usize;
        let mut below = |limit: usize| {
            seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345);
            (seed >> 8) % limit
        };
        let long = "é😀x".repeat(50);
        let pieces = ["", "a", "\n", "\r", "\r\n", "é", "😀", "\n\r", &long];
        for units in Units::ALL {
            let mut lines = Lines::new(String::new(), units);
            for _ in 0..500 {
                let text = lines.text().to_string();
                let cuts = Vec::from_iter((0..=text.len()).filter(|&at| text.is_char_boundary(at)));
                let first = below(cuts.len());
                let last = (first + below(4) * below(4)).min(cuts.len() - 1);
                let (before, at) = (&text[..cuts[first]], cuts[first]);
                if !(before.ends_with('\r') && text[at..].starts_with('\n')) {
                    let plain = before.replace("\r\n", "\n").replace('\r', "\n");
                    let line = plain.rsplit('\n').next().unwrap();
                    let column = match units {
                        Units::Utf8 => line.len(),
                        Units::Utf16 => line.encode_utf16().count(),
                        Units::Utf32 => line.chars().count(),
                    };
                    let position = Position { line: plain.matches('\n').count(), column };
                    assert_eq!((lines.position(at), lines.offset(position)), (position, at));
                }
                lines.replace(at..cuts[last], pieces[below(pieces.len())]);
                assert_eq!(lines.starts(), Lines::new(lines.text().to_string(), units).starts());
            }
        }
    }

    #[test]
    fn a_position_outside_the_text_is_the_nearest_before_it() {
        let lines = Lines::new("a😀\r\nb".into(), Units::Utf16);
        let offset = |line, column| lines.offset(Position { line, column });
        assert_eq!([offset(0, 2), offset(0, 99), offset(1, 99), offset(9, 0)], [1, 5, 8, 8]);
    }
}
