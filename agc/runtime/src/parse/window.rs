//! The terminals of an input by their numbers, of which only a few are held at once.

use super::grammar::Grammar;
use super::scanner::{Input, Scanner};
use crate::Span;
use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'i> {
    pub terminal: u16,
    pub text: &'i str,
    pub span: Span,
}

/// The terminals of an input, up to its end or to a comment that is never closed.
pub(super) struct Lexemes<'i, G: Grammar>(pub Scanner<'i, G>);

impl<'i, G: Grammar> Lexemes<'i, G> {
    pub fn new(input: &'i Input) -> Self {
        Self(Scanner::new(input).without_comments())
    }
}

impl<'i, G: Grammar> Iterator for Lexemes<'i, G> {
    type Item = Lexeme<'i>;

    fn next(&mut self) -> Option<Lexeme<'i>> {
        let (terminal, span) = self.0.next();
        let is_over = terminal == G::tables().end() || self.0.unclosed.is_some();
        (!is_over).then(|| Lexeme { terminal, text: self.0.text(), span })
    }
}

pub(super) struct Window<'a, 'i> {
    rest: &'a mut dyn Iterator<Item = Lexeme<'i>>,
    held: VecDeque<Lexeme<'i>>,
    /// The number of the first that is held.
    first: usize,
}

impl<'a, 'i> Window<'a, 'i> {
    pub fn new(lexemes: &'a mut dyn Iterator<Item = Lexeme<'i>>) -> Self {
        Self { rest: lexemes, held: VecDeque::new(), first: 0 }
    }

    /// The lexeme with this number, which exists and is not forgotten.
    pub fn get(&mut self, index: usize) -> Lexeme<'i> {
        while self.first + self.held.len() <= index {
            self.held.push_back(self.rest.next().expect("the lexemes were counted"));
        }
        self.held[index - self.first]
    }

    /// Lets go of those before `index`.
    pub fn forget_before(&mut self, index: usize) {
        while self.first < index {
            if self.held.pop_front().is_none() {
                self.rest.next();
            }
            self.first += 1;
        }
    }
}
