//! Records the lexemes of a text while it is written.

use super::comments::{Margin, Remark};
use super::located::{Lexeme, Located};
use crate::parse::COMMENT;
use crate::tree::{Text, Token};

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
