//! How the default printer writes each production.
//!
//! Takes the [`Syntax`] and what precedence made of it in the parser. Every production gets steps
//! with the default hints filled in, and each soft break lies in a group. It reports no mistakes,
//! and knows nothing of attributes or of Rust text.

mod blocks;
mod defaults;
mod reading;
mod spares;
mod steps;
mod unparsed;

use crate::ids::Table;
use crate::lr::{Edge, Neighbour, Parser};
use crate::model::{ChildId, Grammar, Hint, LiteralId, ProductionId, SortId};
use reading::reading;
pub use reading::{Product, Reading};
use steps::Builder;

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Word(LiteralId),
    /// A child that is no list, or an item of one.
    Child(ChildId, Neighbour),
    Hint(Hint),
    /// A hint that is dropped if the child is a node of one of these variants.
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
    /// This list must not be empty.
    Filled(ChildId),
    /// An index into [`Plan::edges`], for the symbol before it.
    Edge(usize),
    /// No input holds this production.
    Abstract,
}

/// A template may ask for the brackets of any node.
pub fn plan(grammar: &Grammar, parser: Option<&Parser>) -> Plan {
    let (syntax, has_templates) = (&grammar.syntax, !grammar.semantics.printers.is_empty());
    let mut edges = unparsed::edges(syntax, parser);
    for (&end, decided) in parser.into_iter().flat_map(|parser| &parser.edges) {
        let edge = edges.entry(end).or_default();
        edge.takes.extend(&decided.takes);
        edge.yields.extend(&decided.yields);
        edge.bars.extend(&decided.bars);
    }
    let mut builder = Builder::new(syntax, edges);
    let productions = syntax.productions.map(|id, _| builder.production(id));
    let has_brackets = has_templates || !builder.used.is_empty();
    let brackets = syntax.sorts.map(|id, sort| match &sort.brackets[..] {
        [] if has_brackets => vec![builder.round_brackets()],
        [] => vec![Default::default()],
        declared => declared.iter().map(|it| builder.bracket(id, &it.written)).collect(),
    });
    let reading = parser.map(|it| reading(syntax, it));
    Plan { words: builder.words, brackets, productions, edges: builder.used, reading }
}
