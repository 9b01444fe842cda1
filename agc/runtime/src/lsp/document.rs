//! A file as the editor has it, and as a language sees it.

use super::lines::{Lines, Position, Units};
use crate::Span;
use std::cell::OnceCell;
use std::sync::Arc;

const MARK: &str = "\u{feff}";

pub(super) struct Document {
    /// As the client spells it.
    pub uri: String,
    /// The client's, while the file is open.
    pub version: Option<i64>,
    /// Differs for each text that any file has had.
    pub revision: u64,
    raw: Lines,
    /// Without a byte-order mark and with `\n` for `\r\n`, if that is another text.
    plain: OnceCell<Option<Lines>>,
}

impl Document {
    pub fn new(uri: String, text: String, units: Units, revision: u64) -> Self {
        let raw = Lines::new(text, units);
        Self { uri, version: None, revision, raw, plain: OnceCell::new() }
    }

    /// Replaces a range, or else all. The ends of the range may come in either order.
    pub fn edit(&mut self, range: Option<[Position; 2]>, text: &str) {
        match range.map(|it| it.map(|end| self.raw.offset(end))) {
            Some([start, end]) => self.raw.replace(start.min(end)..start.max(end), text),
            None => self.raw = Lines::new(text.to_owned(), self.raw.units()),
        }
        let was_plain = matches!(self.plain.get(), Some(None));
        if !was_plain || text.contains('\r') || self.raw.text().starts_with(MARK) {
            self.plain.take();
        }
    }

    pub fn lines(&self) -> &Lines {
        let plain = self.plain.get_or_init(|| {
            let raw = self.raw.text();
            let text = raw.strip_prefix(MARK).unwrap_or(raw);
            (text.len() < raw.len() || text.contains('\r')).then(|| {
                // As in a file that is read, a lone `\r` stays unless all lines end that way.
                let plain = match text.contains('\n') {
                    true => text.replace("\r\n", "\n").replace("\r\n", "\n\n"),
                    false => text.replace('\r', "\n"),
                };
                Lines::new(plain, self.raw.units())
            })
        });
        plain.as_ref().unwrap_or(&self.raw)
    }

    pub fn text(&self) -> &Arc<String> {
        self.lines().text()
    }

    /// The columns that a byte-order mark takes on that line.
    fn margin(&self, line: usize) -> usize {
        let has_mark = line == 0 && self.raw.text().starts_with(MARK);
        if has_mark { self.raw.units().count(MARK.as_bytes()) } else { 0 }
    }

    pub fn offset(&self, position: Position) -> u32 {
        let column = position.column.saturating_sub(self.margin(position.line));
        self.lines().offset(Position { column, ..position }) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let position = self.lines().position(offset as usize);
        Position { column: position.column + self.margin(position.line), ..position }
    }

    /// As JSON.
    pub fn range(&self, span: Span) -> String {
        let [start, end] = [span.start, span.end.max(span.start)].map(|offset| {
            let Position { line, column } = self.position(offset);
            format!(r#"{{"line":{line},"character":{column}}}"#)
        });
        format!(r#"{{"start":{start},"end":{end}}}"#)
    }

    /// New text with the line end of the first line.
    pub fn with_line_ends(&self, text: &str) -> String {
        let (raw, first) = (self.raw.text(), self.raw.line(0).unwrap_or_default());
        let mut ends = ["\r\n", "\r"].into_iter();
        text.replace('\n', ends.find(|it| raw[first.end..].starts_with(it)).unwrap_or("\n"))
    }
}
