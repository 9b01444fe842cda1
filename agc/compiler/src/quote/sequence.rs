//! Matches the elements of one production with a stretch of a quotation.

use super::chart::{Best, Chart};
use super::term::Term;
use crate::model::{
    ChildId, ChildKind, Count, Element, Line, ListElement, LiteralId, ProductionId,
};
use std::collections::BTreeMap;
use std::ops::Range;

/// The terms of the children so far.
type Partial = Best<Vec<(ChildId, Term)>>;

/// The best way to get to each token.
type Ways = BTreeMap<usize, Option<Partial>>;

pub struct Sequence<'a, 'b> {
    chart: &'a mut Chart<'b>,
    production: ProductionId,
    range: Range<usize>,
}

fn offer(ways: &mut Ways, end: usize, partial: Partial) {
    partial.offer(ways.entry(end).or_default());
}

fn each(ways: &Ways) -> impl Iterator<Item = (usize, &Partial)> {
    ways.iter().filter_map(|(&end, partial)| Some((end, partial.as_ref()?)))
}

fn merge(mut ways: Ways, others: &Ways) -> Ways {
    each(others).for_each(|(end, partial)| offer(&mut ways, end, partial.clone()));
    ways
}

fn extended(partial: &Partial, child: ChildId, term: Best<Term>) -> Partial {
    let value = partial.value.iter().cloned().chain([(child, term.value)]).collect();
    Best {
        value,
        cost: partial.cost + term.cost,
        is_ambiguous: partial.is_ambiguous || term.is_ambiguous,
    }
}

impl<'a, 'b> Sequence<'a, 'b> {
    pub fn parse(
        chart: &'a mut Chart<'b>,
        production: ProductionId,
        range: Range<usize>,
    ) -> Option<Partial> {
        let elements = chart.syntax.productions[production].elements.as_ref()?;
        let start = Ways::from([(range.start, Some(Best::new(Vec::new())))]);
        let end = range.end;
        Self { chart, production, range }.elements(elements, start, true).remove(&end).flatten()
    }

    /// `is_last` tells that nothing of the production follows.
    fn elements(&mut self, elements: &[Element], mut ways: Ways, is_last: bool) -> Ways {
        for (index, element) in elements.iter().enumerate() {
            let next = elements[index + 1..].iter().find(|it| !it.is_hint());
            ways = match element {
                Element::Literal(literal) => self.literals(&[*literal], ways),
                Element::Child(child) => self.child(*child, &ways, next, is_last && next.is_none()),
                Element::Optional(inner) => {
                    merge(self.elements(inner, ways.clone(), is_last && next.is_none()), &ways)
                }
                Element::List(list) => self.list(list, ways),
                Element::Hint(_) => ways,
            };
            if ways.is_empty() {
                break;
            }
        }
        ways
    }

    fn literals(&self, literals: &[LiteralId], ways: Ways) -> Ways {
        let fits = |start: usize| {
            start + literals.len() <= self.range.end && self.chart.are_literals(start, literals)
        };
        ways.into_iter()
            .filter(|&(start, _)| fits(start))
            .map(|(start, partial)| (start + literals.len(), partial))
            .collect()
    }

    /// One node or token of a child. Only the ends that `next` can follow are tried.
    fn child(
        &mut self,
        child: ChildId,
        ways: &Ways,
        next: Option<&Element>,
        is_last: bool,
    ) -> Ways {
        let (syntax, mut result) = (self.chart.syntax, Ways::new());
        for (start, partial) in each(ways) {
            let data = &syntax.productions[self.production].children[child];
            if data.count == Count::Optional
                && start < self.range.end
                && let Some(option) = self.chart.hole(start, data.kind, data.count)
            {
                if start + 1 < self.range.end && self.chart.ends_line(start, data.kind) {
                    offer(
                        &mut result,
                        start + 2,
                        extended(partial, child, Best::new(option.clone())),
                    );
                }
                offer(&mut result, start + 1, extended(partial, child, Best::new(option)));
            }
            let token = match data.kind {
                ChildKind::Token(class) => self.chart.token(start, class),
                ChildKind::Flag(literal) => self
                    .chart
                    .are_literals(start, &[literal])
                    .then(|| Term::Token(syntax.literals[literal].text.clone())),
                ChildKind::Node(sort) => {
                    for end in if is_last { self.range.end } else { start }..=self.range.end {
                        if matches!(next, Some(Element::Literal(literal)) if end == self.range.end || !self.chart.are_literals(end, &[*literal]))
                        {
                            continue;
                        }
                        let (is_left, is_right) =
                            (start == self.range.start, end == self.range.end);
                        let nests = |inner| match (is_left, is_right) {
                            (true, false) | (false, true) => {
                                self.chart.may_nest(self.production, inner, is_left)
                            }
                            _ => true,
                        };
                        let allowed: Vec<_> = syntax.sorts[sort]
                            .productions
                            .iter()
                            .copied()
                            .filter(|&it| nests(it))
                            .collect();
                        if let Some(term) = self
                            .chart
                            .best(sort, start..end, |production| allowed.contains(&production))
                        {
                            offer(&mut result, end, extended(partial, child, term));
                        }
                    }
                    None
                }
            };
            if let Some(token) = token.filter(|_| start < self.range.end) {
                // `$f($x)` is a call before it is an operator on `$x`.
                let cost = usize::from(self.chart.tokens[start].is_guess(syntax, data.kind));
                offer(
                    &mut result,
                    start + 1,
                    extended(partial, child, Best { cost, ..Best::new(token) }),
                );
            }
        }
        result
    }

    fn list(&mut self, list: &ListElement, start: Ways) -> Ways {
        let kind = self.chart.syntax.productions[self.production].children[list.child].kind;
        let (mut all, mut open) = (Ways::new(), start.clone());
        // Each round adds one item, and no item is empty.
        for _ in self.range.clone() {
            let items =
                self.child(list.child, &self.literals(&list.before, open.clone()), None, false);
            let mut items = self.literals(&list.after, items);
            for (at, partial) in each(&open).filter(|&(at, _)| at < self.range.end) {
                if let Some(run) = self.chart.hole(at, kind, Count::Many) {
                    let has_line_end = self.chart.ends_line(at, kind)
                        || list
                            .after
                            .last()
                            .is_some_and(|&it| self.chart.syntax.line(it).is_some())
                            && self.chart.are_literals(at + 1, &[Line::End.literal()]);
                    let run = extended(partial, list.child, Best::new(run));
                    if has_line_end && at + 1 < self.range.end {
                        offer(&mut items, at + 2, run.clone());
                    }
                    offer(&mut items, at + 1, run);
                }
            }
            open = self.literals(list.separator.as_slice(), items.clone());
            for &other in &list.other_separators {
                open = merge(open, &self.literals(&[other], items.clone()));
            }
            all = merge(all, &items);
            all = if list.trailing { merge(all, &open) } else { all };
            if open.is_empty() {
                break;
            }
        }
        if list.at_least_one { all } else { merge(all, &start) }
    }
}
