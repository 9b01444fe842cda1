//! Trees that a grammar writes in its own language: the patterns of rules, and quotations.
//!
//! Takes the model and the tokens. Afterwards each quotation is a [`Term`] of its sort, and each
//! metavariable has one kind. It knows nothing of Rust text.
//!
//! The LR tables cannot serve here: they start only at the start sort, and a metavariable's sort is
//! not known until it is parsed. So this is a chart parser, which takes the reading with the fewest
//! nodes. That makes a metavariable stand for the largest thing that fits.

mod chart;
mod endless;
mod messages;
mod prefix;
mod readings;
mod sequence;
mod term;
mod text;
mod token;
mod tokens;

pub use term::{Hole, Term};

use crate::ids::Table;
use crate::mistake::{Mistake, Mistakes};
use crate::model::{Quote, QuoteId, Semantics, Syntax};
use term::Bindings;
use tokens::Lexer;

/// The most tokens of one quotation. The chart takes cubic time.
const MAX_TOKENS: usize = 200;

/// The term of each quotation, unless one has a mistake.
pub fn parse(
    syntax: &Syntax,
    semantics: &Semantics,
    mistakes: &mut Mistakes,
) -> Option<Table<QuoteId, Term>> {
    if semantics.quotes.is_empty() {
        return Some(Table::default());
    }
    let lexer = Lexer::new(syntax)?;
    let mut bindings = Table::<QuoteId, Option<Bindings>>::default();
    let mut terms = Vec::new();
    for quote in semantics.quotes.values() {
        let parsed = parse_one(&lexer, quote, &bindings)
            .map_err(|mistake| mistake.map(|it| mistakes.push(it)));
        let (term, bound) = parsed.ok().unzip();
        terms.push(term);
        bindings.push(bound);
    }
    let terms: Table<_, _> = terms.into_iter().collect::<Option<_>>()?;
    endless::check(syntax, semantics, &terms, mistakes);
    Some(terms)
}

/// Fails without a mistake if it needs a pattern that has one.
fn parse_one(
    lexer: &Lexer<'_>,
    quote: &Quote,
    patterns: &Table<QuoteId, Option<Bindings>>,
) -> Result<(Term, Bindings), Option<Mistake>> {
    let (syntax, term) = (lexer.syntax, read(lexer, quote, patterns)?);
    let mut bindings = Bindings::default();
    for hole in term.holes().into_iter().filter(|hole| hole.name != "_") {
        let first = bindings.entry(hole.name.clone()).or_insert_with(|| hole.clone());
        if (first.kind, first.count) != (hole.kind, hole.count) {
            return Err(Some(messages::two_kinds(syntax, first, hole)));
        }
    }
    Ok((term, bindings))
}

/// The term in the first manner that gives a reading, or else what is wrong in the first of all.
fn read(
    lexer: &Lexer<'_>,
    quote: &Quote,
    patterns: &Table<QuoteId, Option<Bindings>>,
) -> Result<Term, Option<Mistake>> {
    let (text, mut first) = (text::Text::new(quote), None);
    for manner in lexer.manners(quote, &text) {
        let tokens = lexer.scan(quote, &text, patterns, manner);
        if let Ok(tokens) = &tokens {
            if tokens.len() > MAX_TOKENS {
                return Err(Some(messages::too_long(quote.place, MAX_TOKENS)));
            } else if let Some(term) = readings::parse(lexer.syntax, quote, tokens)? {
                return Ok(term);
            }
        }
        first.get_or_insert(tokens);
    }
    let tokens = first.expect("the plain manner is always tried")?;
    Err(Some(readings::diagnose(lexer.syntax, quote, &tokens)))
}
