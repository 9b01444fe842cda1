//! Checks that the tokens of the offside rule stand where an input can have them.

use super::bnf::{Bnf, NonterminalId, Rule, Symbol, Terminal, TerminalId, Terminals};
use super::cores::absorb;
use super::messages;
use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::{Line, LiteralId, Offside, Syntax};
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

pub fn check(syntax: &Syntax, bnf: &Bnf, mistakes: &mut Mistakes) {
    if let Some(offside) = &syntax.offside {
        let (earlier_errors, left) = (mistakes.error_count(), Side::new(bnf, true));
        check_brackets(syntax, offside, bnf, mistakes);
        check_neighbours(offside, &left, mistakes);
        if mistakes.error_count() == earlier_errors {
            check_line_ends(syntax, &left, mistakes);
        }
    }
}

/// Reports each production that needs such a token inside the brackets after `except`.
fn check_brackets(syntax: &Syntax, offside: &Offside, bnf: &Bnf, mistakes: &mut Mistakes) {
    let is_line = |it: TerminalId| it.index() < Line::ALL.len();
    let lacks_lines = |plain: &Table<NonterminalId, bool>, symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => !is_line(terminal),
        Symbol::Nonterminal(inner) => plain[inner],
    };
    // Whether a nonterminal has a text without them.
    let (mut plain, mut changed) = (bnf.nonterminals.map(|_, _| false), true);
    while std::mem::take(&mut changed) {
        for rule in bnf.rules.values().rev() {
            if !plain[rule.left] && rule.right.iter().all(|&it| lacks_lines(&plain, it)) {
                (plain[rule.left], changed) = (true, true);
            }
        }
    }
    let mut found = BTreeMap::new();
    for rule in bnf.rules.values() {
        let mut open = Vec::new();
        for &symbol in &rule.right {
            let is = |it: LiteralId| symbol == Symbol::Terminal(Terminal::Literal(it).id(syntax));
            if let Some(pair) = offside.brackets.iter().find(|it| is(it[0])) {
                open.push((pair[0], None));
            } else if offside.brackets.iter().any(|it| is(it[1])) {
                if let Some((opener, Some(inner))) = open.pop() {
                    found.entry(rule.place).or_insert((inner, opener));
                }
            } else if let Some(last) = open.last_mut().filter(|_| !lacks_lines(&plain, symbol)) {
                last.1.get_or_insert(symbol);
            }
        }
    }
    for (place, (symbol, opener)) in found {
        mistakes.push(messages::line_in_brackets(syntax, bnf, place, symbol, opener));
    }
}

/// Reports each production in which such a token never has a neighbour that the lexer could give it.
fn check_neighbours(offside: &Offside, left: &Side<'_>, mistakes: &mut Mistakes) {
    let (bnf, right) = (left.bnf, Side::new(left.bnf, false));
    let mut fits = BTreeMap::<(Place, usize), (bool, bool)>::new();
    for rule in bnf.rules.values() {
        let mut in_rule = BTreeMap::new();
        for (at, &symbol) in rule.right.iter().enumerate() {
            let Symbol::Terminal(terminal) = symbol else { continue };
            let Some(own) = Line::ALL.get(terminal.index()).map(|&it| it as u16) else { continue };
            let (before, after) = (left.beside(rule, at), right.beside(rule, at));
            let entry = in_rule.entry(terminal.index()).or_insert((true, true));
            // Only an input that starts with an indented line has nothing before it.
            entry.0 &= before.ones().any(|it| may_follow(it as u16, own))
                || before.is_clear() && own == Line::Indent as u16;
            entry.1 &= after.ones().any(|it| may_follow(own, it as u16));
        }
        // One expansion of a production's options will do.
        for (line, (before, after)) in in_rule {
            let entry = fits.entry((rule.place, line)).or_default();
            *entry = (entry.0 | before, entry.1 | after);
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

/// Warns of each line end, unless it is optional, after something that may have ended its line.
fn check_line_ends(syntax: &Syntax, left: &Side<'_>, mistakes: &mut Mistakes) {
    let (bnf, mut found) = (left.bnf, BTreeMap::new());
    let end = Symbol::Terminal(TerminalId::new(Line::End as usize));
    for rule in bnf.rules.values() {
        for at in (1..rule.right.len()).filter(|&at| rule.right[at] == end) {
            let without = || [&rule.right[..at], &rule.right[at + 1..]].concat();
            let mut siblings = bnf.rules_of[rule.left].iter().map(|&it| &bnf.rules[it]);
            let (edge, _) = left.nearest(&rule.right[at - 1..at]);
            if edge.ones().any(|it| !may_follow(it as u16, Line::End as u16))
                && !siblings.any(|it| it.right == without())
            {
                found.entry(rule.place).or_insert(rule.right[at - 1]);
            }
        }
    }
    for (place, symbol) in found {
        mistakes.push(messages::line_ended_twice(syntax, bnf, place, symbol));
    }
}
