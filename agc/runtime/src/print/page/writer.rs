//! The page, and what tokens and hints do to it.

use super::chains::Chains;
use crate::parse::Lexicon;
use crate::print::line::{self, Indentation, Kind, Line, Margin, Open, Opening, Output, When};
use crate::print::notation::Hint;
use crate::print::spacing::{Blanks, Run};
use crate::print::style::Style;

/// No hint indents a line further.
const MOST_COLUMNS: usize = 120;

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
    pub(super) is_tight: bool,
    /// Whether it is the first of a block or group, and whether it has a break that may part two items.
    pub(super) opens: bool,
    pub(super) parts: bool,
    /// Whether it has a soft break that is kept.
    is_kept: bool,
    /// The line ends that the input has here, up to two.
    pub(super) breaks: u8,
    /// Those that it had before a tight token, which go to the next item.
    carried: u8,
}

pub(in crate::print) struct Page {
    pub out: Output,
    /// How many tokens have been written.
    pub count: usize,
    /// The length of the last.
    pub(super) last_len: usize,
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
    /// For each open block, `count` and the gap at its start, and the level inside.
    blocks: Vec<(usize, Gap, usize)>,
    /// How many groups have been opened, and `count` at the last.
    pub(super) groups: usize,
    opened: Option<usize>,
    pub(super) chains: Chains,
    pub(super) keeps_blank_lines: bool,
    /// Whether blocks indent a line that a token has started.
    indents_after_token: bool,
    pub(super) blanks: Blanks,
    pub(super) lexicon: Option<Lexicon>,
}

impl Page {
    /// What [`Page::hole`] writes.
    pub const HOLE: &str = "?";

    pub fn new(lexicon: Option<Lexicon>, style: &Style) -> Self {
        let (step, width) = (usize::from(style.indent), style.width);
        let blanks = Blanks::of(lexicon, step);
        let indentation = Indentation {
            step,
            has_tabs: style.has_tabs && blanks.tabs && step > 0,
            least: blanks.newline.unwrap_or(0),
            most: if blanks.indentation { (width / 4 * 3).clamp(40, MOST_COLUMNS) } else { 0 },
        };
        let (text, separators, has_new_kept_break) = Default::default();
        Self {
            out: Output { text, width, indentation, separators, has_new_kept_break },
            count: 0,
            last_len: 0,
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
            groups: 0,
            opened: None,
            chains: Chains::default(),
            keeps_blank_lines: style.keeps_blank_lines,
            indents_after_token: style.indents_after_token
                && blanks.space
                && blanks.newline.is_none()
                && lexicon.is_some_and(|it| (it.first)("\n ") == Some(0..1)),
            blanks,
            lexicon,
        }
    }

    #[inline]
    pub fn hint(&mut self, hint: Hint) {
        match hint {
            Hint::Glue => self.gap.is_glued = true,
            Hint::Space => self.gap.is_spaced = true,
            Hint::Tight => self.gap.is_tight = true,
            Hint::Soft => self.soft(When::Broken),
            Hint::Kept => self.soft(When::Kept),
            Hint::Fill => self.soft(When::Needed),
            Hint::Hang => self.soft(When::Helpful),
            Hint::Line | Hint::Blank => {
                self.gap.parts = true;
                self.ask(if hint == Hint::Line { Break::Line } else { Break::Blank });
            }
            Hint::Group => _ = self.open(Kind::Plain),
            Hint::FilledGroup => _ = self.open(Kind::Filled),
            Hint::HuggedGroup => _ = self.open(Kind::Hugged),
            Hint::EndGroup => {
                self.opened = None;
                if self.line.innermost() != Open::Flat {
                    self.closes_block |=
                        self.gap.kind > Break::None && self.gap.level == self.level;
                    self.outdent();
                    if let Some(last) = self.line.last_break() {
                        last.margin.level = last.margin.level.min(self.level);
                    }
                }
                self.line.close();
            }
            Hint::Hug => self.line.hug(),
            Hint::EndHug => self.line.end_hug(),
            Hint::Chain(link) => self.link(link),
            Hint::Separator(_) => {}
            Hint::Block => {
                self.blocks.push((self.count, self.gap, self.level + 1));
                self.level += 1;
                self.ask(Break::Inner);
                (self.gap.level, self.gap.opens) = (self.level, true);
            }
            Hint::EndBlock => {
                self.outdent();
                match self.blocks.pop() {
                    Some((count, gap, _)) if count == self.count => self.gap = gap,
                    _ => self.ask(Break::Inner),
                }
                self.closes_block = true;
            }
        }
    }

    #[inline]
    pub(super) fn open(&mut self, kind: Kind) -> Opening {
        (self.groups, self.opened) = (self.groups + 1, Some(self.count));
        self.level += 1;
        self.line.open(kind, self.level - 1)
    }

    #[inline]
    fn soft(&mut self, when: When) {
        self.gap.opens |= self.opened == Some(self.count) && !self.gap.parts;
        self.gap.parts = true;
        match self.line.innermost() {
            Open::Broken if !when.fills() => return self.ask(Break::Inner),
            Open::Flat => {
                self.line.reopen(self.level);
                self.level += 1;
            }
            _ => self.gap.is_kept |= when == When::Kept,
        }
        self.ask(Break::Soft);
        if self.blanks.newline.is_some() {
            let margin = self.margin_at(self.level);
            self.line.allow_break(line::Break { margin, when, is_blank: false });
        }
    }

    /// Takes how many line ends the input has before the node or token that comes next.
    #[inline]
    pub fn follow(&mut self, breaks: u8) {
        self.gap.breaks = self.gap.breaks.max(breaks).max(self.gap.carried);
    }

    /// Whether the gap can be a line break.
    #[inline]
    pub fn is_breakable(&self) -> bool {
        self.gap.kind > Break::None
    }

    #[inline]
    pub fn enter(&mut self) {
        self.closes_block = false;
        self.chains.enter();
    }

    /// Ends a list with `text`, unless that is on one line.
    pub fn last_separator(&mut self, text: &'static str, number: u32) {
        if self.line.text.is_empty() {
            return;
        }
        let is_in_block = self.blocks.last().is_some_and(|it| it.2 == self.level);
        match self.line.innermost() {
            open if is_in_block || open == Open::Broken => {
                self.line.text.push_str(text);
                self.out.separators.push(number);
                self.run.clear();
            }
            Open::Undecided => self.line.last_separator(text, number),
            _ => {}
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
    fn margin_at(&self, level: usize) -> Margin {
        Margin { depth: self.depth, level, base: self.base }
    }

    #[inline]
    pub(super) fn indent(&self, level: usize) -> usize {
        self.out.indentation.columns(self.margin_at(level))
    }

    /// The columns before a line that a token has started.
    pub(super) fn block_indent(&self) -> usize {
        let is_due = self.indents_after_token && self.out.text.ends_with('\n');
        if is_due { (self.blocks.len() * self.out.indentation.step).min(MOST_COLUMNS) } else { 0 }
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
        (self.count, self.last_len) = (self.count + 1, text.len());
        self.chains.pass_token();
        if self.line.is_hugging() && !self.line.text.is_empty() && text.contains('\n') {
            self.hug_lines(text);
        }
    }

    /// Ends the line in the last token, which has several.
    #[cold]
    fn hug_lines(&mut self, token: &str) {
        let Some((first, last)) = token.find('\n').zip(token.rfind('\n')) else { return };
        self.line.text.truncate(self.line.text.len() - (token.len() - first));
        self.end_line();
        self.out.text.push_str(&token[first..=last]);
        self.line.indent = 0;
        self.line.text.push_str(&token[last + 1..]);
    }

    /// Writes a stand-in for a token. Without soft breaks, its offset in `out` will be this.
    pub fn hole(&mut self) -> usize {
        self.run.clear();
        self.token(Self::HOLE);
        self.run.clear();
        self.out.text.len() + self.line.indent + self.line.text.len() - Self::HOLE.len()
    }

    /// Settles the gap, and writes `text`, of which the lexer matches `len` bytes at once.
    #[inline]
    pub(super) fn word(&mut self, text: &str, len: usize) {
        let mut gap = std::mem::take(&mut self.gap);
        self.closes_block = false;
        if gap.is_tight || gap.breaks > 0 {
            self.adjust(&mut gap);
        }
        // A token that starts a line itself needs no break before it.
        let is_blank = text.as_bytes().first().is_none_or(u8::is_ascii_whitespace);
        if gap.kind >= Break::Inner && self.blanks.newline.is_some() && !is_blank {
            self.break_line(gap.kind == Break::Blank, gap.level);
        }
        if is_blank {
            self.line.forbid_break();
        }
        let start = self.line.text.len();
        if self.indents_after_token && start == 0 && !is_blank {
            self.line.indent = self.block_indent();
        }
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

    /// Takes the break out of a tight gap, or gives a gap what it keeps of the input.
    fn adjust(&mut self, gap: &mut Gap) {
        if gap.is_tight && !gap.opens {
            (gap.kind, gap.is_glued, self.gap.carried) = (Break::None, true, gap.breaks);
            return self.line.forbid_break();
        }
        if gap.kind == Break::Soft && gap.is_kept && gap.breaks > 0 && self.blanks.newline.is_some()
        {
            self.line.take_break();
            gap.kind = Break::Inner;
        }
        if self.keeps_blank_lines && gap.breaks > 1 && gap.parts && !gap.opens {
            if gap.kind >= Break::Inner {
                gap.kind = Break::Blank;
            } else if let Some(last) = self.line.last_break() {
                last.is_blank = self.blanks.blank_line;
            }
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

    /// Returns the levels of the groups that no longer count, since they have stayed flat.
    pub(super) fn end_line(&mut self) -> Vec<usize> {
        let flat = self.line.finish(&mut self.out);
        self.run.clear();
        if !flat.is_empty() {
            let lower = |level| Margin { depth: 0, level, base: self.base }.without(&flat);
            for block in self.blocks.iter_mut().rev().take_while(|it| it.2 > flat[0]) {
                block.2 = lower(block.2).level;
            }
            let own = lower(self.level);
            (self.gap.level, self.level, self.base) =
                (lower(self.gap.level).level, own.level, own.base);
        }
        flat
    }

    fn break_line(&mut self, is_blank: bool, level: usize) {
        if !self.line.text.is_empty() {
            let flat = self.end_line();
            self.newline(is_blank);
            self.line.indent = self.indent(level - flat.partition_point(|&it| it < level));
        }
    }

    pub(super) fn newline(&mut self, is_blank: bool) {
        self.out.text.push_str(if is_blank && self.blanks.blank_line { "\n\n" } else { "\n" });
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
