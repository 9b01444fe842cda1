//! Writes the user's Rust as marks, with generated code in the place of the notation.

use super::line::{INDENT, Line};
use super::marks::Mark;
use crate::lower::rust::{Expr, Written};
use crate::source::Place;

impl Line<'_> {
    /// Later lines of the user's text keep their indentation relative to the first.
    pub fn written(&mut self, Written { place, replacements, .. }: &Written, tail: usize) {
        let source = &self.sources.files[place.file].text;
        if source[place.range()].contains('\n') && self.is_flat() {
            return self.fail();
        }
        let (outer, margin) = (self.indent, self.sources.files[place.file].margin(place.start));
        let mut rest = *place;
        for (index, (replaced, replacement)) in replacements.iter().enumerate() {
            self.copy(rest.before().to(replaced.before()), outer, margin);
            rest = replaced.after().to(rest);
            let next = replacements.get(index + 1).map(|it| rest.before().to(it.0.before()));
            let following = self.sources.text(next.unwrap_or(rest));
            let tail = match following.find('\n') {
                Some(end) => end,
                None if next.is_some() => following.len(),
                None => following.len() + tail,
            };
            // A break after a sign would part it from its operand.
            let is_operand = source[..replaced.start as usize].ends_with(['*', '&', '!', '-']);
            match replacement {
                Some(expr) if is_operand => self.expr(expr, tail),
                Some(expr) => self.replacement(expr, tail),
                None => {}
            }
        }
        self.copy(rest, outer, margin);
        self.indent = outer;
    }

    /// Generated code within the user's line, which may break before it.
    fn replacement(&mut self, expr: &Expr, tail: usize) {
        if self.is_flat() || self.is_short() {
            return self.expr(expr, tail);
        }
        if self.fits(tail, |line| line.expr(expr, tail)) {
            return;
        }
        let checkpoint = self.checkpoint();
        self.indent += INDENT;
        self.newline();
        let fits = self.fits(tail, |line| line.expr(expr, tail));
        self.indent -= INDENT;
        if fits {
            self.trim(checkpoint);
        } else {
            self.restore(checkpoint);
            self.expr(expr, tail);
        }
    }

    fn copy(&mut self, place: Place, indent: usize, margin: usize) {
        let file = &self.sources.files[place.file];
        let ends = file.text[place.range()].match_indices('\n').map(|it| place.start + it.0 as u32);
        let mut start = place.start;
        for end in ends.filter(|&end| !file.is_in_string(end)).chain([place.end]) {
            if start > place.start {
                let line = &file.text[start as usize..end as usize];
                let own = line.len() - line.trim_start_matches([' ', '\t']).len();
                self.indent = indent + file.margin(start).saturating_sub(margin);
                self.newline();
                start += own as u32;
            }
            let piece = Place { start, end, ..place };
            if let Some(first) = self.sources.text(piece).trim_start().chars().next() {
                self.mark(Mark::Text { place: piece, is_cited: !matches!(first, '/' | '*' | '}') });
            } else if start < end {
                self.mark(Mark::Text { place: piece, is_cited: false });
            }
            start = end + 1;
        }
    }
}
