//! What a quotation stands for.

use crate::ids::Table;
use crate::model::{ChildId, ChildKind, Count, Meaning, ProductionId};
use crate::source::Place;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// With the terms of each child: none for an absent option or an empty list.
    Node(ProductionId, Rc<Table<ChildId, Vec<Term>>>),
    /// The text of a token, or of a flag that is present.
    Token(String),
    Variable(Hole),
}

/// A metavariable, and what it has turned out to stand for.
#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    pub name: String,
    pub place: Place,
    pub kind: ChildKind,
    /// [`Count::Many`] for a part of a list, and [`Count::Optional`] for an optional child.
    pub count: Count,
    pub meaning: Meaning,
}

/// What each metavariable of a pattern stands for.
pub type Bindings = FxHashMap<String, Hole>;

impl Term {
    /// Its metavariables, from left to right.
    pub fn holes(&self) -> Vec<&Hole> {
        match self {
            Self::Node(_, children) => children.values().flatten().flat_map(Self::holes).collect(),
            Self::Token(_) => Vec::new(),
            Self::Variable(hole) => vec![hole],
        }
    }
}
