//! Records the lexemes of a text while it is written.

use super::comments::{Margin, Remark};
use super::located::{Lexeme, Located, Meant};
use super::notation::Notation;
use crate::parse::{self, COMMENT, NEWLINE, Nesting, Reading};
use crate::tree::{Text, Token};

/// Set in the kind of a lexeme whose text is its own, and not that of a literal.
const SPELT: u16 = 1 << 15;

/// The tokens and comments of a text, as they were written.
pub(super) struct Script<'t> {
    notation: &'static Notation,
    text: &'t Text,
    kinds: Vec<u16>,
    /// The mode of the lexer for each, if the grammar has any.
    modes: Vec<u16>,
    tokens: Vec<Token>,
    pub comments: Vec<Remark<'t>>,
    /// The indices of the last separators, which may not be written after all.
    separators: Vec<usize>,
}

impl<'t> Script<'t> {
    /// Has room for a text of about `len` bytes.
    pub fn new(notation: &'static Notation, text: &'t Text, len: usize) -> Self {
        let (kinds, tokens) = (Vec::with_capacity(len / 3), Vec::with_capacity(len / 8));
        let (modes, comments, separators) = Default::default();
        Self { notation, text, kinds, modes, tokens, comments, separators }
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

    /// Returns its number.
    pub fn last_separator(&mut self, literal: u16) -> u32 {
        self.separators.push(self.kinds.len());
        self.kinds.push(literal);
        self.separators.len() as u32 - 1
    }

    /// Drops the last separators but for those with these numbers.
    pub fn keep_separators(&mut self, written: &mut [u32]) {
        written.sort_unstable();
        let all = self.separators.drain(..).zip(0..);
        let dropped: Vec<_> = all.filter(|it| written.binary_search(&it.1).is_err()).collect();
        for all in [&mut self.kinds, &mut self.modes].into_iter().filter(|_| !dropped.is_empty()) {
            let (mut indices, mut dropped) = (0.., dropped.iter().map(|it| it.0).peekable());
            all.retain(|_| indices.next().and_then(|it| dropped.next_if_eq(&it)).is_none());
        }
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
                ..SPELT => (kind, self.notation.literals[usize::from(kind)]),
                COMMENT => (kind, &*comments.next()?.text),
                _ => (kind & !SPELT, tokens.next().map_or("", |&it| self.text.get(it))),
            };
            Some(Meant {
                kind,
                reading: Reading { mode: modes.next().unwrap_or(0), margin: None },
                text,
            })
        })
    }

    pub fn margins(&self) -> impl Iterator<Item = Option<Margin<'t>>> {
        self.comments.iter().map(|it| it.margin)
    }

    pub fn has_margins(&self) -> bool {
        self.margins().any(|it| it.is_some())
    }

    /// The lexemes without the tokens of the offside rule, but with a note of where its lines start.
    pub fn without_lines(&self) -> impl Iterator<Item = Meant<'_>> {
        let mut margin = self.notation.offside.map(|_| parse::Margin::Start);
        self.lexemes().filter_map(move |mut lexeme| {
            if !self.notation.is_line(lexeme.kind) {
                lexeme.reading.margin = margin.take();
                return Some(lexeme);
            } else if lexeme.kind == NEWLINE {
                margin.get_or_insert(parse::Margin::LineEnd(lexeme.reading.mode));
            }
            None
        })
    }

    /// Finds those in the text, without the lexer. `end` is the terminal for the end of the input.
    pub fn locate(&self, text: String, end: Option<u16>) -> Located {
        let (mut offset, mut nesting) = (0, Nesting::default());
        let written = self.without_lines().filter(|it| Some(it.kind) != end);
        let lexemes = written.map(|Meant { kind, reading, text: own }| {
            let is_start = |&at: &usize| text.as_bytes()[at..].starts_with(own.as_bytes());
            let start = (offset..=text.len()).find(is_start).expect("each lexeme was written");
            let is_ruled = self.notation.offside.is_some() && nesting.brackets == 0;
            nesting = nesting.after(kind, self.notation.offside.unwrap_or_default());
            offset = start + own.len();
            Lexeme { kind, reading, is_ruled, range: start..offset }
        });
        Located { lexemes: lexemes.collect(), text }
    }
}
