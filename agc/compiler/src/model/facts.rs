//! The statements that only an editor has a use for.

use crate::source::Place;
use rustc_hash::FxHashSet;

/// The symbol kinds of the Language Server Protocol.
pub const SYMBOL_KINDS: [&str; 26] = [
    "File",
    "Module",
    "Namespace",
    "Package",
    "Class",
    "Method",
    "Property",
    "Field",
    "Constructor",
    "Enum",
    "Interface",
    "Function",
    "Variable",
    "Constant",
    "String",
    "Number",
    "Boolean",
    "Array",
    "Object",
    "Key",
    "Null",
    "EnumMember",
    "Struct",
    "Event",
    "Operator",
    "TypeParameter",
];

/// One of their macros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Define,
    Refer,
    Describe,
    Suggest,
}

impl Verb {
    const ALL: [Self; 4] = [Self::Define, Self::Refer, Self::Describe, Self::Suggest];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Define => "define",
            Self::Refer => "refer",
            Self::Describe => "describe",
            Self::Suggest => "suggest",
        }
    }

    /// Whether its first argument is a token, and not any place.
    pub fn takes_token(self) -> bool {
        matches!(self, Self::Define | Self::Refer)
    }
}

/// What a model without facts leaves out, besides their macros.
#[derive(Debug, Default)]
pub struct Omissions {
    /// The statements that add nothing else.
    pub statements: FxHashSet<Place>,
    /// The names of the functions that only those macros and statements lead to.
    pub functions: FxHashSet<Place>,
}
