//! The functions that equations can call, and that can use the notation themselves.

use super::code::MentionKind;
use super::ids::CodeId;
use crate::source::Place;

#[derive(Debug)]
pub struct Function {
    pub name: String,
    /// Of its name.
    pub place: Place,
    pub docs: Vec<String>,
    pub header: Header,
    /// Its block, whose production means nothing. Absent after an error.
    pub code: Option<CodeId>,
    pub reach: Reach,
}

/// The parts of a function before its block.
#[derive(Debug, Default)]
pub struct Header {
    /// What stands in each `#[…]`.
    pub attributes: Vec<Place>,
    /// Its generic parameters, without `'t`.
    pub generics: Vec<Place>,
    /// The names of those that are no lifetimes.
    pub generic_names: Vec<Place>,
    pub inputs: Vec<Input>,
    pub returned: Option<Place>,
    /// Both sides of each bound after `where`.
    pub bounds: Vec<(Place, Place)>,
    /// Whether it mentions the tree's lifetime, there or in its block.
    pub borrows: bool,
}

#[derive(Debug)]
pub struct Input {
    pub pattern: Place,
    pub ty: Place,
    /// The variable, if the pattern is only that, and it never changes.
    pub name: Option<String>,
}

/// What a call does, with all the calls that it leads to.
#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// Whether it neither uses the notation nor recurs, so that any Rust can call it.
    pub is_plain: bool,
    pub is_recursive: bool,
    pub makes_nodes: bool,
    /// The remote reads, and the calls of rewrites and printers, once each.
    pub reads: Vec<MentionKind>,
    /// The attributes that it reads on every path, each with the index of the input that is their node.
    pub sure_reads: Vec<(usize, String)>,
}
