//! What the stage gives to later ones.

use super::automaton::StateId;
use super::bnf::Bnf;
use super::edges::Edges;
use super::lexemes::Samples;
use super::lexer::Lexer;
use super::phrases::Phrase;
use super::table::Row;
use super::wordings::Wording;
use crate::ids::Table;

/// All that a lexer and a parser are generated from.
#[derive(Debug)]
pub struct Parser {
    pub lexer: Lexer,
    pub samples: Samples,
    pub bnf: Bnf,
    pub rows: Table<StateId, Row>,
    pub phrases: Vec<Phrase>,
    pub edges: Edges,
    pub wordings: Vec<Wording>,
}
