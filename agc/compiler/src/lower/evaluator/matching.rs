//! The tests that match the pattern of a rule.

use super::phrases::Evaluator;
use super::quotations::{is_converted, is_run, spelling, token_value, variable};
use crate::ids::Id;
use crate::lower::names::{Namespace, escape, snake};
use crate::lower::rust::*;
use crate::model::{ChildKind, Code, Count, Meaning, MentionKind, QuoteId};
use crate::quote::{Hole, Term};
use std::collections::BTreeSet;

enum Test {
    Matches(Pattern, Expr),
    /// The match fails if this holds.
    Unless(Expr),
    Let(Pattern, Expr),
    /// The rest is tried for each of these values.
    Each(Pattern, Expr),
}

/// A child of a node that is matched.
#[derive(Clone)]
struct Site {
    node: Expr,
    child: usize,
}

pub struct Matcher<'a> {
    ev: &'a Evaluator<'a>,
    tests: Vec<Test>,
    variables: Namespace,
    bound: BTreeSet<&'a str>,
    /// The metavariables that stand more than once.
    repeated: BTreeSet<&'a str>,
}

impl<'a> Matcher<'a> {
    pub fn new(ev: &'a Evaluator<'a>) -> Self {
        let (tests, variables, bound, repeated) = Default::default();
        Self { ev, tests, variables, bound, repeated }
    }

    /// Matches a whole pattern.
    pub fn pattern(&mut self, pattern: QuoteId, node: Expr) {
        let (quote, mut seen) = (&self.ev.cx.semantics.quotes[pattern], BTreeSet::new());
        self.repeated =
            quote.variables().map(|it| &*it.name).filter(|it| !seen.insert(*it)).collect();
        self.term(&self.ev.terms[pattern], node, ChildKind::Node(quote.sort));
    }

    /// Whether the pattern may match in several ways.
    pub fn repeats(&self) -> bool {
        self.tests.iter().any(|test| matches!(test, Test::Each(..)))
    }

    /// The statements that run `matched` for each way in which the pattern matches.
    pub fn around(mut self, code: &Code, matched: Vec<Statement>) -> Vec<Statement> {
        let first_loop = self.tests.iter().position(|test| matches!(test, Test::Each(..)));
        // A metavariable may be there only for the reader, unless a quotation uses it.
        for mention in &code.mentions {
            let MentionKind::Quote(quote) = mention.kind else { continue };
            let used = self.ev.semantics.quotes[quote].variables();
            used.filter(|it| matches!(it.meaning, Meaning::BoundBy(_)))
                .for_each(|it| _ = self.bound.remove(&*it.name));
        }
        let bound: Vec<_> = self.bound.iter().map(|it| name(escape(it)).borrowed()).collect();
        let excuse = (!bound.is_empty()).then(|| bind(wildcard(), tuple(bound)));
        let mut reversed: Vec<_> = matched.into_iter().rev().chain(excuse).collect();
        for (index, test) in self.tests.into_iter().enumerate().rev() {
            let fail = match first_loop.is_some_and(|first| first < index) {
                true => name("continue"),
                false => self.ev.own("None").prefixed(Prefix::Return),
            };
            let statement = match test {
                Test::Matches(pattern, value) => Statement::LetElse(pattern, value, fail.into()),
                Test::Unless(it) => Statement::Do(Expr::If(it.into(), Statement::Do(fail).into())),
                Test::Let(pattern, value) => bind(pattern, value),
                Test::Each(pattern, values) => Statement::Do(for_in(
                    pattern,
                    values,
                    reversed.drain(..).rev().collect::<Vec<_>>(),
                )),
            };
            reversed.push(statement);
        }
        reversed.reverse();
        reversed
    }

    fn fresh(&mut self, wanted: &str) -> Expr {
        name(self.variables.fresh_beside(wanted, self.ev.names.words()))
    }

    pub fn view(&mut self, pattern: Pattern, node: Expr) {
        self.tests.push(Test::Matches(pattern, self.ev.engine("view", [node])));
    }

    /// Matches `value`, which is one node or token, or a run of them.
    fn term(&mut self, term: &'a Term, value: Expr, kind: ChildKind) {
        let ev = self.ev;
        let (production, terms) = match (term, kind) {
            (Term::Variable(hole), _) => return self.bind(hole, value),
            (Term::Token(text), ChildKind::Token(class)) => {
                return self.tests.push(Test::Unless(
                    value.infix(Infix::NotEqual, token_value(ev, class, text)),
                ));
            }
            (Term::Token(_), _) => {
                return self.tests.push(Test::Unless(value.prefixed(Prefix::Not)));
            }
            (Term::Node(production, terms), _) => (*production, terms),
        };
        let children = &ev.syntax.productions[production].children;
        // A metavariable that stands once, and for a plain child, is bound by the view itself.
        let direct = children.map(|id, child| match &terms[id][..] {
            [Term::Variable(hole)]
                if child.count == Count::One && !self.repeated.contains(&*hole.name) =>
            {
                Some(hole)
            }
            _ => None,
        });
        let parts = children.map(|id, child| match direct[id] {
            Some(hole) => variable(ev, hole),
            None => self.fresh(&format!("_{}", snake(&child.name))),
        });
        let is_bound = |child| direct[child].is_none_or(|hole| hole.name != "_");
        self.view(ev.view(production, |it| is_bound(it).then(|| parts[it].clone())), value.clone());
        for (id, child) in children.iter() {
            let (part, site) = (parts[id].clone(), Site { node: value.clone(), child: id.index() });
            match (child.count, terms[id].first(), child.kind) {
                (Count::Many, ..) => self.list(&terms[id], &part, child.kind, &site),
                (_, None, ChildKind::Flag(_)) => self.tests.push(Test::Unless(part)),
                (_, None, _) => self.tests.push(Test::Unless(part.method("is_some", []))),
                (count, Some(term), kind) => {
                    if count == Count::Optional && !matches!(kind, ChildKind::Flag(_)) {
                        self.tests.push(Test::Matches(ev.some(part.clone()), part.clone()));
                    }
                    self.note_spelling(term, &site, name(".."));
                    match direct[id] {
                        Some(hole) => self.bound.extend(Some(&*hole.name).filter(|it| *it != "_")),
                        None => self.term(term, part, kind),
                    }
                }
            }
        }
    }

    /// `term` matches this `range` of the elements of a child.
    fn note_spelling(&mut self, term: &Term, site: &Site, range: Expr) {
        if let Term::Variable(hole) = term
            && is_converted(self.ev, hole.kind)
            && hole.name != "_"
            && !self.bound.contains(hole.name.as_str())
        {
            let spellings =
                self.ev.engine("spellings", [site.node.clone(), Expr::Number(site.child), range]);
            self.tests.push(Test::Let(spelling(self.ev, hole), closure([], spellings)));
        }
    }

    fn bind(&mut self, hole: &'a Hole, value: Expr) {
        let (ev, variable) = (self.ev, variable(self.ev, hole));
        let unlike = |method, it| {
            Test::Unless(ev.engine(method, [variable.clone(), it]).prefixed(Prefix::Not))
        };
        let test = match (hole.kind, hole.count) {
            _ if hole.name == "_" => return,
            _ if self.bound.insert(&hole.name) => Test::Let(variable, ev.clone_of(value)),
            (ChildKind::Node(_), Count::Many) => unlike("are_all_alike", value),
            (ChildKind::Node(_), _) => unlike("are_alike", value),
            _ => Test::Unless(variable.infix(Infix::NotEqual, value)),
        };
        self.tests.push(test);
    }

    /// Each run but the last tries every length, shortest first.
    fn list(&mut self, terms: &'a [Term], list: &Expr, kind: ChildKind, site: &Site) {
        let singles = |terms: &[Term]| terms.iter().filter(|term| !is_run(term)).count();
        let length = || list.clone().method("len", []);
        let misfit = if singles(terms) == terms.len() { Infix::NotEqual } else { Infix::Less };
        if misfit == Infix::NotEqual || singles(terms) > 0 {
            self.tests.push(Test::Unless(length().infix(misfit, Expr::Number(singles(terms)))));
        }
        let (mut base, mut offset) = (None::<Expr>, 0);
        for (index, term) in terms.iter().enumerate() {
            let start = || match base.clone() {
                Some(base) => shifted(base, Infix::Add, offset),
                None => Expr::Number(offset),
            };
            if !is_run(term) {
                self.note_spelling(term, site, start().infix(Infix::RangeInclusive, start()));
                self.term(term, list.clone().method("at", [start()]), kind);
                offset += 1;
                continue;
            }
            let (rest, end) = (&terms[index + 1..], self.fresh("_end"));
            let last = shifted(length(), Infix::Subtract, singles(rest));
            self.tests.push(match rest.iter().any(is_run) {
                true => Test::Each(end.clone(), start().infix(Infix::RangeInclusive, last)),
                false => Test::Let(end.clone(), last),
            });
            let range = start().infix(Infix::Range, end.clone());
            self.note_spelling(term, site, range.clone());
            self.term(term, list.clone().method("slice", [range]), kind);
            (base, offset) = (Some(end), 0);
        }
    }
}

fn shifted(index: Expr, operator: Infix, by: usize) -> Expr {
    if by == 0 { index } else { index.infix(operator, Expr::Number(by)) }
}
