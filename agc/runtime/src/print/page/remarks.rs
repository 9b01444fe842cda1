//! The comments in a gap.
//!
//! They keep the line breaks around them. So their text gives the same [`Remark`]s when it is read
//! again, or ones that lead to the same text.

use super::writer::{Break, Page};
use crate::print::comments::Remark;

impl Page {
    /// Writes the comments before the token `next`, or before the end.
    pub fn comments(&mut self, remarks: &[Remark<'_>], next: Option<&str>) {
        let is_at_end = next.is_none_or(|it| it.trim_start_matches([' ', '\t']).starts_with('\n'));
        let breaks_after = |index: usize| match remarks.get(index + 1) {
            Some(later) => remarks[index].breaks_after.max(later.breaks_before),
            None if is_at_end => 1,
            None => remarks[index].breaks_after,
        };
        let Some(last) = (0..remarks.len()).rfind(|&index| breaks_after(index) > 0) else {
            self.gap.breaks = remarks[0].breaks_before;
            return self.inline(remarks, next);
        };
        let is_at_brace = self.line.text.ends_with('}') || next == Some("{");
        let follows_code = !self.line.text.is_empty();
        if self.gap.kind == Break::Soft {
            self.line.take_break();
        }
        self.end_line();
        let gap = std::mem::take(&mut self.gap);
        let level = match gap.kind {
            _ if self.count == 0 || is_at_end => 0,
            Break::None if self.closes_block || is_at_brace => self.level,
            Break::None => self.level + 1,
            _ => gap.level,
        };
        let inner = level + usize::from(self.closes_block && !is_at_end);
        let mut wants_blank = gap.kind == Break::Blank && !is_at_end;
        let mut breaks = if self.count == 0 { 0 } else { remarks[0].breaks_before };
        if self.keeps_blank_lines && gap.opens {
            breaks = breaks.min(1);
        }
        for (index, remark) in remarks[..=last].iter().enumerate() {
            if breaks > 0 {
                // One that is indented like a block which has ended stays with that.
                let depth = self.closed.min(remark.depth as usize);
                self.newline(depth == 0 && std::mem::take(&mut wants_blank) || breaks > 1);
                let margin = self.margin(inner, &remark.text) + depth * self.out.indentation.step;
                self.out.indentation.pad(&mut self.out.text, margin);
            } else if self.blanks.space && (follows_code || index > 0) {
                self.out.text.push(' ');
            } else {
                let margin = self.block_indent();
                self.out.indentation.pad(&mut self.out.text, margin);
            }
            self.out.text.push_str(&remark.text);
            breaks = breaks_after(index);
        }
        if is_at_end {
            self.line.indent = 0;
            if next.is_none() && self.blanks.newline == Some(0) {
                self.newline(false);
            }
        } else {
            let is_last = self.keeps_blank_lines && self.closes_block;
            self.newline(wants_blank || breaks > 1 && !is_last);
            self.line.indent = self.indent(level);
            self.inline(&remarks[last + 1..], next);
        }
    }

    /// Where only an indented line break is skipped, a comment may still take in a plain one.
    fn margin(&self, level: usize, comment: &str) -> usize {
        let text = format!("\n{comment}");
        let is_whole = self.lexicon.is_some_and(|it| (it.first)(&text) == Some(0..text.len()));
        if level == 0 && is_whole { 0 } else { self.indent(level) }
    }

    /// Writes comments as if they were tokens.
    fn inline(&mut self, remarks: &[Remark<'_>], next: Option<&str>) {
        let is_glued = self.gap.is_glued && !self.gap.is_spaced && self.gap.kind < Break::Inner;
        let hugs_next = is_glued && next.is_some_and(|it| it.starts_with([',', ';', ')', ']']));
        self.gap.is_spaced |= hugs_next && !self.line.text.ends_with(['(', '[']);
        for remark in remarks {
            let lexeme = self.lexicon.and_then(|it| (it.first)(&remark.text));
            self.word(&remark.text, lexeme.map_or(0, |it| it.end));
        }
        self.gap.is_glued = hugs_next;
    }
}
