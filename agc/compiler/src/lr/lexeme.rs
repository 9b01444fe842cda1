//! One thing that the lexer recognises.

use crate::model::{ClassId, Closer};
use crate::source::Place;

#[derive(Debug)]
pub struct Lexeme {
    pub kind: LexemeKind,
    /// A regular expression, or else plain text.
    pub is_regex: bool,
    pub text: String,
    pub place: Place,
    /// What ends it, if `text` only opens it.
    pub until: Option<Closer>,
    pub is_contextual: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum LexemeKind {
    Literal,
    Class(ClassId),
    /// A terminal that no text matches: a token of the offside rule, or a choice of literals.
    Textless,
    /// The opening of a block comment.
    Block {
        close: String,
        nested: bool,
    },
    Comment,
    Skip,
    /// A comment at the very start of the input.
    FirstLine,
}

impl Lexeme {
    /// The winner among lexemes that match the same text has the highest. Plain text and the openers
    /// of comments come before any other regular expression, and then the earlier before the
    /// later.
    pub fn priority(lexemes: &[Self], index: usize) -> usize {
        let Self { is_regex, until, kind, .. } = &lexemes[index];
        let is_late = *is_regex && (until.is_none() || *kind != LexemeKind::Comment);
        lexemes.len() - index + if is_late { 0 } else { lexemes.len() }
    }

    /// Whether it is tried at every place.
    pub fn is_ordinary(&self) -> bool {
        !self.is_contextual && !matches!(self.kind, LexemeKind::Textless | LexemeKind::FirstLine)
    }

    pub fn is_contextual_class(&self) -> bool {
        self.is_contextual && matches!(self.kind, LexemeKind::Class(_))
    }

    /// Whether it can stand between any two tokens.
    pub fn is_layout(&self) -> bool {
        matches!(self.kind, LexemeKind::Block { .. } | LexemeKind::Comment | LexemeKind::Skip)
    }
}
