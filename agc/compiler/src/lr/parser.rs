//! What the stage gives to later ones.

use super::automaton::StateId;
use super::backup::LexerTable;
use super::bnf::Bnf;
use super::edges::Edges;
use super::lexeme::Lexeme;
use super::phrases::Phrase;
use super::table::Row;
use crate::ids::Table;

/// All that a lexer and a parser are generated from.
#[derive(Debug)]
pub struct Parser {
    /// The terminals are first, in the order of their ids.
    pub lexemes: Vec<Lexeme>,
    pub lexer_table: LexerTable,
    pub bnf: Bnf,
    pub rows: Table<StateId, Row>,
    pub phrases: Vec<Phrase>,
    pub edges: Edges,
}
