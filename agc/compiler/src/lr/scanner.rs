//! The described language's lexer, for use while the grammar is compiled.

use super::bnf::Terminal;
use super::lexeme::{Lexeme, LexemeKind};
use super::munch::Munch;
use super::{dfa, lexemes};
use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::model::{LiteralId, Syntax};
use agc_runtime::internal::block_len;

pub struct Scanner {
    lexemes: Vec<Lexeme>,
    munch: Munch,
}

/// What a text starts with.
#[derive(Clone, Copy)]
pub enum Scanned<'s> {
    Token(Terminal),
    /// A comment, or what is skipped.
    Layout,
    /// The opening of a comment that lacks this closing.
    Unclosed(&'s str),
}

impl Scanner {
    /// `None` if the tokens have mistakes, which are left to [`build`](super::build).
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let ignored = &mut Mistakes::default();
        let lexemes = lexemes::collect(syntax, ignored);
        let expressions = lexemes.iter().map(|lexeme| dfa::expression(syntax, lexeme).ok());
        let expressions = expressions.collect::<Option<Vec<_>>>()?;
        let dfa = dfa::determinize(&expressions)?;
        let munch = Munch::new(dfa, &lexemes, &expressions, ignored)?;
        Some(Self { lexemes, munch })
    }

    /// What `text` starts with, and its length.
    pub fn scan(&self, text: &str) -> Option<(usize, Scanned<'_>)> {
        let (len, index) = self.longest(text)?;
        Some(match &self.lexemes[index].kind {
            LexemeKind::Literal => (len, Scanned::Token(Terminal::Literal(LiteralId::new(index)))),
            LexemeKind::Class(class) => (len, Scanned::Token(Terminal::Class(*class))),
            LexemeKind::Block { close, nested } => {
                let (open, rest) = text.split_at(len);
                match block_len(rest, nested.then_some(open), close) {
                    Some(rest) => (len + rest, Scanned::Layout),
                    None => (len, Scanned::Unclosed(close)),
                }
            }
            LexemeKind::Comment | LexemeKind::Skip => (len, Scanned::Layout),
        })
    }

    fn longest(&self, text: &str) -> Option<(usize, usize)> {
        let (mut position, mut longest) = (self.munch.start(), None);
        for (len, byte) in text.bytes().enumerate() {
            let Some(next) = self.munch.step(position, byte) else { return longest };
            position = next;
            longest = self.munch.winner(position).map(|index| (len, index)).or(longest);
        }
        self.munch.winner_at_end(position).map(|index| (text.len(), index)).or(longest)
    }
}
