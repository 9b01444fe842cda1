//! A description of a grammar's trees, for code that works on any grammar.

/// The sorts of a grammar.
#[derive(Debug)]
pub struct Shape {
    /// The index of the start sort.
    pub start: u16,
    /// The sorts, by index.
    pub sorts: &'static [SortShape],
}

/// A sort and its productions.
#[derive(Debug)]
pub struct SortShape {
    /// The name in the grammar.
    pub name: &'static str,
    /// The productions, by their variant number.
    pub productions: &'static [ProductionShape],
}

/// A production and its children.
#[derive(Debug)]
pub struct ProductionShape {
    /// The name after `::`, or the sort's name if there is none.
    pub name: &'static str,
    /// The children, from left to right.
    pub children: &'static [ChildShape],
}

/// A child of a production.
#[derive(Debug)]
pub struct ChildShape {
    /// The name in the grammar.
    pub name: &'static str,
    /// What it holds.
    pub kind: ChildKind,
    /// How many it holds.
    pub count: Count,
}

/// What a child holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChildKind {
    /// Nodes of the sort with this index.
    Node(u16),
    /// Tokens, kept as text.
    Text,
    /// Tokens of the class with this index, kept with their converted values.
    Value(u16),
    /// An optional literal.
    Flag,
}

/// How many nodes or tokens a child holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Exactly one.
    One,
    /// None or one.
    Optional,
    /// Any number.
    Many,
}

/// The production of the start sort that lists the files of a program.
#[derive(Clone, Copy, Debug)]
pub struct FileList {
    /// The sort of one file.
    pub sort: u16,
    /// The production's variant number.
    pub variant: u16,
    /// Whether the list needs an element.
    pub at_least_one: bool,
}

/// A node of any sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnyNode {
    /// The index of its sort.
    pub sort: u16,
    /// Its index in that sort's arena.
    pub index: u32,
}

impl Shape {
    /// The production with this variant number in `sort`.
    #[inline]
    pub fn production(&self, sort: u16, variant: u16) -> &'static ProductionShape {
        &self.sorts[usize::from(sort)].productions[usize::from(variant)]
    }
}
