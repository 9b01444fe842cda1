//! Lexemes, from logos or from the grammar's [`LexerAutomaton`](super::LexerAutomaton).

use super::automaton::DeadEnds;
use super::grammar::Grammar;
use logos::Logos;
use std::cell::RefCell;
use std::ops::Range;

/// For a grammar without an automaton, this compiles down to logos alone.
pub(super) struct Lexer<'i, G: Grammar> {
    logos: logos::Lexer<'i, G::Lexeme>,
    /// Where the last lexeme starts, which logos does not know of those that it did not read.
    start: usize,
    dead_ends: &'i RefCell<DeadEnds>,
}

impl<'i, G: Grammar> Lexer<'i, G> {
    /// All lexers of one `text` may share their `dead_ends`.
    #[inline]
    pub fn new(text: &'i str, dead_ends: &'i RefCell<DeadEnds>) -> Self {
        Self { logos: G::Lexeme::lexer(text), start: 0, dead_ends }
    }

    /// The number of the next lexeme that is not skipped, or an error for text that is none.
    #[inline]
    pub fn next(&mut self) -> Option<Result<u16, ()>> {
        let Some(automaton) = G::automaton() else {
            return self.logos.next().map(|lexeme| lexeme.map(G::number));
        };
        let (text, tables) = (self.logos.source(), G::tables());
        let first_skipped = usize::from(tables.end()) + tables.comments.len();
        loop {
            self.start = self.logos.span().end;
            let number = if automaton.takes(*text.as_bytes().get(self.start)?) {
                let (number, end) =
                    automaton.scan(text, self.start, &mut self.dead_ends.borrow_mut());
                self.logos.bump(end - self.start);
                number.ok_or(())
            } else {
                self.logos.next()?.map(G::number)
            };
            if !number.is_ok_and(|number| usize::from(number) >= first_skipped) {
                return Some(number);
            }
        }
    }

    /// Where the last lexeme lies.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let span = self.logos.span();
        if G::automaton().is_some() { self.start..span.end } else { span }
    }

    /// The text of the last lexeme.
    #[inline]
    pub fn slice(&self) -> &'i str {
        if G::automaton().is_some() {
            &self.logos.source()[self.span()]
        } else {
            self.logos.slice()
        }
    }

    /// The text after it.
    pub fn remainder(&self) -> &'i str {
        self.logos.remainder()
    }

    /// Extends it by `len` bytes.
    #[inline]
    pub fn bump(&mut self, len: usize) {
        self.logos.bump(len);
    }
}
