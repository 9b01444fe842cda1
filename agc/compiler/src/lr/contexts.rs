//! Where the contextual tokens are tried.
//!
//! The lexer asks the parser's state, so that must know exactly which of them can come next, and
//! which tokens can compete with a contextual class there. A merged state does not, so those
//! lookaheads count as decisive.

use super::automaton::{Automaton, Contest, State, StateId};
use super::bnf::{Symbol, TerminalId, Terminals};
use super::lexeme::{Lexeme, LexemeKind};
use super::patterns::first_bytes;
use super::precedence::Verdict;
use crate::ids::{Id, Table};
use regex_syntax::hir::Hir;

/// The contextual terminals.
pub struct Contextual {
    literals: Terminals,
    /// Each class, with the other terminals that can start with the same byte.
    classes: Vec<(usize, Terminals)>,
}

/// The terminals that the lexer must know to be possible in a state.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Outlook {
    /// The contextual ones.
    pub classes: Vec<usize>,
    pub literals: Vec<usize>,
    /// What competes with those classes.
    pub rivals: Vec<usize>,
}

impl Contextual {
    /// Takes the terminals, and their expressions. `None` if none of them is contextual.
    pub fn new(lexemes: &[Lexeme], expressions: &[Hir]) -> Option<Self> {
        lexemes.iter().find(|it| it.is_contextual)?;
        let set =
            |test: &dyn Fn(usize) -> bool| (0..lexemes.len()).filter(|&it| test(it)).collect();
        let starts: Vec<_> = expressions.iter().map(|it| first_bytes([it])).collect();
        let is_class = |it: usize| lexemes[it].is_contextual_class();
        let classes = (0..lexemes.len()).filter(|&it| is_class(it)).map(|class| {
            (class, set(&|it| !is_class(it) && !starts[it].is_disjoint(&starts[class])))
        });
        let literals =
            set(&|it| lexemes[it].is_contextual && lexemes[it].kind == LexemeKind::Literal);
        Some(Self { literals, classes: classes.collect() })
    }

    /// The cells in which it matters to the lexer whether a reduction is possible.
    pub fn questions(&self, automaton: &Automaton) -> Vec<Contest> {
        let mut questions = Vec::new();
        for (id, state) in automaton.states.iter() {
            let Outlook { classes, literals, rivals } = self.outlook(&possible(automaton, state));
            for index in classes.into_iter().chain(literals).chain(rivals) {
                questions.push(automaton.cell(id, TerminalId::new(index)));
            }
        }
        questions.retain(|it| !it.reductions.is_empty());
        questions
    }

    /// That of each state, in an automaton that was split for the [`questions`](Self::questions).
    pub fn outlooks(
        &self,
        automaton: &Automaton,
        settled: &[(Contest, Verdict)],
    ) -> Table<StateId, Outlook> {
        let mut all = automaton.states.map(|_, state| possible(automaton, state));
        for (contest, _) in settled.iter().filter(|it| it.1 == Verdict::Reject) {
            all[contest.state].remove(contest.terminal.index());
        }
        all.map(|_, possible| self.outlook(possible))
    }

    fn outlook(&self, possible: &Terminals) -> Outlook {
        let (mut classes, mut rivals) = (Vec::new(), Terminals::new());
        for (class, own) in self.classes.iter().filter(|it| possible.contains(it.0)) {
            classes.push(*class);
            rivals.union_with(own);
        }
        let among = |set: &Terminals| set.ones().filter(|&it| possible.contains(it)).collect();
        Outlook { classes, literals: among(&self.literals), rivals: among(&rivals) }
    }
}

/// The terminals for which a state has an action.
fn possible(automaton: &Automaton, state: &State) -> Terminals {
    let (core, mut possible) = (&automaton.cores[state.core], automaton.bnf.no_terminals());
    core.reductions.iter().for_each(|it| possible.union_with(&state.lookaheads[it.1]));
    for transition in &core.transitions {
        if let Symbol::Terminal(terminal) = transition.symbol {
            possible.insert(terminal.index());
        }
    }
    possible
}
