//! The shortest texts that symbols derive.

use super::bnf::{Bnf, NonterminalId, RuleId, Symbol, TerminalId};
use crate::ids::Table;

/// A shortest text can be exponentially long, so one is cut off after this many tokens.
const MAX_TOKENS: usize = 200;

/// A way to derive a text.
#[derive(Clone, Copy)]
struct Choice {
    len: u32,
    rule: RuleId,
    /// The position in the rule of the symbol that gives the first token, where that matters.
    lead: usize,
}

type Choices = Table<NonterminalId, Option<Choice>>;

/// Shortest texts, and shortest ones that start with a given terminal.
pub struct Sentences<'a> {
    bnf: &'a Bnf,
    first: TerminalId,
    any: Choices,
    leading: Choices,
}

impl<'a> Sentences<'a> {
    pub fn new(bnf: &'a Bnf, first: TerminalId) -> Self {
        let none = bnf.nonterminals.map(|_, _| None);
        let mut this = Self { bnf, first, any: none.clone(), leading: none };
        let improve = |best: &mut Option<Choice>, new: Option<Choice>| {
            let better = new.filter(|new| best.is_none_or(|best| new.len < best.len));
            *best = better.or(*best);
            better.is_some()
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, definition) in bnf.rules.iter() {
                let any = this.len(&definition.right).map(|len| Choice { len, rule, lead: 0 });
                changed |= improve(&mut this.any[definition.left], any);
                let leading =
                    this.lead(&definition.right).map(|(len, lead)| Choice { len, rule, lead });
                changed |= improve(&mut this.leading[definition.left], leading);
            }
        }
        this
    }

    /// The length of the shortest text of `symbols`.
    pub fn len(&self, symbols: &[Symbol]) -> Option<u32> {
        symbols.iter().try_fold(0_u32, |sum, &symbol| {
            Some(sum.saturating_add(match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Nonterminal(nonterminal) => self.any[nonterminal]?.len,
            }))
        })
    }

    /// The length of the shortest text of `symbols` that starts with the given terminal, and the
    /// position of the symbol which gives that.
    pub fn lead(&self, symbols: &[Symbol]) -> Option<(u32, usize)> {
        let empty = symbols.iter().take_while(|&&symbol| self.bnf.is_nullable(symbol)).count();
        let candidates =
            symbols.iter().enumerate().take(empty + 1).filter_map(|(lead, &symbol)| {
                let own = match symbol {
                    Symbol::Terminal(terminal) => (terminal == self.first).then_some(1)?,
                    Symbol::Nonterminal(nonterminal) => self.leading[nonterminal]?.len,
                };
                Some((self.len(&symbols[lead + 1..])?.saturating_add(own), lead))
            });
        candidates.min()
    }

    /// The shortest text of `symbols`, which starts with the given terminal if `leads` is set.
    pub fn text(&self, symbols: &[Symbol], leads: bool) -> Vec<TerminalId> {
        let schedule = |pending: &mut Vec<_>, symbols: &[Symbol], lead: Option<usize>| {
            let wanted = symbols.iter().enumerate().skip(lead.unwrap_or(0));
            pending.extend(wanted.rev().map(|(index, &symbol)| (symbol, Some(index) == lead)));
        };
        let (mut text, mut pending) = (Vec::new(), Vec::new());
        schedule(&mut pending, symbols, self.lead(symbols).filter(|_| leads).map(|it| it.1));
        while let Some((symbol, leads)) = pending.pop().filter(|_| text.len() < MAX_TOKENS) {
            match symbol {
                Symbol::Terminal(terminal) => text.push(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    let choices = if leads { &self.leading } else { &self.any };
                    if let Some(choice) = choices[nonterminal].filter(|choice| choice.len > 0) {
                        let right = &self.bnf.rules[choice.rule].right;
                        schedule(&mut pending, right, leads.then_some(choice.lead));
                    }
                }
            }
        }
        text
    }
}
