//! The Rust types of attributes, tokens and parameters.

use super::ids::{AttributeId, ChildId, ProductionId, SortId};
use crate::source::Place;

/// A Rust type.
#[derive(Clone, Debug)]
pub struct RustType {
    /// Its tokens with uniform spacing, so that equal spellings compare equal.
    pub key: String,
    pub spelling: Spelling,
    /// Whether it mentions the tree's lifetime.
    pub borrows: bool,
    /// Whether its spelling alone shows it to be `Copy`.
    pub is_copy: bool,
}

/// Where the text of a type comes from.
#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    Written(Place),
    /// An `Option` of what is written here.
    Optional(Place),
    /// The type that the name of this child has in an equation.
    Child(ProductionId, ChildId),
    /// The id of a node of this sort.
    Id(SortId),
    /// A list of those.
    Ids(SortId),
    /// The runtime's list of broken conditions.
    Conditions,
    /// Any strategy, as the parameter of a rewrite.
    Strategy,
    /// What a survey finds for this collection.
    Survey(AttributeId),
    /// One instance of this collection, while its senders add to it.
    Delivery(AttributeId),
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    /// That of its name.
    pub place: Place,
    pub ty: RustType,
}

impl Parameter {
    pub fn is_strategy(&self) -> bool {
        matches!(self.ty.spelling, Spelling::Strategy)
    }
}
