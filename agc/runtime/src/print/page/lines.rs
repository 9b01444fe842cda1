//! The lines of a language with the offside rule.
//!
//! Outside its brackets, only its tokens break and indent a line. Hints can ask for a blank line
//! where one ends anyway. Inside, they act as ever, from the depth of the line that opened those.

use super::writer::{Break, Page};
use crate::parse::{DEDENT, Nesting};
use crate::print::notation::Hint;

pub(in crate::print) struct Lines {
    brackets: &'static [[u16; 2]],
    nesting: Nesting,
    /// Whether a line has ended since the last token with text, and how many blocks.
    has_ended: bool,
    closed: u32,
}

impl Lines {
    pub fn new(brackets: &'static [[u16; 2]]) -> Self {
        Self { brackets, nesting: Nesting::default(), has_ended: false, closed: 0 }
    }

    /// Takes a token of the rule.
    pub fn line(&mut self, terminal: u16) {
        self.has_ended = true;
        self.closed += u32::from(terminal == DEDENT);
        self.nesting = self.nesting.after(terminal, &[]);
    }

    /// Takes a token with text, after it is written.
    pub fn pass(&mut self, terminal: u16, page: &mut Page) {
        let before = self.nesting.brackets;
        self.nesting = self.nesting.after(terminal, self.brackets);
        match (before, self.nesting.brackets) {
            (_, 0) => page.base = usize::MAX,
            (0, _) => page.base = page.level,
            _ => {}
        }
    }

    /// A break inside brackets is indented even if its group started before them.
    pub fn notice(&self, hint: Hint, page: &mut Page) {
        if hint == Hint::Soft && self.nesting.brackets > 0 && page.level == page.base {
            page.base = page.base.saturating_sub(1);
        }
    }

    /// Gives the gap the line break that the rule needs, or none. Returns whether it may have one.
    pub fn settle(&mut self, page: &mut Page) -> bool {
        page.depth = self.nesting.blocks as usize;
        page.closed = std::mem::take(&mut self.closed) as usize;
        if std::mem::take(&mut self.has_ended) {
            page.gap.kind = page.gap.kind.max(Break::Line);
            page.line.forbid_break();
            if page.line.text.is_empty() {
                // A token that ends in a line break does not end its line.
                if page.count > 0 {
                    page.newline(false);
                }
                page.line.indent = page.indent(0);
            }
        } else if self.nesting.brackets == 0 && page.count > 0 {
            page.avoid(false, true);
            return false;
        }
        true
    }
}
