//! The lexemes that a text is meant to have, and whether the lexer finds them.

use super::comments::{Margin, Remark, bare};
use super::syntax::Context;
use crate::parse::COMMENT;
use crate::tree::{Text, Token};
use std::ops::Range;

/// Set in the kind of a lexeme whose text is its own, and not that of a literal.
const SPELT: u16 = 1 << 15;

/// The tokens and comments of a text, as they were written.
pub(super) struct Script<'t> {
    literals: &'static [&'static str],
    text: &'t Text,
    kinds: Vec<u16>,
    tokens: Vec<Token>,
    pub comments: Vec<Remark<'t>>,
}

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

impl<'t> Script<'t> {
    /// Has room for a text of about `len` bytes.
    pub fn new(literals: &'static [&'static str], text: &'t Text, len: usize) -> Self {
        let (kinds, tokens) = (Vec::with_capacity(len / 3), Vec::with_capacity(len / 8));
        Self { literals, text, kinds, tokens, comments: Vec::new() }
    }

    #[inline]
    pub fn literal(&mut self, literal: u16) {
        self.kinds.push(literal);
    }

    #[inline]
    pub fn token(&mut self, terminal: u16, token: Token) {
        self.kinds.push(terminal | SPELT);
        self.tokens.push(token);
    }

    pub fn comment(&mut self, remark: Remark<'t>) {
        self.kinds.push(COMMENT);
        self.comments.push(remark);
    }

    /// The kind and the text of each.
    pub fn lexemes(&self) -> impl Iterator<Item = (u16, &str)> {
        let (mut tokens, mut comments) = (self.tokens.iter(), self.comments.iter());
        self.kinds.iter().map_while(move |&kind| match kind {
            ..SPELT => Some((kind, self.literals[usize::from(kind)])),
            COMMENT => Some((kind, &*comments.next()?.text)),
            _ => Some((kind & !SPELT, self.text.get(*tokens.next()?))),
        })
    }

    pub fn margins(&self) -> impl Iterator<Item = Option<Margin<'t>>> {
        self.comments.iter().map(|it| it.margin)
    }

    pub fn has_margins(&self) -> bool {
        self.margins().any(|it| it.is_some())
    }

    /// Finds the lexemes in the text that they were written to, without the lexer.
    pub fn locate(&self, text: String) -> Located {
        let mut end = 0;
        let lexemes = self.lexemes().map(|(kind, own)| {
            let is_start = |&at: &usize| text.as_bytes()[at..].starts_with(own.as_bytes());
            let start = (end..=text.len()).find(is_start).expect("each lexeme was written");
            end = start + own.len();
            Lexeme { kind, range: start..end }
        });
        Located { lexemes: lexemes.collect(), text }
    }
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
