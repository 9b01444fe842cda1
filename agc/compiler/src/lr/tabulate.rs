//! From rules to rows: states are split only where a contest may depend on its context.

use super::automaton::{Automaton, Contest, StateId};
use super::bnf::Bnf;
use super::contexts::{Contextual, Outlook};
use super::cores::{self, MAX_STATES};
use super::edges::{self, Edges};
use super::precedence::{Judge, Verdict};
use super::table::{self, Row};
use super::wordings::{self, Wording};
use super::{lexemes, messages, report};
use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::Syntax;

pub struct Tables {
    pub rows: Table<StateId, Row>,
    pub edges: Edges,
    pub wordings: Vec<Wording>,
    /// Present if a token is contextual.
    pub outlooks: Option<Table<StateId, Outlook>>,
}

pub fn tabulate(
    syntax: &Syntax,
    bnf: &Bnf,
    samples: &lexemes::Samples,
    contextual: Option<&Contextual>,
    mistakes: &mut Mistakes,
) -> Option<Tables> {
    let judge = Judge::new(syntax, bnf);
    let fits = bnf.rules.len().max(bnf.terminals.len()) <= MAX_STATES;
    let Some(cores) = fits.then(|| cores::build(bnf, |kernel| judge.barred(kernel))).flatten()
    else {
        mistakes.push(messages::too_large(syntax, MAX_STATES));
        return None;
    };

    let mut automaton = Automaton::lalr(bnf, &cores);
    let (mut settled, mut conflicts) = settle(&judge, &automaton);

    // Where the shift wins, context cannot matter. Nor can it save a lone reduction from a shift.
    let is_certain = |conflict: &Contest| conflict.reductions.len() == 1;
    let questions = contextual.map(|it| it.questions(&automaton)).unwrap_or_default();
    let lanes =
        settled.iter().filter(|it| it.1 != Verdict::Shift).map(|it| &it.0).chain(&questions);
    match automaton.split(lanes.chain(conflicts.iter().filter(|it| !is_certain(it)))) {
        Some(split) if split.states.len() == cores.len() => {}
        Some(split) => {
            automaton = split;
            (settled, conflicts) = settle(&judge, &automaton);
        }
        None if conflicts.iter().any(is_certain) => conflicts.retain(is_certain),
        None => {
            mistakes.push(messages::too_large(syntax, MAX_STATES));
            return None;
        }
    }
    if !conflicts.is_empty() {
        report::report(syntax, &automaton, &judge, samples, &conflicts, mistakes);
        return None;
    }
    Some(Tables {
        rows: table::rows(&automaton, &settled),
        edges: edges::find(&automaton, &judge, &settled),
        wordings: wordings::find(syntax, &automaton, mistakes),
        outlooks: contextual.map(|it| it.outlooks(&automaton, &settled)),
    })
}

/// The contests that `never` or precedence settles, and the conflicts.
pub fn settle(judge: &Judge, automaton: &Automaton) -> (Vec<(Contest, Verdict)>, Vec<Contest>) {
    let (mut settled, mut conflicts) = (Vec::new(), Vec::new());
    for mut contest in automaton.contests() {
        judge.withdraw(&mut contest);
        match judge.settle(automaton, &contest) {
            Some(verdict) => settled.push((contest, verdict)),
            None => conflicts.push(contest),
        }
    }
    (settled, conflicts)
}
