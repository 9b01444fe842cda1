//! The states in which a syntax error has the grammar's own words.

use super::automaton::{Automaton, StateId};
use super::bnf::{Bnf, Nonterminal, RuleId, Symbol, Terminal, TerminalId};
use super::messages;
use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::{Expectation, Expected, Site, Syntax, TokenRef};

/// An `expect`, as the parser sees it.
#[derive(Debug)]
pub struct Wording {
    pub message: String,
    /// What the symbol can start with.
    pub terminals: Vec<TerminalId>,
    /// Those in which it can come next, in order.
    pub states: Vec<StateId>,
}

pub fn find(syntax: &Syntax, automaton: &Automaton, mistakes: &mut Mistakes) -> Vec<Wording> {
    let bnf = automaton.bnf;
    let wording = |expectation: &Expectation| {
        let (rules, mut first) = (rules(bnf, &expectation.within), bnf.no_terminals());
        let mut states = Vec::new();
        for (id, state) in automaton.states.iter() {
            for &item in automaton.cores[state.core].kernel.iter().filter(|it| rules[it.rule]) {
                if let Some(&next) = bnf.rest(item).first()
                    && starts_with(bnf, next, expectation.symbol)
                {
                    bnf.add_first(&[next], &mut first);
                    states.push(id);
                }
            }
        }
        states.dedup();
        if states.is_empty() {
            mistakes.push(messages::never_expected(expectation));
        }
        let terminals = first.ones().map(TerminalId::new).collect();
        Wording { message: expectation.message.clone(), terminals, states }
    };
    syntax.expectations.iter().map(wording).collect()
}

/// Which rules belong to these sites, with their lists and options. No site stands for all.
fn rules(bnf: &Bnf, sites: &[Site]) -> Table<RuleId, bool> {
    let mut is_chosen = bnf.rules.map(|_, rule| {
        let is_in = |site: &Site| match *site {
            Site::Sort(sort) => bnf.nonterminals[rule.left] == Nonterminal::Sort(sort),
            Site::Production(production) => rule.production() == Some(production),
        };
        sites.is_empty() || sites.iter().any(is_in)
    });
    let mut pending: Vec<_> = bnf.rules.ids().filter(|&it| is_chosen[it]).collect();
    while let Some(rule) = pending.pop() {
        for &symbol in &bnf.rules[rule].right {
            if let Symbol::Nonterminal(inner) = symbol
                && let Nonterminal::List(_) | Nonterminal::Group = bnf.nonterminals[inner]
            {
                let rules = bnf.rules_of[inner].iter().copied();
                pending.extend(rules.filter(|&it| !std::mem::replace(&mut is_chosen[it], true)));
            }
        }
    }
    is_chosen
}

/// Whether `symbol` is the `expected` one, or a list of it.
fn starts_with(bnf: &Bnf, symbol: Symbol, expected: Expected) -> bool {
    let token = |it| expected == Expected::Token(it);
    match symbol {
        Symbol::Terminal(terminal) => match bnf.terminals[terminal] {
            Terminal::Literal(literal) => token(TokenRef::Literal(literal)),
            Terminal::Class(class) => token(TokenRef::Class(class)),
            Terminal::End => false,
        },
        Symbol::Nonterminal(nonterminal) => match bnf.nonterminals[nonterminal] {
            Nonterminal::Sort(sort) => expected == Expected::Sort(sort),
            Nonterminal::Name(class) => token(TokenRef::Class(class)),
            Nonterminal::List(_) => {
                starts_with(bnf, bnf.rules[bnf.rules_of[nonterminal][0]].right[0], expected)
            }
            Nonterminal::Input | Nonterminal::Group => false,
        },
    }
}
