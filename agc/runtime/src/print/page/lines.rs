//! The lines of a language with the offside rule.
//!
//! Outside its brackets, only its tokens break and indent a line. Hints can ask for a blank line
//! where one ends anyway. Inside, they act as ever, from the depth of the line that opened those.

use super::writer::{Break, Page};
use crate::parse::{DEDENT, INDENT, Nesting};
use crate::print::notation::Hint;

/// Where a gap lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::print) enum Room {
    /// Where lines do not count.
    Free,
    /// In a line that must not be broken.
    Line,
    /// Before a line.
    Margin,
}

pub(in crate::print) struct Lines {
    brackets: &'static [[u16; 2]],
    nesting: Nesting,
    /// Whether a line has ended since the last token with text, and how many blocks.
    has_ended: bool,
    closed: u32,
    /// Whether hints act outside the brackets too.
    is_free: bool,
    /// Whether a token of the rule stands inside them, where no input has one.
    pub is_misplaced: bool,
}

impl Lines {
    /// Unless the text `is_free`, that takes the indentation away from the hints of `page`.
    pub fn new(brackets: &'static [[u16; 2]], is_free: bool, page: &mut Page) -> Self {
        let (nesting, has_ended, closed, is_misplaced) = Default::default();
        let lines = Self { brackets, nesting, has_ended, closed, is_free, is_misplaced };
        lines.rebase(page, 0);
        lines
    }

    /// Takes a token of the rule.
    pub fn line(&mut self, terminal: u16, page: &mut Page) {
        (page.gap.parts, page.gap.opens) = (true, terminal == INDENT);
        self.has_ended = true;
        self.is_misplaced |= self.nesting.brackets > 0;
        self.closed += u32::from(terminal == DEDENT);
        self.nesting = self.nesting.after(terminal, &[]);
    }

    /// Takes a token with text, after it is written.
    pub fn pass(&mut self, terminal: u16, page: &mut Page) {
        let before = self.nesting.brackets;
        self.nesting = self.nesting.after(terminal, self.brackets);
        self.rebase(page, before);
    }

    /// Takes how many brackets were open `before` the last token.
    fn rebase(&self, page: &mut Page, before: u32) {
        match (before, self.nesting.brackets) {
            _ if self.is_free => {}
            (_, 0) => page.base = usize::MAX,
            (0, _) => page.base = page.level,
            _ => {}
        }
    }

    /// A break inside brackets is indented even if its group started before them.
    pub fn notice(&self, hint: Hint, page: &mut Page) {
        if hint.is_soft() && self.nesting.brackets > 0 && page.level == page.base {
            page.base = page.base.saturating_sub(1);
        }
    }

    /// Gives the gap the line break that the rule needs, or none.
    pub fn settle(&mut self, page: &mut Page) -> Room {
        page.depth = self.nesting.blocks as usize;
        page.closed = std::mem::take(&mut self.closed) as usize;
        page.may_break = self.is_free || self.nesting.brackets > 0;
        if std::mem::take(&mut self.has_ended) {
            (page.gap.kind, page.gap.is_tight) = (page.gap.kind.max(Break::Line), false);
            page.line.forbid_break();
            if page.line.text.is_empty() {
                // A token that ends in a line break does not end its line.
                if page.count > 0 {
                    page.newline(false);
                }
                page.line.indent = page.indent(0);
            }
            Room::Margin
        } else if page.count == 0 {
            Room::Margin
        } else if page.may_break {
            Room::Free
        } else {
            page.avoid(false, true);
            Room::Line
        }
    }
}
