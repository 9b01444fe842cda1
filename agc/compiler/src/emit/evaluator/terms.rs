//! Quotations as Rust: an expression that builds one, and the tests that match one.

use super::super::names::{Namespace, escape};
use super::super::writer::{commas, stand_in, string};
use super::Evaluator;
use crate::model::{ChildKind, ClassId, Count};
use crate::quote::{Hole, Term};
use rustc_hash::FxHashSet;

fn variable(hole: &Hole) -> String {
    stand_in(hole.place, if hole.name == "self" { "§node".to_owned() } else { escape(&hole.name) })
}

fn token_value(ev: &Evaluator<'_>, class: ClassId, text: &str) -> String {
    match ev.syntax.classes[class].ty {
        Some(_) => format!("§rt::converted({}({}))", ev.names.classes[class].convert, string(text)),
        None => string(text),
    }
}

fn is_run(term: &Term) -> bool {
    matches!(term, Term::Variable(Hole { count: Count::Many, .. }))
}

/// An expression for one node or token. New nodes stand where `§node` does.
pub fn build(ev: &Evaluator<'_>, term: &Term, kind: ChildKind) -> String {
    match (term, kind) {
        (Term::Variable(hole), _) => element(ev, &format!("&{}", variable(hole)), hole.place, kind),
        (Term::Token(text), ChildKind::Token(class)) => token_value(ev, class, text),
        (Term::Token(_), _) => "true".to_owned(),
        (Term::Node(production, terms), _) => {
            let data = &ev.syntax.productions[*production];
            let view = ev.variant(&ev.names.sorts[data.sort].view, *production, |child| {
                let (kind, terms) = (data.children[child].kind, &terms[child]);
                Some(match (data.children[child].count, terms.first(), kind) {
                    (Count::Many, ..) => list(ev, terms, kind),
                    (_, first, ChildKind::Flag(_)) => first.is_some().to_string(),
                    (Count::Optional, Some(term), _) => format!("§Some({})", build(ev, term, kind)),
                    (_, Some(term), _) => build(ev, term, kind),
                    (_, None, _) => "§None".to_owned(),
                })
            });
            format!("self.engine.make(§node, {view})")
        }
    }
}

/// The node or token that a Rust value stands for, given a reference to that.
fn element(
    ev: &Evaluator<'_>,
    reference: &str,
    place: crate::source::Place,
    kind: ChildKind,
) -> String {
    stand_in(
        place,
        match kind {
            ChildKind::Token(class) if ev.syntax.classes[class].ty.is_none() => {
                format!("self.engine.intern({reference})")
            }
            _ => format!("§rt::spliced::<{}>({reference})", ev.element_type(kind)),
        },
    )
}

fn list(ev: &Evaluator<'_>, terms: &[Term], kind: ChildKind) -> String {
    let parts = terms.iter().map(|term| match term {
        Term::Variable(hole) if is_run(term) => {
            format!(
                ".chain({}.iter().map(|§item| {}))",
                variable(hole),
                element(ev, "&§item", hole.place, kind)
            )
        }
        _ => format!(".chain([{}])", build(ev, term, kind)),
    });
    format!(
        "(&::core::iter::empty(){}.collect::<§Vec<{}>>()).into()",
        parts.collect::<String>(),
        ev.element_type(kind)
    )
}

/// Writes the heads of nested blocks. The innermost runs for each way in which a pattern matches.
pub struct Matcher<'a> {
    ev: &'a Evaluator<'a>,
    pub heads: Vec<String>,
    variables: Namespace,
    bound: FxHashSet<&'a str>,
}

impl<'a> Matcher<'a> {
    pub fn new(ev: &'a Evaluator<'a>) -> Self {
        Self { ev, heads: Vec::new(), variables: Namespace::default(), bound: FxHashSet::default() }
    }

    fn fresh(&mut self, wanted: &str) -> String {
        self.variables.fresh_beside(wanted, self.ev.names.words())
    }

    /// Matches `value`, which is one node or token, or a run of them.
    pub fn term(&mut self, term: &'a Term, value: &str, kind: ChildKind) {
        let ev = self.ev;
        match (term, kind) {
            (Term::Variable(hole), _) => self.bind(hole, value),
            (Term::Token(text), ChildKind::Token(class)) => {
                self.heads.push(format!("if {value} == {}", token_value(ev, class, text)))
            }
            (Term::Token(_), _) => self.heads.push(format!("if {value}")),
            (Term::Node(production, terms), _) => {
                let data = &ev.syntax.productions[*production];
                let parts = data.children.map(|_, _| self.fresh("part"));
                let view = ev.variant(&ev.names.sorts[data.sort].view, *production, |child| {
                    Some(parts[child].clone())
                });
                self.heads.push(format!("if let {view} = self.engine.view({value})"));
                for (id, child) in data.children.iter() {
                    let part = &parts[id];
                    match (child.count, terms[id].first(), child.kind) {
                        (Count::Many, ..) => self.list(&terms[id], part, child.kind),
                        (_, None, ChildKind::Flag(_)) => self.heads.push(format!("if !{part}")),
                        (_, None, _) => self.heads.push(format!("if {part}.is_none()")),
                        (count, Some(term), kind) => {
                            let is_optional =
                                count == Count::Optional && !matches!(kind, ChildKind::Flag(_));
                            self.heads.extend(
                                is_optional.then(|| format!("if let §Some({part}) = {part}")),
                            );
                            self.term(term, part, kind);
                        }
                    }
                }
            }
        }
    }

    fn bind(&mut self, hole: &'a Hole, value: &str) {
        let name = variable(hole);
        let head = match (hole.kind, hole.count) {
            _ if hole.name == "_" => return,
            _ if self.bound.insert(&hole.name) => {
                format!("if let {name} = §Clone::clone(&{value})")
            }
            (ChildKind::Node(_), Count::Many) => {
                format!(
                    "if {name}.len() == {value}.len() && {name}.iter().zip({value}).all(|(a, b)| self.engine.are_alike(a, b))"
                )
            }
            (ChildKind::Node(_), _) => format!("if self.engine.are_alike({name}, {value})"),
            _ => format!("if {name} == {value}"),
        };
        self.heads.push(head);
    }

    /// Each run but the last tries every length, shortest first.
    fn list(&mut self, terms: &'a [Term], list: &str, kind: ChildKind) {
        let singles = |terms: &[Term]| terms.iter().filter(|term| !is_run(term)).count();
        let test = if singles(terms) == terms.len() { "==" } else { ">=" };
        self.heads.push(format!("if {list}.len() {test} {}", singles(terms)));
        let (mut base, mut offset) = (None::<String>, 0);
        for (index, term) in terms.iter().enumerate() {
            let start =
                commas(base.iter().cloned().chain([offset.to_string()])).replace(", ", " + ");
            if !is_run(term) {
                self.term(term, &format!("{list}.at({start})"), kind);
                offset += 1;
                continue;
            }
            let (rest, end) = (&terms[index + 1..], self.fresh("end"));
            let last = format!("{list}.len() - {}", singles(rest));
            self.heads.push(if rest.iter().any(is_run) {
                format!("for {end} in {start}..={last}")
            } else {
                format!("if let {end} = {last}")
            });
            self.term(term, &format!("{list}.slice({start}..{end})"), kind);
            (base, offset) = (Some(end), 0);
        }
    }
}
