//! Fills the chart on demand, and takes the best reading of a whole quotation.

use super::chart::{Best, Chart, Reading};
use super::messages;
use super::sequence::Sequence;
use super::term::Term;
use super::token::{Kind, Token};
use crate::ids::Table;
use crate::lr::Terminal;
use crate::mistake::Mistake;
use crate::model::{
    ChildId, ChildKind, Count, Line, ProductionId, Quote, SortId, Syntax, TokenRef,
};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// What it costs a reading to end a production where `never` says that it does not.
const NEVER: usize = 10_000;

/// `None` if the tokens have no reading.
pub fn parse(
    syntax: &Syntax,
    quote: &Quote,
    tokens: &[Token<'_>],
) -> Result<Option<Term>, Mistake> {
    match read(syntax, tokens, quote.sort) {
        Some(Best { is_ambiguous: true, .. }) => Err(messages::ambiguous(quote)),
        best => Ok(best.map(|it| it.value)),
    }
}

/// Under the offside rule, the last line gets an end if that gives a reading.
fn read(syntax: &Syntax, tokens: &[Token<'_>], sort: SortId) -> Option<Best<Term>> {
    let lined = &syntax.lined_sorts();
    let best = |tokens: &[Token<'_>]| {
        Chart { syntax, tokens, lined, readings: FxHashMap::default() }.best(
            sort,
            0..tokens.len(),
            |_| true,
        )
    };
    let last = tokens.iter().rposition(|it| it.line(syntax).is_none());
    let ended = last.filter(|_| syntax.offside.is_some()).and_then(|last| {
        let end = Token {
            kind: Kind::Terminal(Terminal::Literal(Line::End.literal()), ""),
            ..tokens[last]
        };
        best(&[&tokens[..=last], &[end], &tokens[last + 1..]].concat())
    });
    ended.or_else(|| best(tokens))
}

/// Names the sort that the quotation has instead, or the metavariable that stands in its way.
pub fn diagnose(syntax: &Syntax, quote: &Quote, tokens: &[Token<'_>]) -> Mistake {
    let parse = |tokens: &[Token<'_>], sort| read(syntax, tokens, sort);
    let opened = tokens.iter().map(|token| match token.kind {
        Kind::Terminal(..) => *token,
        Kind::Variable(variable, _) => Token { kind: Kind::Variable(variable, None), ..*token },
    });
    let misfit = parse(&opened.collect::<Vec<_>>(), quote.sort).and_then(|best| {
        best.value.holes().into_iter().find_map(|hole| {
            tokens.iter().find_map(|token| match token.kind {
                Kind::Variable(_, Some(known))
                    if token.place == hole.place && !token.fits(syntax, hole.kind, hole.count) =>
                {
                    Some(messages::misfit(syntax, hole, known))
                }
                _ => None,
            })
        })
    });
    misfit.unwrap_or_else(|| {
        let others = syntax.sorts.ids().filter_map(|sort| Some((parse(tokens, sort)?.cost, sort)));
        messages::not_of_sort(syntax, quote, others.min().map(|(_, sort)| sort))
    })
}

impl Chart<'_> {
    /// The best reading of `range` as `sort`, among those whose production `may_be` the root.
    pub fn best(
        &mut self,
        sort: SortId,
        range: Range<usize>,
        may_be: impl Fn(ProductionId) -> bool,
    ) -> Option<Best<Term>> {
        let mut best = None;
        for (_, reading) in self
            .readings(sort, range)
            .iter()
            .filter(|(production, _)| production.is_none_or(&may_be))
        {
            reading.clone().offer(&mut best);
        }
        best
    }

    fn is_never_before(&self, production: ProductionId, index: usize) -> bool {
        self.syntax.productions[production].never_before.iter().any(|&token| match token {
            TokenRef::Literal(literal) => self.are_literals(index, &[literal]),
            TokenRef::Class(class) => matches!(self.token(index, class), Some(Term::Token(_))),
        })
    }

    fn readings(&mut self, sort: SortId, range: Range<usize>) -> Rc<[Reading]> {
        if let Some(known) = self.readings.get(&(sort, range.clone())) {
            return known.clone();
        }
        // No sort derives itself, so asking again for the same stretch finds nothing.
        self.readings.insert((sort, range.clone()), Rc::new([]));
        let data = &self.syntax.sorts[sort];
        let hole = (range.len() == 1
            || range.len() == 2 && self.ends_line(range.start, ChildKind::Node(sort)))
        .then(|| self.hole(range.start, ChildKind::Node(sort), Count::One))
        .flatten();
        let mut readings: Vec<Reading> =
            hole.map(|hole| (None, Best::new(hole))).into_iter().collect();
        for bracket in &data.brackets {
            let inner =
                range.start + bracket.open.len()..range.end.saturating_sub(bracket.close.len());
            if inner.start <= inner.end
                && self.are_literals(range.start, &bracket.open)
                && self.are_literals(inner.end, &bracket.close)
            {
                readings.extend(self.best(sort, inner, |_| true).map(|best| (None, best)));
            }
        }
        for &production in &data.productions {
            let Some(best) = Sequence::parse(self, production, range.clone()) else { continue };
            let mut children: Table<ChildId, Vec<Term>> =
                self.syntax.productions[production].children.map(|_, _| Vec::new());
            best.value.into_iter().for_each(|(child, term)| children[child].push(term));
            let value = Term::Node(production, Rc::new(children));
            let cost =
                best.cost + if self.is_never_before(production, range.end) { NEVER } else { 1 };
            readings
                .push((Some(production), Best { value, cost, is_ambiguous: best.is_ambiguous }));
        }
        let readings: Rc<[_]> = readings.into();
        self.readings.insert((sort, range), readings.clone());
        readings
    }
}
