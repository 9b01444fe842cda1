//! The readings of each stretch of a quotation, as each sort.

use super::sequence::Sequence;
use super::tokens::{Kind, Token};
use super::{Hole, Term, messages};
use crate::ids::Table;
use crate::lr::Terminal;
use crate::mistake::Mistake;
use crate::model::{
    Associativity, ChildId, ChildKind, ClassId, Count, LiteralId, ProductionId, Quote, SortId,
    Syntax,
};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// The best of the ways to read something.
#[derive(Clone)]
pub struct Best<T> {
    pub value: T,
    /// The number of its nodes.
    pub cost: usize,
    /// Whether another way costs the same.
    pub is_ambiguous: bool,
}

impl<T: PartialEq> Best<T> {
    pub fn new(value: T) -> Self {
        Self { value, cost: 0, is_ambiguous: false }
    }

    pub fn offer(self, to: &mut Option<Self>) {
        match to {
            Some(old) if old.cost < self.cost => {}
            Some(old) if old.cost == self.cost => {
                old.is_ambiguous |= self.is_ambiguous || old.value != self.value
            }
            _ => *to = Some(self),
        }
    }
}

/// A reading as a sort, with its production unless it is a metavariable or stands in brackets.
type Reading = (Option<ProductionId>, Best<Term>);

pub struct Chart<'a> {
    pub syntax: &'a Syntax,
    pub tokens: &'a [Token<'a>],
    readings: FxHashMap<(SortId, Range<usize>), Rc<[Reading]>>,
}

pub fn parse(syntax: &Syntax, quote: &Quote, tokens: &[Token<'_>]) -> Result<Term, Mistake> {
    let mut chart = Chart { syntax, tokens, readings: FxHashMap::default() };
    match chart.best(quote.sort, 0..tokens.len(), |_| true) {
        Some(Best { is_ambiguous: true, .. }) => Err(messages::ambiguous(quote)),
        Some(best) => Ok(best.value),
        None => Err(diagnose(syntax, quote, tokens)),
    }
}

/// Names the sort that the quotation has instead, or the metavariable that stands in its way.
fn diagnose(syntax: &Syntax, quote: &Quote, tokens: &[Token<'_>]) -> Mistake {
    let parse = |tokens: &[Token<'_>], sort| {
        let mut chart = Chart { syntax, tokens, readings: FxHashMap::default() };
        chart.best(sort, 0..tokens.len(), |_| true)
    };
    let opened = tokens.iter().map(|token| match token.kind {
        Kind::Terminal(terminal, text) => Token { kind: Kind::Terminal(terminal, text), ..*token },
        Kind::Variable(variable, _) => Token { kind: Kind::Variable(variable, None), ..*token },
    });
    let misfit = parse(&opened.collect::<Vec<_>>(), quote.sort).and_then(|best| {
        best.value.holes().into_iter().find_map(|hole| {
            tokens.iter().find_map(|token| match token.kind {
                Kind::Variable(_, Some(known))
                    if token.place == hole.place && known != (hole.kind, hole.count) =>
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

    fn readings(&mut self, sort: SortId, range: Range<usize>) -> Rc<[Reading]> {
        if let Some(known) = self.readings.get(&(sort, range.clone())) {
            return known.clone();
        }
        // No sort derives itself, so asking again for the same stretch finds nothing.
        self.readings.insert((sort, range.clone()), Rc::new([]));
        let data = &self.syntax.sorts[sort];
        let hole = (range.len() == 1)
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
            readings.push((
                Some(production),
                Best { value, cost: best.cost + 1, is_ambiguous: best.is_ambiguous },
            ));
        }
        let readings: Rc<[_]> = readings.into();
        self.readings.insert((sort, range), readings.clone());
        readings
    }

    pub fn are_literals(&self, start: usize, literals: &[LiteralId]) -> bool {
        literals.iter().zip(start..).all(|(&literal, index)| {
            let Some(&Token { kind: Kind::Terminal(it, text), .. }) = self.tokens.get(index) else {
                return false;
            };
            // A literal of abstract productions is not reserved, so it may have been lexed as a name.
            it == Terminal::Literal(literal) || text == self.syntax.literals[literal].text
        })
    }

    /// The token at `index`, if it is one of `class`.
    pub fn token(&self, index: usize, class: ClassId) -> Option<Term> {
        let is_name = |literal| self.syntax.classes[class].keywords.contains(&literal);
        match self.tokens.get(index)?.kind {
            Kind::Terminal(Terminal::Class(it), text) if it == class => {
                Some(Term::Token(text.to_owned()))
            }
            Kind::Terminal(Terminal::Literal(it), text) if is_name(it) => {
                Some(Term::Token(text.to_owned()))
            }
            _ => self.hole(index, ChildKind::Token(class), Count::One),
        }
    }

    /// The metavariable at `index`, if it can stand for `count` of `kind`.
    pub fn hole(&self, index: usize, kind: ChildKind, count: Count) -> Option<Term> {
        let Kind::Variable(variable, known) = self.tokens.get(index)?.kind else { return None };
        let open = if variable.is_run { Count::Many } else { Count::One };
        let fits = known.map_or(count == open, |known| known == (kind, count));
        fits.then(|| {
            Term::Variable(Hole {
                name: variable.name.clone(),
                place: variable.place,
                kind,
                count,
                meaning: variable.meaning,
            })
        })
    }

    /// Whether precedence lets a node of `inner` stand without brackets at one end of `outer`.
    pub fn may_nest(&self, outer: ProductionId, inner: ProductionId, is_left: bool) -> bool {
        let productions = &self.syntax.productions;
        let (outer, inner) = (&productions[outer], &productions[inner]);
        let (Some(outside), Some(inside)) = (outer.precedence, inner.precedence) else {
            return true;
        };
        let mut elements = inner.elements.iter().flatten().filter(|it| !it.is_hint());
        let facing = if is_left { elements.next_back() } else { elements.next() };
        let is_open = !matches!(facing, Some(crate::model::Element::Literal(_)));
        let side = if is_left { Associativity::Left } else { Associativity::Right };
        outer.sort != inner.sort
            || !is_open
            || inside.level < outside.level
            || inside.level == outside.level && outside.associativity == side
    }
}
