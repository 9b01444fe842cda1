//! One thing that the lexer recognises.

use crate::model::ClassId;
use crate::source::Place;

#[derive(Debug)]
pub struct Lexeme {
    pub kind: LexemeKind,
    /// A regular expression, or else plain text.
    pub is_regex: bool,
    pub text: String,
    pub place: Place,
}

#[derive(Debug, PartialEq, Eq)]
pub enum LexemeKind {
    Literal,
    Class(ClassId),
    /// The opening of a block comment.
    Block {
        close: String,
        nested: bool,
    },
    Comment,
    Skip,
}

impl Lexeme {
    /// The winner among lexemes that match the same text has the highest.
    /// Plain text comes before any regular expression, and then the earlier before the later.
    pub fn priority(lexemes: &[Self], index: usize) -> usize {
        lexemes.len() - index + if lexemes[index].is_regex { 0 } else { lexemes.len() }
    }
}
