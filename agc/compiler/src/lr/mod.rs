//! The tokens and parse tables of the described language.
//!
//! Takes the [`Syntax`]. If it reports no error, logos accepts the lexemes, each token can be
//! produced, and the tables act on every input like a canonical LR(1) parser whose conflicts
//! precedence has settled. It knows nothing of attributes or of Rust text.

mod automaton;
mod backup;
mod bnf;
mod conflict;
mod cores;
mod derivable;
mod edges;
mod example;
mod lexemes;
mod lower;
mod messages;
mod munch;
mod patterns;
mod phrases;
mod precedence;
mod readings;
mod scanner;
mod sentence;
mod table;

pub use backup::LexerTable;
pub use bnf::{Effect, Nonterminal, Source, Symbol, Terminal};
pub use edges::{Edge, Edges, End, Neighbour};
pub use lexemes::{Lexeme, LexemeKind};
pub use messages::visible;
pub use patterns::{for_logos, spans_lines};
pub use scanner::{Scanned, Scanner};
pub use table::Action;

use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::{ClassId, Syntax};
use automaton::{Automaton, Contest, StateId};
use bnf::Bnf;
use phrases::Phrase;
use precedence::{Judge, Verdict};
use table::Row;

/// The most states of a parser, and the most rules and terminals.
const MAX_STATES: usize = 30_000;

/// All that a lexer and a parser are generated from.
#[derive(Debug)]
pub struct Parser {
    /// The terminals are first, in the order of their ids.
    pub lexemes: Vec<Lexeme>,
    pub lexer_table: LexerTable,
    pub bnf: Bnf,
    pub rows: Table<StateId, Row>,
    pub phrases: Vec<Phrase>,
    pub edges: Edges,
}

/// Builds the parser of a grammar, or reports why it cannot. An abstract start sort needs none.
pub fn build(syntax: &Syntax, mistakes: &mut Mistakes) -> Option<Parser> {
    if !syntax.has_parser() {
        return None;
    }
    let earlier_errors = mistakes.error_count();
    let lexemes = lexemes::collect(syntax, mistakes);
    let (samples, munch) = lexemes::check(syntax, &lexemes, mistakes);
    if !derivable::check_text_forms(syntax, mistakes) {
        return None;
    }
    let bnf = lower::lower(syntax);
    if !derivable::check_cycles(syntax, &bnf, mistakes) {
        return None;
    }
    let (rows, edges) = tabulate(syntax, &bnf, &samples, mistakes)?;
    let phrases = phrases::find(&bnf);
    (mistakes.error_count() == earlier_errors).then_some(Parser {
        lexemes,
        lexer_table: backup::table(&munch?),
        bnf,
        rows,
        phrases,
        edges,
    })
}

/// A shortest text of each token class. What is wrong with the tokens is left to [`build`].
pub fn samples(syntax: &Syntax) -> Table<ClassId, String> {
    let ignored = &mut Mistakes::default();
    let (samples, _) = lexemes::check(syntax, &lexemes::collect(syntax, ignored), ignored);
    samples.values().skip(syntax.lexed_literals).take(syntax.classes.len()).cloned().collect()
}

fn tabulate(
    syntax: &Syntax,
    bnf: &Bnf,
    samples: &lexemes::Samples,
    mistakes: &mut Mistakes,
) -> Option<(Table<StateId, Row>, Edges)> {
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
    let lanes = settled.iter().filter(|it| it.1 != Verdict::Shift).map(|it| &it.0);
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
        conflict::report(syntax, &automaton, &judge, samples, &conflicts, mistakes);
        return None;
    }
    Some((table::rows(&automaton, &settled), edges::find(&automaton, &judge, &settled)))
}

/// The contests that precedence settles, and the conflicts.
fn settle(judge: &Judge, automaton: &Automaton) -> (Vec<(Contest, Verdict)>, Vec<Contest>) {
    let (mut settled, mut conflicts) = (Vec::new(), Vec::new());
    for contest in automaton.contests() {
        match judge.settle(automaton, &contest) {
            Some(verdict) => settled.push((contest, verdict)),
            None => conflicts.push(contest),
        }
    }
    (settled, conflicts)
}

#[cfg(test)]
mod tests;
