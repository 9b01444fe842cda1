//! How a grammar's nodes are written, as generated code states it.

use crate::parse::Lexicon;
use crate::tree::Language;

/// A grammar with a default printer.
pub trait Printable: Language {
    /// Its tables.
    const NOTATION: &'static Notation;
}

/// Everything that the default printer knows of a grammar.
#[derive(Debug)]
pub struct Notation {
    /// The columns of one level of indentation.
    pub indent: u16,
    /// The grammar's literals, numbered as its terminals are, and then the words of terms.
    pub literals: &'static [&'static str],
    /// The sorts, by index.
    pub sorts: &'static [SortNotation],
    /// What [`Step::Edge`] refers to.
    pub edges: &'static [Edge],
    /// The lexer, if the grammar has a parser.
    pub lexicon: Option<Lexicon>,
}

/// How the nodes of a sort are written.
#[derive(Debug)]
pub struct SortNotation {
    /// What stands before and after a node that needs brackets.
    pub brackets: [&'static [Step]; 2],
    /// Whether the parser knows those brackets.
    pub has_brackets: bool,
    /// The productions, by their variant number.
    pub productions: &'static [&'static [Step]],
}

/// A part of a production. Children are named by their numbers.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// This literal.
    Word(u16),
    /// A child that is no list, or the current item of one.
    Child(u16, Symbol),
    /// A hint.
    Lay(Hint),
    /// A hint that is dropped if this child is a node of one of these variants.
    Unless(u16, &'static [u16], Hint),
    /// Steps that are taken if a child from the first number up to the second is present.
    Maybe(u16, u16, &'static [Step]),
    /// A list, the steps for each item and those between two items.
    Each(u16, &'static [Step], &'static [Step]),
    /// The list with this number needs an item.
    Filled(u16),
    /// The parser has a choice after the symbol before this step.
    Edge(u16),
    /// No input holds this production.
    Abstract,
}

/// A symbol of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// This literal.
    Literal(u16),
    /// A token of this class.
    Class(u16),
    /// A node of this sort.
    Sort(u16),
}

/// What goes between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// No space.
    Glue,
    /// A space, in spite of any glue.
    Space,
    /// A line break, if its group does not fit.
    Soft,
    /// A line break.
    Line,
    /// A blank line.
    Blank,
    /// The start of a group.
    Group,
    /// Its end.
    EndGroup,
    /// The start of an indented block.
    Block,
    /// Its end.
    EndBlock,
}

/// What precedence makes the parser do at a place where a production may end.
#[derive(Debug)]
pub struct Edge {
    /// Before these symbols it does not end the production.
    pub takes: &'static [Symbol],
    /// Before these it does not go on with the last child.
    pub yields: &'static [Symbol],
    /// The last child cannot start with these, which would be read as infix operators.
    pub bars: &'static [Symbol],
}
