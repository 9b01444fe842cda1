//! Moves the later lines of a comment as far as its first line has moved.
//!
//! A comment is laid out without the indentation that its later lines share, so that the layout
//! does not depend on where it stood. It gets that back once its column is known.

use crate::parse::{COMMENT, Reading};
use crate::print::located::{Located, Meant, misreading};
use crate::print::style::Style;
use crate::print::syntax::Context;
use unicode_width::UnicodeWidthStr;

const TAB: usize = 8;

/// Later lines do not follow past this column, or a text could be quadratic in its input.
const FURTHEST: usize = 256;

/// Where the lines of a comment stood.
#[derive(Clone, Copy)]
pub(in crate::print) struct Margin<'t> {
    /// The column of the first line.
    column: usize,
    /// What the later lines start with, but for the blank ones.
    shared: &'t str,
}

impl<'t> Margin<'t> {
    /// Takes a comment of several lines, and the text before it. Also returns it without the margin.
    pub(super) fn remove(before: &str, comment: &'t str) -> (Self, String) {
        let later = comment.split('\n').skip(1).filter(|it| !is_blank(it));
        let blanks = later.map(|it| &it[..it.len() - it.trim_start_matches([' ', '\t']).len()]);
        let shared = blanks.reduce(|one, other| {
            &one[..one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count()]
        });
        let shared = shared.unwrap_or_default();
        let lines = comment.split('\n').enumerate().map(|(number, line)| {
            let start = if number == 0 || is_blank(line) { 0 } else { shared.len() };
            line[start..].trim_end_matches('\r')
        });
        (Self { column: column(before), shared }, lines.collect::<Vec<_>>().join("\n"))
    }

    /// The comment, to be written after `before`. Its lines stay if moving them would end it.
    fn restore(
        self,
        before: &str,
        comment: &str,
        context: Option<&Context>,
        style: &Style,
    ) -> String {
        let now = column(before);
        if now != self.column && now <= FURTHEST && !style.keeps_comments {
            let margin = (column(self.shared) + now).saturating_sub(self.column);
            let tabs = if style.has_tabs { margin / TAB } else { 0 };
            let moved = indented(comment, &("\t".repeat(tabs) + &" ".repeat(margin - tabs * TAB)));
            let meant = Meant { kind: COMMENT, reading: Reading::default(), text: &moved };
            let is_whole = |it| misreading(it, &moved, [meant].into_iter()).is_none();
            if context.is_none_or(is_whole) {
                return moved;
            }
        }
        indented(comment, self.shared)
    }
}

/// The text with its margins, of which there is one for each comment that has several lines.
pub(in crate::print) fn restore_margins<'t>(
    text: &Located,
    mut margins: impl Iterator<Item = Option<Margin<'t>>>,
    context: Option<&Context>,
    style: &Style,
) -> Located {
    let mut new = Located::like(text);
    for (index, own) in text.from(0).enumerate() {
        new.text.push_str(&text.text[text.gap(index)]);
        match (own.kind == COMMENT).then(|| margins.next()).flatten().flatten() {
            Some(margin) => new
                .push(Meant { text: &margin.restore(&new.text, own.text, context, style), ..own }),
            None => new.push(own),
        }
    }
    new.text.push_str(&text.text[text.gap(text.lexemes.len())]);
    new
}

fn indented(comment: &str, margin: &str) -> String {
    let lines = comment.split_inclusive('\n').enumerate();
    lines.flat_map(|(at, it)| [if at == 0 || is_blank(it) { "" } else { margin }, it]).collect()
}

fn is_blank(line: &str) -> bool {
    line.trim_ascii().is_empty()
}

/// The column at the end of `text`.
fn column(text: &str) -> usize {
    let line = text.rsplit('\n').next().unwrap_or_default().trim_start_matches('\u{feff}');
    let widths = line.split('\t').map(UnicodeWidthStr::width);
    widths.reduce(|column, width| (column / TAB + 1) * TAB + width).unwrap_or(0)
}
