//! How the default printer writes each production.
//!
//! Takes the `Syntax` and what precedence made of it in the parser. Every production gets steps
//! with the default hints filled in, and each soft break lies in a group. It reports no mistakes,
//! and knows nothing of attributes or of Rust text.

mod blocks;
mod defaults;
mod groups;
mod plan;
mod reading;
mod rigid;
mod spares;
mod steps;
mod unparsed;

use crate::lr::Parser;
use crate::model::Grammar;
pub use plan::{Joint, Mark, Plan, Step};
use reading::reading;
pub use reading::{Product, Reading};
use steps::Builder;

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
