//! The things that have names, and the places that name them.

use crate::model::ids::{ChildId, ProductionId};
use crate::renaming::Space;
use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Thing {
    /// As the grammar calls it. Attributes of one name are one thing, as they are one method of `attrs`.
    Named(Space, String),
    Production(ProductionId),
    Child(ProductionId, ChildId),
    Local(ProductionId, String),
}

/// How a name shows at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spelling {
    Plain,
    /// In snake case, as in a method of `Algebra`.
    Snake,
    /// Not at all: a child is called after its sort.
    Implied,
    /// Not apart from its value: the field in `View { name }`.
    ShortField,
    /// The value there.
    ShortValue,
}

/// One meaning of a word. In a block for several productions a word has several.
#[derive(Clone, Debug)]
pub struct Use {
    pub thing: Thing,
    pub word: Place,
    /// The part of the word that is the name, as in `ExpId`. If it does not show, where it would go.
    pub name: Place,
    pub spelling: Spelling,
    /// What its file calls a [`Thing::Named`]. Empty for the others, which no import renames.
    pub written: String,
    pub declares: bool,
    /// The one declaration that is meant, where the thing has several.
    pub declaration: Option<Place>,
}

#[derive(Debug, Default)]
pub struct Index {
    /// In the order of the text.
    pub uses: Vec<Use>,
    /// The blocks, rules and templates, each with the productions whose children it can name.
    pub scopes: Vec<(Place, Vec<ProductionId>)>,
    /// The pieces of Rust.
    pub rust: Vec<Place>,
}
