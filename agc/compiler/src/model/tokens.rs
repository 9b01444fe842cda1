//! The tokens of a language, and what may stand between them.

use super::ids::{ClassId, LiteralId};
use super::types::RustType;
use crate::ids::Id;
use crate::source::Place;

/// A declared class, or the choice of literals that a child names.
#[derive(Debug)]
pub struct TokenClass {
    /// A choice goes by its text in the grammar.
    pub name: String,
    pub place: Place,
    /// A choice has none.
    pub pattern: Option<Pattern>,
    /// The type of its value, unless that is its text.
    pub ty: Option<RustType>,
    /// The Rust expression after `=>`. Without one, a typed token uses `FromStr`.
    pub convert: Option<Place>,
    /// The literals that may stand for it. A class with a type has none.
    pub keywords: Vec<LiteralId>,
    pub is_contextual: bool,
    /// What syntax errors call it.
    pub noun: Option<String>,
}

impl TokenClass {
    /// Whether the tree keeps converted values. One that borrows from the input cannot be kept
    /// beside it, so it is converted again at each read.
    pub fn keeps_values(&self) -> bool {
        self.ty.as_ref().is_some_and(|ty| !ty.borrows)
    }

    pub fn is_choice(&self) -> bool {
        self.pattern.is_none()
    }
}

/// A regular expression, with the escapes of its string literal resolved.
#[derive(Debug)]
pub struct Pattern {
    pub regex: String,
    /// The string literal.
    pub place: Place,
    /// What ends the lexeme, if the expression only opens it.
    pub until: Option<Closer>,
}

/// The text after `until`.
#[derive(Clone, Debug)]
pub struct Closer {
    pub pieces: Vec<CloserPiece>,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CloserPiece {
    Text(String),
    /// What the opener's group with this number has matched. The first is 1.
    Group(usize),
}

#[derive(Debug)]
pub struct Literal {
    /// Empty only for a [`Line`].
    pub text: String,
    /// Its first use.
    pub place: Place,
    pub is_contextual: bool,
    /// What syntax errors call it.
    pub noun: Option<String>,
}

/// A token that a declaration mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenRef {
    Literal(LiteralId),
    Class(ClassId),
}

/// What may stand between tokens.
#[derive(Debug)]
pub enum Layout {
    Skip(Pattern),
    Comment(Pattern),
    /// A comment at the very start of the input.
    FirstLine(Pattern),
    /// The delimiters are plain text, and not empty.
    BlockComment {
        open: String,
        close: String,
        nested: bool,
        place: Place,
    },
}

/// The offside rule.
#[derive(Debug)]
pub struct Offside {
    /// The name of each [`Line`].
    pub names: [String; 3],
    /// The openers and closers between which lines do not count.
    pub brackets: Vec<[LiteralId; 2]>,
}

/// A token of the offside rule. These are the first literals of a grammar that has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    End,
    Indent,
    Dedent,
}

impl Line {
    pub const ALL: [Self; 3] = [Self::End, Self::Indent, Self::Dedent];

    pub fn literal(self) -> LiteralId {
        LiteralId::new(self as usize)
    }
}
