//! A text with the lexemes that it is meant to have, and whether the lexer finds them.

use super::syntax::Context;
use crate::Span;
use crate::parse::{COMMENT, Listener, Reading};
use std::iter::Peekable;
use std::ops::Range;

/// A token or a comment, in a text.
#[derive(Clone)]
pub(super) struct Lexeme {
    /// A terminal, or [`COMMENT`].
    pub kind: u16,
    pub reading: Reading,
    /// Whether the offside rule decides if the gap before it has a line break.
    pub is_ruled: bool,
    pub range: Range<usize>,
}

/// The same with its text.
#[derive(Clone, Copy)]
pub(super) struct Meant<'a> {
    pub kind: u16,
    pub reading: Reading,
    pub text: &'a str,
}

/// A text, with the place of each lexeme. Only white space lies between them, and the
/// tokens of the offside rule are not among them.
pub(super) struct Located {
    pub text: String,
    pub lexemes: Vec<Lexeme>,
}

/// The first lexeme that the lexer does not find.
#[derive(Clone, Copy)]
pub(super) struct Misreading {
    pub index: usize,
    /// Where that ends which it finds instead.
    pub end: usize,
}

impl Located {
    /// An empty one, with room for a text like this.
    pub fn like(other: &Self) -> Self {
        let text = String::with_capacity(other.text.len());
        Self { text, lexemes: Vec::with_capacity(other.lexemes.len()) }
    }

    /// Each lexeme from this one on.
    pub fn from(&self, index: usize) -> impl Iterator<Item = Meant<'_>> {
        let all = self.lexemes[index..].iter();
        all.map(|it| Meant {
            kind: it.kind,
            reading: it.reading,
            text: &self.text[it.range.clone()],
        })
    }

    /// The white space before the lexeme with this index, or after the last.
    pub fn gap(&self, index: usize) -> Range<usize> {
        let start = self.lexemes[..index].last().map_or(0, |it| it.range.end);
        start..self.lexemes.get(index).map_or(self.text.len(), |it| it.range.start)
    }

    pub fn push(&mut self, Meant { kind, reading, text }: Meant<'_>) {
        self.lexemes.push(Lexeme {
            kind,
            reading,
            is_ruled: false,
            range: self.text.len()..self.text.len() + text.len(),
        });
        self.text.push_str(text);
    }
}

/// Lexes `text` as a parse does, but for its line structure, up to the first lexeme that is not the
/// one `meant`.
pub(super) fn misreading<'a>(
    context: &Context,
    text: &str,
    meant: impl Iterator<Item = Meant<'a>>,
) -> Option<Misreading> {
    compare(context, text, false, meant)
}

/// Whether the lexer finds all that is `meant`, with the tokens of the offside rule.
pub(super) fn is_read_back<'a>(
    context: &Context,
    text: &str,
    meant: impl Iterator<Item = Meant<'a>>,
) -> bool {
    compare(context, text, true, meant).is_none()
}

fn compare<'a>(
    context: &Context,
    text: &str,
    has_lines: bool,
    meant: impl Iterator<Item = Meant<'a>>,
) -> Option<Misreading> {
    if u32::try_from(text.len()).is_err() {
        return Some(Misreading { index: 0, end: 0 });
    }
    let (literals, end) = (context.literals(), context.stepper.end);
    let mut comparison =
        Comparison { meant: meant.peekable(), literals, end, index: 0, found: None };
    (context.reader.scan)(text, has_lines, &mut comparison);
    comparison.found
}

struct Comparison<I: Iterator> {
    meant: Peekable<I>,
    literals: u16,
    end: u16,
    index: usize,
    found: Option<Misreading>,
}

impl<'a, I: Iterator<Item = Meant<'a>>> Listener for Comparison<I> {
    fn hear(&mut self, kind: u16, span: Span, read: &str) -> bool {
        let is_right = match self.meant.next() {
            Some(own) if kind != own.kind => false,
            Some(own) if kind == COMMENT => bare(read) == own.text,
            Some(own) if kind < self.literals => read.len() == own.text.len(),
            Some(own) if kind != self.end => read == own.text,
            _ => kind == self.end,
        };
        if !is_right {
            self.found = Some(Misreading { index: self.index, end: span.end as usize });
        }
        self.index += 1;
        is_right
    }

    fn expects(&mut self) -> Option<(u16, Reading)> {
        self.meant.peek().map(|it| (it.kind, it.reading))
    }
}

/// A comment without the white space before it and its line end, which its pattern may take in.
pub(super) fn bare(comment: &str) -> &str {
    let text = comment.trim_ascii_start();
    text.strip_suffix('\n').unwrap_or(text).trim_end_matches('\r')
}
