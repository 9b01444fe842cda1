//! The described language's lexer, for use while the grammar is compiled.

use super::bnf::Terminal;
use super::lexemes::{self, Lexeme, LexemeKind};
use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::model::{LiteralId, Syntax};
use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, dense};

pub struct Scanner {
    lexemes: Vec<Lexeme>,
    automaton: dense::DFA<Vec<u32>>,
}

impl Scanner {
    /// `None` if the tokens have mistakes, which are left to [`build`](super::build).
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let lexemes = lexemes::collect(syntax, &mut Mistakes::default());
        let expressions = lexemes.iter().map(|lexeme| lexemes::expression(syntax, lexeme).ok());
        let automaton = lexemes::determinize(&expressions.collect::<Option<Vec<_>>>()?)?;
        Some(Self { lexemes, automaton })
    }

    /// The length of the token or layout that `text` starts with, and its terminal if it is a token.
    pub fn scan(&self, text: &str) -> Option<(usize, Option<Terminal>)> {
        let automaton = &self.automaton;
        let mut state = automaton.universal_start_state(Anchored::Yes)?;
        let mut longest = None;
        // The automaton announces a match one step after its end.
        for len in 0..=text.len() {
            state = match text.as_bytes().get(len) {
                Some(&byte) => automaton.next_state(state, byte),
                None => automaton.next_eoi_state(state),
            };
            if automaton.is_match_state(state) {
                let matches = (0..automaton.match_len(state))
                    .map(|it| automaton.match_pattern(state, it).as_usize());
                longest = matches
                    .max_by_key(|&index| Lexeme::priority(&self.lexemes, index))
                    .map(|index| (len, index));
            } else if automaton.is_dead_state(state) {
                break;
            }
        }
        let (len, index) = longest?;
        Some(match &self.lexemes[index].kind {
            LexemeKind::Literal => (len, Some(Terminal::Literal(LiteralId::new(index)))),
            LexemeKind::Class(class) => (len, Some(Terminal::Class(*class))),
            LexemeKind::Block { close, .. } => (len + text[len..].find(close)? + close.len(), None),
            LexemeKind::Comment | LexemeKind::Skip => (len, None),
        })
    }
}
