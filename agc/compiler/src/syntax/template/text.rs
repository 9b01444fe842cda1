//! The text of a template, and where each byte of it stands.

use crate::source::{FileId, Place};

#[derive(Debug)]
pub struct TemplateText {
    pub value: String,
    file: FileId,
    /// The offset in the file of each byte, and of the end.
    offsets: Vec<u32>,
}

pub const BLANKS: [char; 2] = [' ', '\t'];

/// A character, and the offset where it is written.
type Placed = (char, usize);

impl TemplateText {
    /// A whole file. Its last line ends in a line break, whether or not an editor saved one.
    pub fn of_file(file: FileId, text: &str) -> Self {
        let is_open = !text.is_empty() && !text.ends_with('\n');
        let value = [text, if is_open { "\n" } else { "" }].concat();
        let offsets = (0..=value.len()).map(|offset| offset.min(text.len()) as u32).collect();
        Self { value, file, offsets }
    }

    /// A string that is written as `literal` at `place`. If it starts with a line break, it loses
    /// that, the indentation that its lines share, and the blanks before its closing quote.
    pub fn of_literal(place: Place, literal: &str, value: &str) -> Self {
        let (characters, end) = placed(literal, value);
        let mut lines: Vec<_> = characters.split_inclusive(|&(c, _)| c == '\n').collect();
        let first = literal.split_once('"').map_or("", |(_, content)| content);
        if first.trim_start_matches([' ', '\t']).starts_with('\n') {
            lines = dedented(&lines[1..]);
        }
        let mut text = Self { value: String::new(), file: place.file, offsets: Vec::new() };
        for &(c, offset) in lines.into_iter().flatten() {
            text.value.push(c);
            text.offsets.resize(text.value.len(), place.start + offset as u32);
        }
        text.offsets.push(place.start + end as u32);
        text
    }

    pub fn get(&self, range: &Range) -> &str {
        &self.value[range.clone()]
    }

    /// The name at `range`, without any `r#`.
    pub fn name(&self, range: &Range) -> &str {
        self.get(range).trim_start_matches("r#")
    }

    /// The blanks at the start of the line that `offset` is in.
    pub fn margin(&self, offset: usize) -> Range {
        let start = self.value[..offset].rfind('\n').map_or(0, |end| end + 1);
        start..offset - self.value[start..offset].trim_start_matches(BLANKS).len()
    }

    /// Whether the tag that starts at `offset` removes the white space before it.
    pub fn trims_before(&self, offset: usize) -> bool {
        ["{{-", "{%-", "{#-"].iter().any(|it| self.value[offset..].starts_with(it))
    }

    /// Whether the tag that ends at `offset` removes the white space after it.
    pub fn trims_after(&self, offset: usize) -> bool {
        ["-}}", "-%}", "-#}"].iter().any(|it| self.value[..offset].ends_with(it))
    }

    pub fn place(&self, range: &Range) -> Place {
        Place { file: self.file, start: self.offsets[range.start], end: self.offsets[range.end] }
    }
}

/// The characters of a valid string literal, and the offset of its closing quote.
fn placed(literal: &str, value: &str) -> (Vec<Placed>, usize) {
    let is_raw = literal.starts_with('r');
    let mut offset = literal.find('"').map_or(0, |quote| quote + 1);
    let mut characters = Vec::new();
    for c in value.chars() {
        while let Some(rest) = literal[offset..].strip_prefix("\\\n").filter(|_| !is_raw) {
            offset = literal.len() - rest.trim_start_matches([' ', '\t', '\n', '\r']).len();
        }
        characters.push((c, offset));
        offset += match literal.as_bytes()[offset..] {
            _ if is_raw => c.len_utf8(),
            [b'\\', b'x', ..] => 4,
            [b'\\', b'u', ..] => literal[offset..].find('}').map_or(2, |brace| brace + 1),
            [b'\\', ..] => 2,
            _ => c.len_utf8(),
        };
    }
    (characters, offset)
}

fn dedented<'a>(lines: &[&'a [Placed]]) -> Vec<&'a [Placed]> {
    let blanks = |line: &[Placed]| line.iter().take_while(|(c, _)| matches!(c, ' ' | '\t')).count();
    let is_blank = |line: &[Placed]| line.get(blanks(line)).is_none_or(|&(c, _)| c == '\n');
    let margin = lines.iter().filter(|it| !is_blank(it)).map(|it| blanks(it)).min().unwrap_or(0);
    lines.iter().map(|line| &line[if is_blank(line) { blanks(line) } else { margin }..]).collect()
}

/// A range of bytes in the text of a template.
pub type Range = std::ops::Range<usize>;
