//! Rules, strategies, and the quotations that are still to be parsed.

use super::ids::{ChildId, CodeId, ProductionId, QuoteId, RewriteId, SlotId, SortId};
use super::syntax::{ChildKind, Count};
use super::types::Parameter;
use crate::source::Place;

pub use crate::syntax::Combinator;

#[derive(Debug)]
pub struct Rewrite {
    pub name: String,
    pub place: Place,
    pub docs: Vec<String>,
    /// Whether only its own file can name it.
    pub private: bool,
    pub parameters: Vec<Parameter>,
    pub body: RewriteBody,
}

#[derive(Debug)]
pub enum RewriteBody {
    /// The first that applies is taken.
    Rules(Vec<Rule>),
    Strategy(Strategy),
}

/// To later stages a rule is also a local with parameters, of [`Role::Rule`](super::Role::Rule),
/// so that they provide the attributes that it reads.
#[derive(Debug)]
pub struct Rule {
    pub slot: SlotId,
    pub left: Left,
    /// Its guard and its value together.
    pub code: CodeId,
    pub guard: Option<Place>,
    pub value: Place,
    /// The parts of a value that is written `[…]`.
    pub parts: Option<Vec<Part>>,
    pub place: Place,
}

/// An element of `[…]` on the right side of a rule.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    One(Place),
    /// What follows `..`.
    All(Place),
}

#[derive(Clone, Copy, Debug)]
pub enum Left {
    Pattern(QuoteId),
    Production(ProductionId),
}

#[derive(Debug)]
pub enum Strategy {
    Call {
        rewrite: RewriteId,
        place: Place,
        arguments: Vec<Argument>,
    },
    /// The parameter with this position, of the rewrite that it stands in.
    Parameter(usize),
    Combinator(Combinator, Box<Strategy>),
    Sequence(Vec<Strategy>),
    Choice(Vec<Strategy>),
}

#[derive(Debug)]
pub enum Argument {
    /// One or more expressions.
    Rust(Place),
    Strategy(Strategy),
}

#[derive(Debug)]
pub struct Quote {
    pub sort: SortId,
    pub pieces: Vec<QuotePiece>,
    /// The string literal.
    pub place: Place,
    /// Whether it is matched, and so binds its metavariables.
    pub is_pattern: bool,
}

#[derive(Debug)]
pub enum QuotePiece {
    /// Text of the described language. Its place is exact unless the string has escapes.
    Text(String, Place),
    Variable(Variable),
}

/// `$name`, `$name:Kind` or `$name...`
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub place: Place,
    /// Whether it stands for a part of a list.
    pub is_run: bool,
    pub meaning: Meaning,
}

/// What is known of a metavariable before its quotation is parsed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// It stands for the largest thing that fits.
    Open,
    /// It is annotated, or is `$self`.
    Known(ChildKind, Count),
    /// It names this child of the production that the quotation stands in.
    Child(ChildId, ChildKind, Count),
    /// It is what this pattern makes it.
    BoundBy(QuoteId),
}

impl Rewrite {
    pub fn takes_strategies(&self) -> bool {
        self.parameters.iter().any(Parameter::is_strategy)
    }
}

impl Quote {
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.pieces.iter().filter_map(|piece| match piece {
            QuotePiece::Variable(variable) => Some(variable),
            QuotePiece::Text(..) => None,
        })
    }
}
