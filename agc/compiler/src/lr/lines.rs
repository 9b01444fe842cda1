//! Checks that the tokens of the offside rule stand where an input can have them.

use super::bnf::{Bnf, NonterminalId, Rule, Symbol, Terminals};
use super::cores::absorb;
use super::messages;
use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::{Line, Offside};
use crate::source::Place;
use agc_runtime::internal::may_follow;
use std::collections::BTreeMap;

/// The terminals that can stand on one side of a symbol.
struct Side<'a> {
    bnf: &'a Bnf,
    is_left: bool,
    /// What each nonterminal can show to a neighbour that has it on this side.
    edges: Table<NonterminalId, Terminals>,
    /// What can stand beside it.
    outside: Table<NonterminalId, Terminals>,
}

impl<'a> Side<'a> {
    fn new(bnf: &'a Bnf, is_left: bool) -> Self {
        let none = bnf.nonterminals.map(|_, _| bnf.no_terminals());
        let mut this = Self { bnf, is_left, edges: none.clone(), outside: none };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in bnf.rules.values() {
                let (edge, _) = this.nearest(&rule.right);
                changed |= absorb(&mut this.edges[rule.left], &edge);
                for (at, &symbol) in rule.right.iter().enumerate() {
                    if let Symbol::Nonterminal(inner) = symbol {
                        let beside = this.beside(rule, at);
                        changed |= absorb(&mut this.outside[inner], &beside);
                    }
                }
            }
        }
        this
    }

    /// What `symbols` on this side can show, and whether they can be empty.
    fn nearest(&self, symbols: &[Symbol]) -> (Terminals, bool) {
        let mut set = self.bnf.no_terminals();
        let mut add = |&symbol: &Symbol| {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal.index()),
                Symbol::Nonterminal(inner) => set.union_with(&self.edges[inner]),
            }
            self.bnf.is_nullable(symbol)
        };
        let is_empty = if self.is_left {
            symbols.iter().rev().all(&mut add)
        } else {
            symbols.iter().all(&mut add)
        };
        (set, is_empty)
    }

    fn beside(&self, rule: &Rule, at: usize) -> Terminals {
        let (mut set, is_empty) =
            self.nearest(if self.is_left { &rule.right[..at] } else { &rule.right[at + 1..] });
        if is_empty {
            set.union_with(&self.outside[rule.left]);
        }
        set
    }
}

/// Reports each production in which such a token never has a neighbour that the lexer could give it.
pub fn check(offside: &Offside, bnf: &Bnf, mistakes: &mut Mistakes) {
    let (left, right) = (Side::new(bnf, true), Side::new(bnf, false));
    let mut fits = BTreeMap::<(Place, usize), (bool, bool)>::new();
    for rule in bnf.rules.values() {
        for (at, &symbol) in rule.right.iter().enumerate() {
            let Symbol::Terminal(terminal) = symbol else { continue };
            let Some(own) = Line::ALL.get(terminal.index()).map(|&it| it as u16) else { continue };
            let (before, after) = (left.beside(rule, at), right.beside(rule, at));
            let entry = fits.entry((rule.place, terminal.index())).or_default();
            // Only an input that starts with an indented line has nothing before it.
            entry.0 |= before.ones().any(|it| may_follow(it as u16, own))
                || before.is_clear() && own == Line::Indent as u16;
            entry.1 |= after.ones().any(|it| may_follow(own, it as u16));
        }
    }
    let early = fits
        .iter()
        .filter(|it| !it.1.0)
        .map(|(&(place, line), _)| messages::misplaced_line(offside, Line::ALL[line], place));
    let mut found: Vec<_> = early.collect();
    // What is wrong after one token is mostly wrong before the next, where it is easier to say.
    if found.is_empty() {
        let late = fits.iter().filter(|it| !it.1.1);
        found.extend(
            late.map(|(&(place, line), _)| {
                messages::stranded_line(offside, Line::ALL[line], place)
            }),
        );
    }
    found.into_iter().for_each(|it| mistakes.push(it));
}
