//! The automaton of a set of lexemes, the same that logos builds.

use super::lexeme::{Lexeme, LexemeKind};
use super::patterns;
use crate::model::Syntax;
use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_syntax::hir::Hir;

/// The most bytes for the sets of positions that the lexer's states stand for.
const MAX_SETS: usize = 4 << 20;

/// The most bytes for its transitions, of which keywords beside Unicode names need many.
const MAX_TRANSITIONS: usize = 64 << 20;

pub type Dfa = dense::DFA<Vec<u32>>;

pub fn expression(syntax: &Syntax, lexeme: &Lexeme) -> Result<Hir, patterns::Flaw> {
    let regex = match lexeme.kind {
        LexemeKind::Textless => return Ok(Hir::fail()),
        LexemeKind::Literal if syntax.ignores_case => {
            format!("(?i){}", regex_syntax::escape(&lexeme.text))
        }
        _ if lexeme.is_regex => lexeme.text.clone(),
        _ => return Ok(Hir::literal(lexeme.text.as_bytes())),
    };
    patterns::compile(&regex)
}

/// The same expressions, of which only the `kept` ones match anything.
pub fn only(expressions: &[Hir], kept: impl Fn(usize) -> bool) -> Vec<Hir> {
    let all = expressions.iter().enumerate();
    all.map(|(index, it)| if kept(index) { it.clone() } else { Hir::fail() }).collect()
}

pub fn determinize(expressions: &[Hir]) -> Option<Dfa> {
    let limit = Some(MAX_SETS);
    let config = thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(limit);
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(expressions).ok()?;
    let config = dense::Config::new()
        .accelerate(false)
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .dfa_size_limit(Some(MAX_TRANSITIONS))
        .determinize_size_limit(limit);
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}
