//! The described language's lexer, for use while the grammar is compiled.

use super::bnf::Terminal;
use super::lexeme::{Lexeme, LexemeKind};
use super::munch::Munch;
use super::opener::{self, Opener};
use super::{dfa, lexemes};
use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::model::{LiteralId, Syntax};
use agc_runtime::internal::block_len;

pub struct Scanner {
    lexemes: Vec<Lexeme>,
    /// One for each lexeme.
    openers: Vec<Option<Opener>>,
    ordinary: Munch,
    contextual: Option<Munch>,
}

/// What a text starts with.
#[derive(Clone)]
pub enum Scanned {
    Token(Terminal),
    Comment,
    Skipped,
    /// The opening of a token, or else of a comment, that lacks this closing.
    Unclosed(Option<Terminal>, String),
}

impl Scanner {
    /// `None` if the tokens have mistakes, which are left to [`build`](super::build).
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let lexemes = lexemes::collect(syntax, &mut Mistakes::default());
        let expressions =
            lexemes.iter().map(|it| opener::check(it, dfa::expression(syntax, it).ok()?).ok());
        let expressions = expressions.collect::<Option<Vec<_>>>()?;
        let openers = lexemes.iter().zip(&expressions).map(|it| Opener::new(it.0, it.1)).collect();
        let munch = |test: fn(&Lexeme) -> bool| {
            Munch::of_some(&lexemes, &expressions, |it| test(&lexemes[it]))
        };
        let ordinary = munch(Lexeme::is_ordinary)?;
        let contextual =
            if syntax.has_contextual() { Some(munch(|it| it.is_contextual)?) } else { None };
        Some(Self { lexemes, openers, ordinary, contextual })
    }

    /// What `text` starts with where the parser `takes` those terminals, and its length.
    pub fn scan(&self, text: &str, takes: &dyn Fn(Terminal) -> bool) -> Option<(usize, Scanned)> {
        let (len, index) = self.longest(text, takes)?;
        let ((open, rest), terminal) = (text.split_at(len), self.terminal(index));
        let (close, nested) = match (&self.lexemes[index].kind, &self.openers[index]) {
            (LexemeKind::Skip, _) => return Some((len, Scanned::Skipped)),
            (LexemeKind::Block { close, nested }, _) => (close.clone(), *nested),
            (_, Some(opener)) => (opener.closing(open), false),
            (_, None) => (String::new(), false),
        };
        Some(match block_len(rest, nested.then_some(open), &close) {
            Some(rest) => (len + rest, terminal.map_or(Scanned::Comment, Scanned::Token)),
            None => (len, Scanned::Unclosed(terminal, close)),
        })
    }

    fn terminal(&self, index: usize) -> Option<Terminal> {
        match self.lexemes[index].kind {
            LexemeKind::Literal => Some(Terminal::Literal(LiteralId::new(index))),
            LexemeKind::Class(class) => Some(Terminal::Class(class)),
            _ => None,
        }
    }

    fn longest(&self, text: &str, takes: &dyn Fn(Terminal) -> bool) -> Option<(usize, usize)> {
        let Some(contextual) = &self.contextual else {
            return self.ordinary.longest(text, &|_| true);
        };
        let is_taken = |index| self.terminal(index).is_some_and(takes);
        let class =
            contextual.longest(text, &|it| self.lexemes[it].is_contextual_class() && is_taken(it));
        let ordinary = self.ordinary.longest(text, &|it| class.is_none() || is_taken(it));
        let both = ordinary.into_iter().chain(contextual.longest(text, &is_taken));
        both.max_by_key(|&(len, index)| (len, std::cmp::Reverse(index)))
    }
}
