//! The page, and what tokens and hints do to it.

use crate::parse::Lexicon;
use crate::print::line::Line;
use crate::print::notation::{Hint, Notation};
use crate::print::spacing::{Blanks, Run};

/// The strongest of the hints in a gap counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    #[default]
    None,
    Soft,
    /// A line break that needs a token after it.
    Inner,
    Line,
    Blank,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub(super) is_glued: bool,
    pub(super) is_spaced: bool,
    pub(super) kind: Break,
    /// The level of indentation after a break.
    pub(super) level: usize,
}

pub(in crate::print) struct Page {
    /// The finished lines.
    pub out: String,
    /// How many tokens have been written.
    pub count: usize,
    /// Whether no tokens had to be left fused.
    pub is_exact: bool,
    /// Whether the gap ends a block or a group that the next token closes.
    pub closes_block: bool,
    pub(super) line: Line,
    pub(super) gap: Gap,
    run: Run,
    pub(super) level: usize,
    /// The level from which hints indent a line.
    pub(super) base: usize,
    /// Whether a line break may part tokens that would fuse.
    pub(super) may_break: bool,
    /// The blocks of the offside rule that are open, and how many the gap has closed.
    pub(super) depth: usize,
    pub(super) closed: usize,
    /// For each open block, `count` and the gap at its start.
    blocks: Vec<(usize, Gap)>,
    width: usize,
    pub(super) step: usize,
    /// Without a limit, the text of a deep tree would be quadratic in its size.
    deepest: usize,
    pub(super) blanks: Blanks,
    pub(super) lexicon: Option<Lexicon>,
}

impl Page {
    /// What [`Page::hole`] writes.
    pub const HOLE: &str = "?";

    pub fn new(notation: &Notation, width: usize) -> Self {
        let step = usize::from(notation.indent);
        let blanks = Blanks::of(notation.lexicon, step);
        Self {
            out: String::new(),
            count: 0,
            is_exact: true,
            closes_block: false,
            line: Line::default(),
            gap: Gap::default(),
            run: Run::default(),
            level: 0,
            base: 0,
            may_break: true,
            depth: 0,
            closed: 0,
            blocks: Vec::new(),
            width,
            step,
            deepest: if blanks.indentation { (width / 4 * 3).clamp(40, 120) } else { 0 },
            blanks,
            lexicon: notation.lexicon,
        }
    }

    #[inline]
    pub fn hint(&mut self, hint: Hint) {
        match hint {
            Hint::Glue => self.gap.is_glued = true,
            Hint::Space => self.gap.is_spaced = true,
            Hint::Soft if self.line.is_broken() => self.ask(Break::Inner),
            Hint::Soft => {
                self.ask(Break::Soft);
                if self.blanks.newline.is_some() {
                    self.line.allow_break(self.indent(self.level));
                }
            }
            Hint::Line => self.ask(Break::Line),
            Hint::Blank => self.ask(Break::Blank),
            Hint::Group => {
                self.level += 1;
                self.line.open();
            }
            Hint::EndGroup => {
                self.closes_block |= self.gap.kind > Break::None && self.gap.level == self.level;
                self.outdent();
                self.line.outdent(self.indent(self.level));
                self.line.close();
            }
            Hint::Block => {
                self.blocks.push((self.count, self.gap));
                self.level += 1;
                self.ask(Break::Inner);
                self.gap.level = self.level;
            }
            Hint::EndBlock => {
                self.outdent();
                match self.blocks.pop() {
                    Some((count, gap)) if count == self.count => self.gap = gap,
                    _ => self.ask(Break::Inner),
                }
                self.closes_block = true;
            }
        }
    }

    #[inline]
    fn ask(&mut self, kind: Break) {
        if kind > self.gap.kind {
            (self.gap.kind, self.gap.level) = (kind, self.level);
        }
    }

    #[inline]
    fn outdent(&mut self) {
        self.level = self.level.saturating_sub(1);
        self.gap.level = self.gap.level.min(self.level);
    }

    #[inline]
    pub(super) fn indent(&self, level: usize) -> usize {
        let hinted = (level.saturating_sub(self.base) * self.step).min(self.deepest);
        (self.depth * self.step + hinted).max(self.blanks.newline.unwrap_or(0))
    }

    /// Keeps `spaces` or line `breaks` out of the gap. Without spaces, it also has no soft break, and
    /// what touches is not checked for fusing.
    #[inline]
    pub fn avoid(&mut self, spaces: bool, breaks: bool) {
        if breaks || spaces && self.gap.kind <= Break::Inner {
            self.gap.kind = Break::None;
            self.line.forbid_break();
        }
        if spaces {
            (self.gap.is_glued, self.gap.is_spaced) = (true, false);
            self.run.clear();
        }
    }

    #[inline]
    pub fn token(&mut self, text: &str) {
        self.word(text, text.len());
        self.count += 1;
    }

    /// Writes a stand-in for a token. Without soft breaks, its offset in `out` will be this.
    pub fn hole(&mut self) -> usize {
        self.run.clear();
        self.token(Self::HOLE);
        self.run.clear();
        self.out.len() + self.line.indent + self.line.text.len() - Self::HOLE.len()
    }

    /// Settles the gap, and writes `text`, of which the lexer matches `len` bytes at once.
    #[inline]
    pub(super) fn word(&mut self, text: &str, len: usize) {
        let gap = std::mem::take(&mut self.gap);
        self.closes_block = false;
        // A token that starts a line itself needs no break before it.
        let is_blank = text.as_bytes().first().is_none_or(u8::is_ascii_whitespace);
        if gap.kind >= Break::Inner && self.blanks.newline.is_some() && !is_blank {
            self.break_line(gap.kind == Break::Blank, gap.level);
        }
        if is_blank {
            self.line.forbid_break();
        }
        let start = self.line.text.len();
        let is_glued = gap.is_glued && !gap.is_spaced && gap.kind < Break::Inner;
        if start == 0 || is_glued || is_blank || !self.blanks.space {
            self.line.text.push_str(text);
            if self.lexicon.is_none_or(|it| self.run.holds(it, &self.line.text, start)) {
                self.run.push(start, len);
            } else {
                self.separate(start, text, len);
            }
        } else {
            self.line.text.push(' ');
            self.line.text.push_str(text);
            self.run.clear();
            self.run.push(start + 1, len);
        }
        if text.ends_with('\n') {
            self.end_line();
            self.line.indent = 0;
        }
    }

    /// Parts `text`, which was written at `start`, from the tokens that it has fused with.
    #[cold]
    fn separate(&mut self, start: usize, text: &str, len: usize) {
        self.line.text.truncate(start);
        if self.blanks.space {
            self.line.text.push(' ');
        } else if self.blanks.newline.is_some() && self.may_break {
            self.break_line(false, self.level);
        } else {
            self.is_exact = false;
        }
        self.run.clear();
        self.run.push(self.line.text.len(), len);
        self.line.text.push_str(text);
    }

    pub(super) fn end_line(&mut self) {
        self.line.finish(self.width, &mut self.out);
        self.run.clear();
    }

    fn break_line(&mut self, is_blank: bool, level: usize) {
        if !self.line.text.is_empty() {
            self.end_line();
            self.newline(is_blank);
            self.line.indent = self.indent(level);
        }
    }

    pub(super) fn newline(&mut self, is_blank: bool) {
        self.out.push_str(if is_blank && self.blanks.blank_line { "\n\n" } else { "\n" });
    }

    /// Ends the last line. It gets a line end only if a hint asks for one.
    pub fn finish(&mut self) {
        let has_text = !self.line.text.is_empty();
        self.end_line();
        if has_text && self.gap.kind >= Break::Line && self.blanks.newline == Some(0) {
            self.newline(false);
        }
    }
}
