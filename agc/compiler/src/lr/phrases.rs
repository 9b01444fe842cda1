//! Groups of terminals that a syntax error can name at once.

use super::bnf::{Bnf, Nonterminal, NonterminalId, Symbol, TerminalId, Terminals};
use crate::ids::Id;
use crate::model::{SortId, Syntax};

/// Fewer terminals are best listed, unless the grammar has a name for them.
const MIN_TERMINALS: usize = 3;

#[derive(Debug)]
pub struct Phrase {
    /// The sort that the terminals start, or `None` if they are the operators of one.
    pub starts: Option<(SortId, NonterminalId)>,
    pub terminals: Vec<TerminalId>,
}

/// The starts of sorts and then their operators, each with the largest first.
pub fn find(syntax: &Syntax, bnf: &Bnf) -> Vec<Phrase> {
    let is_named = |sort: SortId| syntax.sorts[sort].noun.is_some();
    let list = |set: &Terminals| set.ones().map(TerminalId::new).collect();
    let mut phrases = Vec::new();
    for (id, &nonterminal) in bnf.nonterminals.iter() {
        let Nonterminal::Sort(sort) = nonterminal else { continue };
        let own = Symbol::Nonterminal(id);
        // The name of the whole input would tell its author nothing.
        let mut inner = bnf.rules.values().skip(bnf.starts().len());
        if is_named(sort) || inner.any(|rule| rule.right.contains(&own)) {
            phrases.push(Phrase { starts: Some((sort, id)), terminals: list(&bnf.first[id]) });
        }
        let mut operators = bnf.no_terminals();
        for &rule in &bnf.rules_of[id] {
            if let [left, operator, right] = bnf.rules[rule].right[..]
                && [left, right] == [own, own]
            {
                bnf.add_first(&[operator], &mut operators);
            }
        }
        phrases.push(Phrase { starts: None, terminals: list(&operators) });
    }
    let least =
        |it: &Phrase| if it.starts.is_some_and(|it| is_named(it.0)) { 1 } else { MIN_TERMINALS };
    phrases.retain(|phrase| phrase.terminals.len() >= least(phrase));
    phrases.sort_by_key(|it| (it.starts.is_none(), std::cmp::Reverse(it.terminals.len())));
    phrases
}
