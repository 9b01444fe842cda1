//! What precedence has decided at the ends of productions, so that a printer can tell where the
//! parser needs brackets.

use super::automaton::{Automaton, Contest};
use super::bnf::{Bnf, Effect, Nonterminal, Rule, RuleId, Source, Symbol, Terminal};
use super::precedence::{Judge, Verdict};
use crate::ids::Id;
use crate::model::{ChildId, LiteralId, Neighbour, ProductionId};
use std::collections::{BTreeMap, BTreeSet};

/// The places where the parser had a choice.
pub type Edges = BTreeMap<(ProductionId, End), Edge>;

/// What a production can end in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    Child(ChildId),
    Literal(LiteralId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    /// Before these, the parser does not end the production.
    pub takes: BTreeSet<Neighbour>,
    /// Before these, it does not go on with the last child.
    pub yields: BTreeSet<Neighbour>,
    /// What the last child cannot start with.
    pub bars: BTreeSet<Neighbour>,
}

pub fn find(automaton: &Automaton, judge: &Judge, settled: &[(Contest, Verdict)]) -> Edges {
    let bnf = automaton.bnf;
    let mut by_rule = bnf.rules.map(|_, _| Edge::default());
    for (contest, verdict) in settled.iter().filter(|it| it.0.shift.is_some()) {
        let shifters = judge.shifters(automaton, contest);
        let symbols = shifters.iter().map(|&item| bnf.rest(item)[0]);
        let symbols = symbols.chain([Symbol::Terminal(contest.terminal)]);
        let neighbours: Vec<_> = symbols.filter_map(|it| neighbour(bnf, it)).collect();
        for &(rule, _) in &contest.reductions {
            if *verdict != Verdict::Reduce {
                by_rule[rule].takes.extend(&neighbours);
            }
            if *verdict != Verdict::Shift {
                by_rule[rule].yields.extend(&neighbours);
            }
        }
    }
    let mut edges = Edges::new();
    for (id, rule) in bnf.rules.iter() {
        let Some(key) = end(bnf, rule) else { continue };
        let barred = judge.barred(&[super::bnf::Item { rule: id, dot: 1 }]);
        let first = |rule: RuleId| neighbour(bnf, bnf.rules[rule].right[0]);
        let edge = edges.entry(key).or_default();
        edge.bars.extend(barred.into_iter().filter_map(first));
        // A list at the end of a production counts as a part of it.
        let list = match rule.right.last() {
            Some(&Symbol::Nonterminal(last))
                if matches!(bnf.nonterminals[last], Nonterminal::List(_)) =>
            {
                &bnf.rules_of[last][..]
            }
            _ => &[],
        };
        for &rule in list.iter().chain([&id]) {
            edge.takes.extend(&by_rule[rule].takes);
            edge.yields.extend(&by_rule[rule].yields);
        }
    }
    edges.retain(|_, edge| *edge != Edge::default());
    edges
}

fn end(bnf: &Bnf, rule: &Rule) -> Option<(ProductionId, End)> {
    let Effect::Node(production, sources) = &rule.effect else { return None };
    let last = rule.right.len().checked_sub(1)?;
    let child = sources.iter().position(|source| {
        matches!(*source, Source::Symbol(at) | Source::Spelt(at, _) | Source::Nodes(at, _) | Source::Tokens(at) if at == last)
    });
    let end = match (child, neighbour(bnf, rule.right[last])) {
        (Some(child), _) => End::Child(ChildId::new(child)),
        (None, Some(Neighbour::Literal(literal))) => End::Literal(literal),
        (None, _) => return None,
    };
    Some((*production, end))
}

/// For a list, what its first item starts with.
fn neighbour(bnf: &Bnf, symbol: Symbol) -> Option<Neighbour> {
    match symbol {
        Symbol::Terminal(terminal) => match bnf.terminals[terminal] {
            Terminal::Literal(literal) => Some(Neighbour::Literal(literal)),
            Terminal::Class(class) => Some(Neighbour::Class(class)),
            Terminal::End => None,
        },
        Symbol::Nonterminal(nonterminal) => match bnf.nonterminals[nonterminal] {
            Nonterminal::Sort(sort) => Some(Neighbour::Sort(sort)),
            Nonterminal::Name(class) => Some(Neighbour::Class(class)),
            Nonterminal::List(_) => {
                neighbour(bnf, bnf.rules[bnf.rules_of[nonterminal][0]].right[0])
            }
            Nonterminal::Input | Nonterminal::Group => None,
        },
    }
}
