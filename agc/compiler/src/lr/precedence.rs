//! Settles contested cells by `never`, and then by the precedence of productions.

use super::automaton::{Automaton, Contest};
use super::bnf::{Bnf, Item, Nonterminal, NonterminalId, RuleId, Symbol, Terminal};
use crate::ids::{Id, Table};
use crate::model::{Associativity, ProductionId, Syntax, TokenRef};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    /// Chaining these operators is a syntax error.
    Reject,
}

pub struct Judge<'a> {
    syntax: &'a Syntax,
    bnf: &'a Bnf,
    /// The productions with a precedence that can end in a nonterminal, by way of lists and
    /// other sorts. They lend it their precedence, as a `match` does to its last arm.
    lenders: Table<NonterminalId, Vec<ProductionId>>,
}

impl<'a> Judge<'a> {
    pub fn new(syntax: &'a Syntax, bnf: &'a Bnf) -> Self {
        let mut lenders = bnf.nonterminals.map(|_, _| Vec::new());
        for (id, rule) in bnf.rules.iter() {
            let Some(production) = rule.production() else { continue };
            let mut pending = Vec::from_iter(syntax.productions[production].precedence.map(|_| id));
            while let Some(next) = pending.pop() {
                if let Some(&Symbol::Nonterminal(last)) = bnf.rules[next].right.last()
                    && last != rule.left
                    && lenders[last].last() != Some(&production)
                {
                    lenders[last].push(production);
                    pending.extend(&bnf.rules_of[last]);
                }
            }
        }
        Self { syntax, bnf, lenders }
    }

    /// The prefix operators that cannot start a juxtaposed operand after `kernel`, because their
    /// token is an infix or postfix operator there: `f - x` subtracts.
    pub fn barred(&self, kernel: &[Item]) -> Vec<RuleId> {
        let rules = &self.bnf.rules;
        let is_ranked = |rule: RuleId| {
            rules[rule]
                .production()
                .is_some_and(|it| self.syntax.productions[it].precedence.is_some())
        };
        let mut barred = Vec::new();
        for item in kernel.iter().filter(|item| item.dot == 1) {
            let left = rules[item.rule].left;
            let own = Symbol::Nonterminal(left);
            if rules[item.rule].right != [own, own] || !is_ranked(item.rule) {
                continue;
            }
            let ranked = self.bnf.rules_of[left].iter().copied().filter(|&rule| is_ranked(rule));
            let operators: Vec<Symbol> = ranked
                .clone()
                .filter_map(|rule| match rules[rule].right[..] {
                    [first, operator @ Symbol::Terminal(_), ..] if first == own => Some(operator),
                    _ => None,
                })
                .collect();
            barred.extend(ranked.filter(|&rule| {
                rules[rule].right.first().is_some_and(|it| operators.contains(it))
            }));
        }
        barred
    }

    /// Withdraws the reductions that `never` rules out, if that leaves an action. A rule that
    /// can be empty does not count as one: if it won, it could be reduced for ever.
    pub fn withdraw(&self, contest: &mut Contest) {
        let is_next = |token: &TokenRef| match (*token, self.bnf.terminals[contest.terminal]) {
            (TokenRef::Literal(own), Terminal::Literal(next)) => own == next,
            (TokenRef::Class(own), Terminal::Class(next)) => own == next,
            (TokenRef::Class(own), Terminal::Literal(next)) => {
                self.syntax.classes[own].keywords.contains(&next)
            }
            _ => false,
        };
        let is_out = |it: &(RuleId, usize)| {
            let production = self.bnf.rules[it.0].production();
            production
                .is_some_and(|it| self.syntax.productions[it].never_before.iter().any(is_next))
        };
        if !contest.reductions.iter().any(is_out) {
            return;
        }
        let (withdrawn, kept): (Vec<_>, Vec<_>) =
            contest.reductions.iter().copied().partition(is_out);
        if contest.shift.is_some() || kept.iter().any(|it| self.bnf.has_text(it.0)) {
            (contest.reductions, contest.withdrawn) = (kept, withdrawn);
        }
    }

    /// The outcome of a contest, or `None` for a conflict.
    pub fn settle(&self, automaton: &Automaton, contest: &Contest) -> Option<Verdict> {
        match (contest.shift, contest.reductions.len()) {
            (Some(_), 0) => return Some(Verdict::Shift),
            (None, 1) => return Some(Verdict::Reduce),
            (None, _) => return None,
            (Some(_), _) => {}
        }
        let shifters = self.shifters(automaton, contest);
        let pairs = contest
            .reductions
            .iter()
            .flat_map(|&(rule, _)| shifters.iter().map(move |&item| self.compare(rule, item)));
        unanimous(pairs).filter(|&it| it == Verdict::Shift || contest.reductions.len() == 1)
    }

    /// The kernel items that the shift continues. The token may belong to a child of theirs,
    /// as with juxtaposition and with operators that are a sort of their own.
    pub fn shifters(&self, automaton: &Automaton, contest: &Contest) -> Vec<Item> {
        let kernel = |state| &automaton.cores[automaton.states[state].core].kernel;
        // Not if all the rules that start with the token are barred.
        let starts_child = contest.shift.is_some_and(|it| kernel(it).iter().any(|it| it.dot == 1));
        let shifts = |item: &Item| match self.bnf.rest(*item).first() {
            Some(&Symbol::Terminal(next)) => next == contest.terminal,
            Some(&Symbol::Nonterminal(next)) => {
                starts_child && self.bnf.first[next].contains(contest.terminal.index())
            }
            None => false,
        };
        kernel(contest.state).iter().copied().filter(shifts).collect()
    }

    /// Whether to end `rule`, or to go on with `item`.
    pub fn compare(&self, rule: RuleId, item: Item) -> Option<Verdict> {
        let (ended, continued) = (&self.bnf.rules[rule], &self.bnf.rules[item.rule]);
        // An empty rule that won could be reduced for ever.
        let &last = ended.right.last()?;
        let precedence = |it: Option<ProductionId>| self.syntax.productions[it?].precedence;
        let own = precedence(ended.production());
        if matches!(self.bnf.nonterminals[continued.left], Nonterminal::List(_)) {
            if last == Symbol::Nonterminal(continued.left) {
                return own.map(|_| Verdict::Shift);
            }
            let lenders = self.lenders[continued.left].iter();
            return unanimous(lenders.map(|&it| self.against(rule, it)));
        }
        if self.is_dangling(rule, item)
            && let (Some(one), None) | (None, Some(one)) = (own, precedence(continued.production()))
        {
            return (one.associativity == Associativity::Right).then_some(Verdict::Shift);
        }
        self.against(rule, continued.production()?)
    }

    /// Whether `item` is `rule` with more to come, as an `if` with an `else` is.
    pub fn is_dangling(&self, rule: RuleId, item: Item) -> bool {
        let (short, long) = (&self.bnf.rules[rule], &self.bnf.rules[item.rule]);
        short.left == long.left && short.right == long.right[..item.dot]
    }

    fn against(&self, rule: RuleId, continued: ProductionId) -> Option<Verdict> {
        let (rule, productions) = (&self.bnf.rules[rule], &self.syntax.productions);
        let second = productions[continued].precedence?;
        let own = rule.production();
        let candidates = own.iter().chain(&self.lenders[rule.left]).map(|&it| &productions[it]);
        unanimous(candidates.filter(|it| it.sort == productions[continued].sort).map(|ended| {
            let first = ended.precedence?;
            Some(match first.associativity {
                _ if first.level < second.level => Verdict::Reduce,
                _ if first.level > second.level => Verdict::Shift,
                Associativity::Left => Verdict::Reduce,
                Associativity::Right => Verdict::Shift,
                Associativity::None => Verdict::Reject,
            })
        }))
    }
}

fn unanimous(mut verdicts: impl Iterator<Item = Option<Verdict>>) -> Option<Verdict> {
    let first = verdicts.next()??;
    verdicts.all(|verdict| verdict == Some(first)).then_some(first)
}
