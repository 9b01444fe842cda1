//! A text with the lexemes that it is meant to have, and whether the lexer finds them.

use super::syntax::Context;
use crate::parse::COMMENT;
use std::ops::Range;

/// A token or a comment, in a text.
#[derive(Clone)]
pub(super) struct Lexeme {
    /// A terminal, or [`COMMENT`].
    pub kind: u16,
    pub range: Range<usize>,
}

/// A text, with the place of each lexeme. Only white space lies between them.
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

    /// The kind and the text of each lexeme from this one on.
    pub fn from(&self, index: usize) -> impl Iterator<Item = (u16, &str)> {
        self.lexemes[index..].iter().map(|it| (it.kind, &self.text[it.range.clone()]))
    }

    /// The white space before the lexeme with this index, or after the last.
    pub fn gap(&self, index: usize) -> Range<usize> {
        let start = self.lexemes[..index].last().map_or(0, |it| it.range.end);
        start..self.lexemes.get(index).map_or(self.text.len(), |it| it.range.start)
    }

    pub fn push(&mut self, kind: u16, text: &str) {
        self.lexemes.push(Lexeme { kind, range: self.text.len()..self.text.len() + text.len() });
        self.text.push_str(text);
    }
}

/// Lexes `text` as a parse does, up to the first lexeme that is not the one `meant`.
pub(super) fn misreading<'a>(
    context: &Context,
    text: &str,
    mut meant: impl Iterator<Item = (u16, &'a str)>,
) -> Option<Misreading> {
    if u32::try_from(text.len()).is_err() {
        return Some(Misreading { index: 0, end: 0 });
    }
    let (mut index, mut found, literals) = (0, None, context.literals());
    (context.reader.scan)(text, &mut |kind, span, read| {
        let is_right = match meant.next() {
            Some((COMMENT, own)) => kind == COMMENT && bare(read) == own,
            Some((own_kind, own)) => {
                kind == own_kind
                    && if kind < literals { read.len() == own.len() } else { read == own }
            }
            None => kind == context.stepper.end,
        };
        if !is_right {
            found = Some(Misreading { index, end: span.end as usize });
        }
        index += 1;
        is_right
    });
    found
}

/// A comment without the white space before it and its line end, which its pattern may take in.
pub(super) fn bare(comment: &str) -> &str {
    let text = comment.trim_ascii_start();
    text.strip_suffix('\n').unwrap_or(text).trim_end_matches('\r')
}
