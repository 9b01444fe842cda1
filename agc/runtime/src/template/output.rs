//! Text in which the later lines of an insertion are indented like its first.

use super::verbatim::Captured;
use std::ops::Range;

/// Margins are ranges of the text itself, so that opening an insertion takes constant time.
#[derive(Default)]
pub struct Output {
    text: String,
    /// The offsets of the line breaks inside tokens.
    breaks: Vec<usize>,
    /// The margin of each open insertion.
    margins: Vec<Range<usize>>,
    /// The blanks at the start of the current line, unless the line is still empty.
    line: Option<Range<usize>>,
    /// Whether a space comes before any more text in this line.
    owes_space: bool,
}

impl Output {
    pub fn indent(&mut self) {
        self.margins.push(self.line.clone().unwrap_or_else(|| self.margin()));
    }

    pub fn dedent(&mut self) {
        self.margins.pop();
    }

    /// A space, unless the line ends after it.
    pub fn space(&mut self) {
        self.pay_space();
        self.owes_space = true;
    }

    fn pay_space(&mut self) {
        if std::mem::take(&mut self.owes_space) {
            self.write(" ");
        }
    }

    /// A line break inside a token. For indentation, the line goes on.
    pub fn break_token(&mut self) {
        self.pay_space();
        if self.line.is_none() {
            self.write_margin();
        }
        self.breaks.push(self.text.len());
        self.text.push('\n');
    }

    pub fn finish(self) -> Captured {
        Captured { text: self.text, breaks: self.breaks }
    }

    pub fn end_line(&mut self) {
        self.owes_space = false;
        match self.line.clone() {
            Some(blanks) if blanks.end == self.text.len() => {
                // An open insertion may have begun on this line, and then it keeps its margin.
                let end = blanks.start.max(self.margin().end);
                self.text.truncate(end);
                self.line = (end > blanks.start).then_some(blanks.start..end);
            }
            Some(_) => self.write("\n"),
            None => {}
        }
    }

    fn margin(&self) -> Range<usize> {
        self.margins.last().cloned().unwrap_or_default()
    }

    fn write_margin(&mut self) {
        let start = self.text.len();
        self.text.extend_from_within(self.margin());
        self.line = Some(start..self.text.len());
    }

    pub fn write(&mut self, text: &str) {
        for piece in text.split_inclusive('\n') {
            self.owes_space &= piece != "\n";
            self.pay_space();
            if self.line.is_none() && !matches!(piece, "\n" | "\r\n") {
                self.write_margin();
            }
            if let Some(blanks) = self.line.as_mut().filter(|it| it.end == self.text.len()) {
                blanks.end += piece.len() - piece.trim_start_matches([' ', '\t']).len();
            }
            self.text.push_str(piece);
            if piece.ends_with('\n') {
                self.line = None;
            }
        }
    }
}
