//! The finished parse table, in the sparse form that is emitted.

use super::automaton::{Automaton, Contest, StateId};
use super::bnf::{Bnf, Item, NonterminalId, RuleId, Symbol, Terminal, TerminalId};
use super::precedence::Verdict;
use crate::ids::{Id, Table};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
    /// An operator that does not chain.
    Reject,
}

#[derive(Debug)]
pub struct Row {
    /// Sorted by terminal.
    pub actions: Vec<(TerminalId, Action)>,
    /// The reduction for any other terminal. It can delay an error, but never past a shift.
    pub default: Option<RuleId>,
    pub gotos: Vec<(NonterminalId, StateId)>,
    pub fronts: Vec<Front>,
}

/// Rules whose symbols so far can all be empty, and so stand at the front of a node.
#[derive(Debug)]
pub struct Front {
    /// How many symbols that is.
    pub read: usize,
    /// The tokens that can follow them in those rules.
    pub next: Vec<TerminalId>,
}

pub fn rows(automaton: &Automaton, settled: &[(Contest, Verdict)]) -> Table<StateId, Row> {
    let bnf = automaton.bnf;
    let mut verdicts = automaton.states.map(|_, _| Vec::new());
    settled.iter().for_each(|it| verdicts[it.0.state].push(it));
    automaton.states.map(|id, state| {
        let core = &automaton.cores[state.core];
        let default = core.reductions.iter().max_by_key(|it| state.lookaheads[it.1].count_ones(..));
        // Only `never` admits a grammar in which an empty rule can follow itself for ever.
        let can_loop = |rule: RuleId| {
            !bnf.has_text(rule)
                && verdicts[id].iter().any(|it| it.0.withdrawn.iter().any(|it| it.0 == rule))
        };
        let default = default.map(|&(rule, _)| rule).filter(|&rule| !can_loop(rule));
        let (mut cells, mut gotos) = (bnf.terminals.map(|_, _| None), Vec::new());
        for &(rule, slot) in core.reductions.iter().filter(|it| Some(it.0) != default) {
            for terminal in state.lookaheads[slot].ones() {
                cells[TerminalId::new(terminal)] = Some(Action::Reduce(rule));
            }
        }
        for (transition, &target) in core.transitions.iter().zip(&state.targets) {
            match transition.symbol {
                Symbol::Terminal(terminal) if bnf.terminals[terminal] == Terminal::End => {
                    cells[terminal] = Some(Action::Accept);
                }
                Symbol::Terminal(terminal) => cells[terminal] = Some(Action::Shift(target)),
                Symbol::Nonterminal(nonterminal) => gotos.push((nonterminal, target)),
            }
        }
        for (contest, verdict) in &verdicts[id] {
            let cell = &mut cells[contest.terminal];
            match verdict {
                Verdict::Shift => {}
                Verdict::Reduce => {
                    let rule = contest.reductions[0].0;
                    *cell = (Some(rule) != default).then_some(Action::Reduce(rule));
                }
                Verdict::Reject => *cell = Some(Action::Reject),
            }
        }
        let actions = cells.iter().filter_map(|(terminal, &cell)| Some((terminal, cell?)));
        Row { actions: actions.collect(), default, gotos, fronts: fronts(bnf, &core.kernel) }
    })
}

fn fronts(bnf: &Bnf, kernel: &[Item]) -> Vec<Front> {
    let mut next = BTreeMap::new();
    for &item in kernel.iter().filter(|item| !bnf.is_input(item.rule)) {
        if bnf.rules[item.rule].right[..item.dot].iter().all(|&symbol| bnf.is_nullable(symbol)) {
            bnf.add_first(
                bnf.rest(item),
                next.entry(item.dot).or_insert_with(|| bnf.no_terminals()),
            );
        }
    }
    let next = next.into_iter().filter(|(_, next)| !next.is_clear());
    next.map(|(read, next)| Front { read, next: next.ones().map(TerminalId::new).collect() })
        .collect()
}
