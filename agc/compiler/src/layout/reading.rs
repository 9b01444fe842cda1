//! What the printer must know of the parser, to tell how a text will be read.

use crate::ids::{Id, Table};
use crate::lr::{Effect, Nonterminal, Parser};
use crate::model::{SortId, Syntax};

#[derive(Debug)]
pub struct Reading {
    /// For each of the parser's rules.
    pub products: Vec<Product>,
    /// The state nearest to the start in which a node of the sort can begin. A start sort has
    /// its own.
    pub entries: Table<SortId, Option<usize>>,
    /// Whether precedence or `never` may have settled a conflict. Otherwise the grammar is LR(1), so
    /// all its sentences are read as they were derived.
    pub has_settled: bool,
}

/// What ending a rule means for the tree.
#[derive(Clone, Copy, Debug)]
pub enum Product {
    /// A node of this sort and variant.
    Node(usize, usize),
    Bracket,
    /// A list, an option or a name inside a production.
    Part,
}

pub fn reading(syntax: &Syntax, parser: &Parser) -> Reading {
    let bnf = &parser.bnf;
    let products =
        bnf.rules.values().map(|rule| match (&rule.effect, bnf.nonterminals[rule.left]) {
            (&Effect::Node(id, _), Nonterminal::Sort(sort)) => {
                Product::Node(sort.index(), syntax.variant(id))
            }
            (_, Nonterminal::Sort(_)) => Product::Bracket,
            _ => Product::Part,
        });
    let mut entries = syntax.sorts.map(|_, _| None);
    syntax.starts().enumerate().for_each(|(state, sort)| entries[sort] = Some(state));
    for (state, row) in parser.rows.iter() {
        for &(nonterminal, _) in &row.gotos {
            if let Nonterminal::Sort(sort) = bnf.nonterminals[nonterminal] {
                entries[sort].get_or_insert(state.index());
            }
        }
    }
    let has_settled = syntax
        .productions
        .values()
        .any(|it| it.precedence.is_some() || !it.never_before.is_empty());
    Reading { products: products.collect(), entries, has_settled }
}
