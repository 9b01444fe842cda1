//! Records the lexemes of a text while it is written.

use super::comments::{Margin, Remark};
use super::located::{Lexeme, Located, Meant};
use crate::parse::COMMENT;
use crate::tree::{Text, Token};

/// Set in the kind of a lexeme whose text is its own, and not that of a literal.
const SPELT: u16 = 1 << 15;

/// The tokens and comments of a text, as they were written.
pub(super) struct Script<'t> {
    literals: &'static [&'static str],
    text: &'t Text,
    kinds: Vec<u16>,
    /// The mode of the lexer for each, if the grammar has any.
    modes: Vec<u16>,
    tokens: Vec<Token>,
    pub comments: Vec<Remark<'t>>,
}

impl<'t> Script<'t> {
    /// Has room for a text of about `len` bytes.
    pub fn new(literals: &'static [&'static str], text: &'t Text, len: usize) -> Self {
        let (kinds, tokens) = (Vec::with_capacity(len / 3), Vec::with_capacity(len / 8));
        Self { literals, text, kinds, modes: Vec::new(), tokens, comments: Vec::new() }
    }

    /// Notes the mode for the lexemes that have none yet, and for the next.
    pub fn read_in(&mut self, mode: u16) {
        self.modes.resize(self.kinds.len() + 1, mode);
    }

    /// Makes the end of the input a lexeme, so that it has a mode.
    pub fn end(&mut self, terminal: u16) {
        self.kinds.push(terminal | SPELT);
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

    pub fn lexemes(&self) -> impl Iterator<Item = Meant<'_>> {
        let (mut tokens, mut comments) = (self.tokens.iter(), self.comments.iter());
        let mut modes = self.modes.iter().copied();
        self.kinds.iter().map_while(move |&kind| {
            let (kind, text) = match kind {
                ..SPELT => (kind, self.literals[usize::from(kind)]),
                COMMENT => (kind, &*comments.next()?.text),
                _ => (kind & !SPELT, tokens.next().map_or("", |&it| self.text.get(it))),
            };
            Some(Meant { kind, mode: modes.next().unwrap_or(0), text })
        })
    }

    pub fn margins(&self) -> impl Iterator<Item = Option<Margin<'t>>> {
        self.comments.iter().map(|it| it.margin)
    }

    pub fn has_margins(&self) -> bool {
        self.margins().any(|it| it.is_some())
    }

    /// Finds the lexemes that are `written` in the text, without the lexer.
    pub fn locate(&self, text: String, written: impl Fn(u16) -> bool) -> Located {
        let mut end = 0;
        let lexemes =
            self.lexemes().filter(|it| written(it.kind)).map(|Meant { kind, mode, text: own }| {
                let is_start = |&at: &usize| text.as_bytes()[at..].starts_with(own.as_bytes());
                let start = (end..=text.len()).find(is_start).expect("each lexeme was written");
                end = start + own.len();
                Lexeme { kind, mode, range: start..end }
            });
        Located { lexemes: lexemes.collect(), text }
    }
}
