//! The text that a tree's tokens refer to.

use super::field::{Field, Token, to_index};
use super::interner::Interner;
use crate::source::{SEPARATOR, joined_len};
use crate::{Files, Span};
use std::ops::Range;
use std::sync::Arc;

/// The input of a tree, and the text of tokens that were never in it.
#[derive(Clone, Default)]
pub struct Text {
    /// The input, followed by the tokens that were added while the tree was built.
    buffer: Arc<String>,
    input_len: usize,
    /// For each added token, in order, its offset in `buffer` and the place it stands for.
    origins: Vec<(u32, Span)>,
    interned: Interner<(Box<str>, Span)>,
}

/// How far the text of one file has moved when it was joined with others.
#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub input: u32,
    input_len: u32,
    /// The same for its added tokens.
    added: u32,
}

impl Shift {
    #[inline]
    pub fn span(self, span: Span) -> Span {
        span.after(self.input)
    }
}

impl Text {
    /// Keeps a copy of `input`.
    pub fn new(input: &str) -> Self {
        Self { buffer: Arc::new(input.to_owned()), input_len: input.len(), ..Self::default() }
    }

    /// The inputs of `parts` one after the other, followed by their added tokens. Also gives where
    /// each went. It fails with the index of the first part that does not fit.
    pub(super) fn join(parts: &[&Self]) -> Result<(Self, Vec<Shift>), usize> {
        let lens = parts.iter().map(|it| (it.input_len, it.buffer.len() - it.input_len));
        let mut buffer = String::with_capacity(joined_len(lens)?);
        let mut shifts = Vec::with_capacity(parts.len());
        for part in parts {
            buffer.push_str(if shifts.is_empty() { "" } else { SEPARATOR });
            let (input, input_len) = (to_index(buffer.len()), to_index(part.input_len));
            shifts.push(Shift { input, input_len, added: 0 });
            buffer.push_str(part.input());
        }
        let (input_len, mut origins) = (buffer.len(), Vec::new());
        for (part, shift) in parts.iter().zip(&mut shifts) {
            shift.added = to_index(buffer.len() - part.input_len);
            buffer.push_str(&part.buffer[part.input_len..]);
            origins.extend(part.origins.iter().map(|it| (it.0 + shift.added, shift.span(it.1))));
        }
        Ok((Self { buffer: buffer.into(), input_len, origins, ..Self::default() }, shifts))
    }

    /// The token here for one of `part`, which was joined with `shift`.
    #[inline]
    pub(super) fn moved(&self, part: &Self, shift: Shift, token: Token) -> Token {
        let Token(Field { start, len }) = token;
        if len == Field::INTERNED {
            return self.token(part.get(token), shift.span(part.span(token)));
        }
        let is_added = len != 0 && start >= shift.input_len;
        Token(Field { start: start + if is_added { shift.added } else { shift.input }, len })
    }

    /// The files of the input, given the path and the length of each.
    pub(super) fn files<'a>(&self, all: impl IntoIterator<Item = (&'a str, u32)>) -> Files {
        Files::within(Arc::clone(&self.buffer), all)
    }

    /// The text that was parsed.
    pub fn input(&self) -> &str {
        &self.buffer[..self.input_len]
    }

    /// The text of a token that is present.
    #[inline]
    pub fn get(&self, token: Token) -> &str {
        match self.buffer.get(token.0.range()) {
            Some(text) => text,
            None => self.get_interned(token),
        }
    }

    #[cold]
    fn get_interned(&self, token: Token) -> &str {
        &self.interned.get(token.0.start).0
    }

    /// The text of a token that is present, at the same address if it is in the buffer.
    pub(super) fn share(&self, token: Token) -> SharedText {
        if token.0.len == Field::INTERNED {
            let text = self.get(token);
            return SharedText { buffer: Arc::new(text.to_owned()), range: 0..text.len() };
        }
        SharedText { buffer: Arc::clone(&self.buffer), range: token.0.range() }
    }

    /// The text of an optional token.
    #[inline]
    pub fn maybe(&self, token: Token) -> Option<&str> {
        token.0.is_present().then(|| self.get(token))
    }

    /// Where a token stands in the input.
    #[inline]
    pub fn span(&self, Token(field): Token) -> Span {
        if field.len == Field::INTERNED {
            self.interned.get(field.start).1
        } else if self.is_input(field) {
            Span::new(field.start, field.start + field.len)
        } else {
            self.origins[self.origins.partition_point(|&(start, _)| start <= field.start) - 1].1
        }
    }

    /// A token for `text`. A slice of the input keeps its position; other text stands at `span`.
    pub fn token(&self, text: &str, span: Span) -> Token {
        self.find(text).unwrap_or_else(|| {
            Token(Field { start: self.interned.intern((text.into(), span)), len: Field::INTERNED })
        })
    }

    /// Like [`Text::token`], for an optional token.
    pub fn maybe_token(&self, text: Option<&str>, span: Span) -> Token {
        text.map_or(Token(Field::absent(span.start)), |text| self.token(text, span))
    }

    /// A copy of `text` that lives as long as the tree.
    pub fn intern(&self, text: &str) -> &str {
        self.get(self.token(text, Span::default()))
    }

    /// The token whose text is the very slice `text`, if that lies in this tree.
    pub(crate) fn find(&self, text: &str) -> Option<Token> {
        let start = text.as_ptr().addr().checked_sub(self.buffer.as_ptr().addr())?;
        (!text.is_empty() && start + text.len() <= self.buffer.len())
            .then(|| Token(Field { start: to_index(start), len: to_index(text.len()) }))
    }

    /// Takes over a token of `other`, which has the same input.
    pub(super) fn adopt(&mut self, other: &Self, token: Token) -> Token {
        if other.is_input(token.0) {
            return token;
        }
        let (text, span) = (other.get(token), other.span(token));
        if text.is_empty() {
            return self.token(text, span);
        }
        self.add(text, span).expect("a tree holds less than 4 GiB of text")
    }

    /// Adds a token, which is not empty, while the tree is built, if there is room for it.
    pub(crate) fn add(&mut self, text: &str, span: Span) -> Option<Token> {
        u32::try_from(self.buffer.len() + text.len()).ok()?;
        let start = to_index(self.buffer.len());
        Arc::make_mut(&mut self.buffer).push_str(text);
        self.origins.push((start, span));
        Some(Token(Field { start, len: to_index(text.len()) }))
    }

    /// How many tokens were added.
    pub(super) fn added(&self) -> u32 {
        to_index(self.origins.len())
    }

    /// Keeps only so many of the added tokens.
    pub(super) fn truncate(&mut self, count: u32) {
        if let Some(&(start, _)) = self.origins.get(count as usize) {
            Arc::make_mut(&mut self.buffer).truncate(start as usize);
            self.origins.truncate(count as usize);
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        Arc::make_mut(&mut self.buffer).shrink_to_fit();
        self.origins.shrink_to_fit();
    }

    #[inline]
    fn is_input(&self, field: Field) -> bool {
        !field.is_present() || field.range().end <= self.input_len
    }
}

/// The text of a token, which keeps its tree's text alive.
pub struct SharedText {
    pub(super) buffer: Arc<String>,
    pub(super) range: Range<usize>,
}

impl SharedText {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.buffer[self.range.clone()]
    }
}
