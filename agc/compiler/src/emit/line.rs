//! Text that knows its column, and can try whether something fits in the rest of the line.

use super::marks::{MARK, Mark, WIDTH};
use crate::source::{Place, Sources};

pub const INDENT: usize = 4;

const SPACES: &str = "                                ";

/// The most room that a line leaves for its citation.
const CITATION: usize = 36;

pub struct Line<'a> {
    pub sources: &'a Sources,
    text: String,
    marks: &'a mut Vec<Mark>,
    /// The columns that codegen puts before each line.
    margin: usize,
    /// Those that come after the margin.
    pub indent: usize,
    /// Whether the user's text is cited.
    pub cites: bool,
    column: usize,
    /// The room that the line's citation needs.
    reserved: usize,
    remark: Option<String>,
    /// Within an attempt to write without a break, whether that has failed.
    attempt: Option<bool>,
}

/// Where a [`Line`] was.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    text: usize,
    marks: usize,
    column: usize,
    reserved: usize,
}

impl<'a> Line<'a> {
    pub fn new(sources: &'a Sources, marks: &'a mut Vec<Mark>, margin: usize) -> Self {
        let (text, column) = (String::new(), margin);
        Self {
            sources,
            text,
            marks,
            margin,
            indent: 0,
            cites: true,
            column,
            reserved: 0,
            remark: None,
            attempt: None,
        }
    }

    pub fn finish(mut self) -> String {
        self.end_remark();
        self.text
    }

    /// Takes the text so far. What follows is on the same line.
    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    pub fn is_flat(&self) -> bool {
        self.attempt.is_some()
    }

    pub fn has_failed(&self) -> bool {
        self.attempt.is_some_and(|failed| failed || self.column > WIDTH)
    }

    pub fn fail(&mut self) {
        self.attempt = self.attempt.map(|_| true);
    }

    /// Whether the line has little more than its indentation.
    pub fn is_short(&self) -> bool {
        self.column <= self.margin + self.indent + 2 * INDENT
    }

    pub fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.len();
    }

    /// Counts text that codegen writes. Bytes count as columns, which at worst breaks a line early.
    pub fn skip(&mut self, text: &str) {
        self.column += text.len();
    }

    pub fn newline(&mut self) {
        if self.is_flat() {
            return self.fail();
        }
        self.end_remark();
        self.text.push('\n');
        for _ in 0..self.indent / SPACES.len() {
            self.text.push_str(SPACES);
        }
        self.text.push_str(&SPACES[..self.indent % SPACES.len()]);
        (self.column, self.reserved) = (self.margin + self.indent, 0);
    }

    /// Writes `inside` on lines that are indented, and starts a line after them.
    pub fn indented(&mut self, inside: impl FnOnce(&mut Self)) {
        self.indent += INDENT;
        self.newline();
        inside(self);
        self.indent -= INDENT;
        self.newline();
    }

    /// Ends the line with a comment, as far as there is room for it.
    pub fn remark(&mut self, remark: &str) {
        self.remark = Some(comment(remark));
    }

    fn end_remark(&mut self) {
        let Some(remark) = self.remark.take() else { return };
        match WIDTH.saturating_sub(self.column + " // ".len()) {
            room if remark.chars().count() <= room => self.text += &format!(" // {remark}"),
            0 => {}
            room => {
                self.text += &format!(" // {}…", String::from_iter(remark.chars().take(room - 1)))
            }
        }
    }

    pub fn mark(&mut self, mut mark: Mark) {
        if let Mark::Text { is_cited, .. } | Mark::Open { is_cited, .. } = &mut mark {
            *is_cited &= self.cites;
        }
        if let Mark::Text { place, is_cited: true } | Mark::Open { place, is_cited: true } = mark {
            let file = self.sources.files[place.file].name.len();
            self.reserved = CITATION.min(" // :999".len() + file);
        }
        if let Mark::Text { place, .. } = mark {
            let text = &self.sources.spelled(place);
            if let Some(end) = text.rfind('\n') {
                self.column = 0;
                self.skip(&text[end + 1..]);
            } else {
                self.skip(text);
            }
        }
        self.text.push(MARK);
        self.marks.push(mark);
    }

    /// Drops the spaces at the end of the user's text that was the last mark at `checkpoint`.
    pub fn trim(&mut self, checkpoint: Checkpoint) {
        let is_last = self.text[..checkpoint.text].ends_with(MARK);
        if let (true, Some(Mark::Text { place, .. })) =
            (is_last, self.marks[..checkpoint.marks].last_mut())
        {
            let length = self.sources.text(*place).trim_end_matches(' ').len();
            *place = Place { end: place.start + length as u32, ..*place };
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let (column, reserved) = (self.column, self.reserved);
        Checkpoint { text: self.text.len(), marks: self.marks.len(), column, reserved }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.text.truncate(checkpoint.text);
        self.marks.truncate(checkpoint.marks);
        (self.column, self.reserved) = (checkpoint.column, checkpoint.reserved);
    }

    /// Whether [`Line::fits`] would succeed. It writes nothing.
    pub fn would_fit(&mut self, write: impl FnOnce(&mut Self)) -> bool {
        let checkpoint = self.checkpoint();
        let fits = self.fits(0, write);
        self.restore(checkpoint);
        fits
    }

    /// Runs `write` without a break, if that leaves room for `tail` more columns.
    pub fn fits(&mut self, tail: usize, write: impl FnOnce(&mut Self)) -> bool {
        let checkpoint = self.checkpoint();
        self.attempt = Some(false);
        write(self);
        let fits =
            self.attempt.take() == Some(false) && self.column + tail + self.reserved <= WIDTH;
        if !fits {
            self.restore(checkpoint);
        }
        fits
    }
}

/// `text`, made harmless for a line comment.
pub fn comment(text: &str) -> String {
    let is_bidirectional = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|c: char| c.is_control() || is_bidirectional(c), " ")
}
