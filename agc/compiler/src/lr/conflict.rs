//! A conflict that precedence does not settle, and its kinds.

use crate::model::{ProductionId, SortId};
use crate::source::Place;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Operators of this sort lack a precedence.
    Operators(SortId),
    /// A tail, such as an `else`, can belong to an inner or an outer node.
    Dangling,
    /// Precedence favours one use of the token, and not another.
    Mixed,
    /// Any other choice between ending a rule and going on.
    EndOrContinue,
    /// Two rules can end.
    TwoEnds,
}

/// A conflict, ready to be worded.
pub struct Conflict {
    pub kind: Kind,
    /// The side that ends a rule comes first.
    pub sides: [Side; 2],
    /// The next token, or `None` for the end of the input.
    pub token: Option<String>,
    /// The same as the grammar writes it, if `never` could settle the conflict.
    pub written: Option<String>,
    /// The text up to the conflict.
    pub prefix: String,
    /// The productions in this and the related conflicts that have no precedence.
    pub unranked: Vec<ProductionId>,
    /// In a [`Kind::Mixed`] conflict, the uses of the token for which precedence says otherwise.
    pub rivals: Vec<ProductionId>,
}

pub struct Side {
    pub production: Option<ProductionId>,
    pub place: Place,
    /// The rule, as messages name it.
    pub name: String,
    /// A whole input.
    pub text: String,
    /// The part of the input where the sides differ, with its nodes marked.
    pub tree: String,
}
