//! The tokens and parse tables of the described language.
//!
//! Takes the [`Syntax`]. If it reports no error, logos accepts the lexemes, each token can be
//! produced, and the tables act on every input like a canonical LR(1) parser whose conflicts
//! precedence has settled. It knows nothing of attributes or of Rust text.

mod automaton;
mod backup;
mod bnf;
mod conflict;
mod contexts;
mod cores;
mod derivable;
mod dfa;
mod edges;
mod example;
mod lexeme;
mod lexemes;
mod lexer;
mod lines;
mod lower;
mod messages;
mod munch;
mod names;
mod opener;
mod parser;
mod patterns;
mod phrases;
mod precedence;
mod readings;
mod report;
mod scanner;
mod sentence;
mod table;
mod tabulate;
mod wordings;

pub use backup::{LexerStateId, LexerTable};
pub use bnf::{Effect, Nonterminal, Source, Symbol, Terminal};
pub use edges::{Edge, Edges, End};
pub use lexeme::{Lexeme, LexemeKind};
pub use lexer::Lexer;
pub use opener::Probe;
pub use parser::Parser;
pub use patterns::{for_logos, spans_lines, swallows_spaces};
pub use scanner::{Scanned, Scanner};
pub use table::Action;

use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::{ClassId, Syntax};
use contexts::Contextual;
use lexemes::Checked;
use tabulate::{Tables, tabulate};

/// Builds the parser of a grammar, or reports why it cannot. An abstract start sort needs none.
pub fn build(syntax: &Syntax, mistakes: &mut Mistakes) -> Option<Parser> {
    if !syntax.has_parser() {
        return None;
    }
    let earlier_errors = mistakes.error_count();
    let lexemes = lexemes::collect(syntax, mistakes);
    let Checked { samples, expressions, munch } = lexemes::check(syntax, &lexemes, mistakes);
    if !derivable::check_text_forms(syntax, mistakes) {
        return None;
    }
    let bnf = lower::lower(syntax);
    if !derivable::check_cycles(syntax, &bnf, mistakes) {
        return None;
    }
    lines::check(syntax, &bnf, mistakes);
    let contextual = Contextual::new(&lexemes[..bnf.terminals.len() - 1], &expressions);
    let Tables { rows, edges, outlooks, wordings } =
        tabulate(syntax, &bnf, &samples, contextual.as_ref(), mistakes)?;
    let munch = munch.filter(|_| mistakes.error_count() == earlier_errors)?;
    if let Some(outlooks) = &outlooks {
        lexemes::check_contextual(syntax, &lexemes, &expressions, outlooks, mistakes)?;
    }
    let has_offside = syntax.offside.is_some();
    let Some(lexer) = Lexer::new(lexemes, &expressions, &munch, outlooks.as_ref(), has_offside)
    else {
        mistakes.push(messages::lexer_too_large(syntax, None));
        return None;
    };
    Some(Parser {
        lexer,
        samples,
        phrases: phrases::find(syntax, &bnf),
        bnf,
        rows,
        edges,
        wordings,
    })
}

/// A shortest text of each token class. What is wrong with the tokens is left to [`build`].
pub fn samples(syntax: &Syntax) -> Table<ClassId, String> {
    let ignored = &mut Mistakes::default();
    let samples = lexemes::check(syntax, &lexemes::collect(syntax, ignored), ignored).samples;
    samples.values().skip(syntax.lexed_literals).take(syntax.classes.len()).cloned().collect()
}

#[cfg(test)]
mod tests;
