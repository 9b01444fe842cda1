//! The steps that print each production.

use super::reading::Reading;
use crate::ids::Table;
use crate::lr::Edge;
use crate::model::{ChildId, Hint, LiteralId, Neighbour, ProductionId, SortId};

/// The tables of a printer.
#[derive(Debug)]
pub struct Plan {
    /// The grammar's literals, and then the words of terms.
    pub words: Table<LiteralId, String>,
    /// What stands before and after a node, in each of its brackets. There is at least one.
    pub brackets: Table<SortId, Vec<[Vec<Step>; 2]>>,
    pub productions: Table<ProductionId, Vec<Step>>,
    /// Each distinct one once.
    pub edges: Vec<Edge>,
    /// `None` without a parser.
    pub reading: Option<Reading>,
}

impl Plan {
    /// Whether a hint keeps a line break of the input.
    pub fn keeps_breaks(&self) -> bool {
        fn keeps(steps: &[Step]) -> bool {
            steps.iter().any(|step| match step {
                Step::Optional { steps, .. } => keeps(steps),
                Step::List { item, between, .. } => keeps(item) || keeps(between),
                step => *step == Step::Hint(Hint::Kept),
            })
        }
        self.productions
            .values()
            .chain(self.brackets.values().flatten().flatten())
            .any(|it| keeps(it))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Word(LiteralId),
    /// Any of these separators, and the first if that will do.
    Either(Vec<LiteralId>),
    /// A child that is no list, or an item of one.
    Child(ChildId, Neighbour),
    Hint(Hint),
    /// A hint that is dropped if the child is a node of one of these variants, or one of these literals.
    Unless {
        child: ChildId,
        variants: Vec<usize>,
        hint: Hint,
    },
    /// Taken if a child in this range is present.
    Optional {
        first: ChildId,
        last: ChildId,
        steps: Vec<Step>,
    },
    List {
        child: ChildId,
        item: Vec<Step>,
        between: Vec<Step>,
    },
    /// Literals that the tree does not record.
    Spare(Vec<Step>),
    /// The same after this list, unless it is empty.
    Trailing(ChildId, Vec<Step>),
    /// This separator after this list, unless it is empty or on one line.
    Last(ChildId, LiteralId),
    Mark(Mark),
    /// This list must not be empty.
    Filled(ChildId),
    /// An index into [`Plan::edges`], for the symbol before it.
    Edge(usize),
    /// No input holds this production.
    Abstract,
}

/// A hint that no grammar spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The start of a group whose breaks all fill.
    FilledGroup,
    /// A `%?` that is in no separator.
    Hang,
    /// The ends of a node that is hugged, and the start of a group of its own.
    Hug,
    EndHug,
    HuggedGroup,
    Chain(Joint),
}

/// How a production takes part in a chain. The runtime's have the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// Only nodes with the same number form a chain.
    Start(usize),
    /// The same for a node with an infix operator.
    Infix(usize),
    End,
    /// The next child may belong to the same chain.
    Share,
    /// The chain of the next child has the innermost group as its own.
    Lend,
    /// A soft break beside an operator, and one before a call.
    Operator,
    Call,
}
