//! The expression that makes the nodes of a quotation.

use super::phrases::Evaluator;
use crate::ids::Id;
use crate::lower::names::{Namespace, escape};
use crate::lower::rust::*;
use crate::lr::Terminal;
use crate::model::{Child, ChildId, ChildKind, ClassId, Count, Meaning};
use crate::quote::{Hole, Term};

pub fn variable(ev: &Evaluator<'_>, hole: &Hole) -> Expr {
    if hole.name == "self" { ev.own("node") } else { name(escape(&hole.name)) }.at(hole.place)
}

pub fn token_value(ev: &Evaluator<'_>, class: ClassId, spelt: &str) -> Expr {
    let converted = || name(ev.names.classes[class].convert.clone()).call([text(spelt)]);
    match ev.syntax.classes[class].ty {
        Some(_) => ev.own("rt::converted").call([converted()]),
        None => text(spelt),
    }
}

pub fn is_run(term: &Term) -> bool {
    matches!(term, Term::Variable(Hole { count: Count::Many, .. }))
}

/// Whether the value of such a token may not tell how it was written, as with `007`.
pub fn is_converted(ev: &Evaluator<'_>, kind: ChildKind) -> bool {
    matches!(kind, ChildKind::Token(class) if ev.syntax.classes[class].ty.is_some())
}

/// The closure that gives the tokens which a pattern has bound to a metavariable.
pub fn spelling(ev: &Evaluator<'_>, hole: &Hole) -> Expr {
    name(
        Namespace::default().fresh_beside(&format!("_spelling_of_{}", hole.name), ev.names.words()),
    )
}

/// The nodes stand where the equation's or the rule's own does.
pub struct Builder<'a> {
    pub ev: &'a Evaluator<'a>,
    /// Whether the quotation stands in a rule, whose result is meant to be printed and read again.
    pub is_rule: bool,
    /// If it is a forward, the children that it moves. It copies the other nodes that it takes in.
    pub moved: Option<&'a [ChildId]>,
}

impl Builder<'_> {
    /// One node or token.
    pub fn term(&self, term: &Term, kind: ChildKind) -> Expr {
        let ev = self.ev;
        match (term, kind) {
            (Term::Variable(hole), _) => self.element(variable(ev, hole).borrowed(), hole),
            (Term::Token(text), ChildKind::Token(class)) => token_value(ev, class, text),
            (Term::Token(_), _) => boolean(true),
            (Term::Node(production, terms), _) => {
                let children = &ev.syntax.productions[*production].children;
                let view = ev.view(*production, |it| Some(self.child(&children[it], &terms[it])));
                let converted = children.iter().filter(|it| is_converted(ev, it.1.kind));
                converted.fold(ev.engine("make", [ev.own("node"), view]), |made, (child, _)| {
                    self.respelled(made, child, &terms[child])
                })
            }
        }
    }

    fn child(&self, child: &Child, terms: &[Term]) -> Expr {
        match (child.count, terms.first(), child.kind) {
            (Count::Many, ..) => self.list(terms, child.kind),
            (_, Some(Term::Variable(hole)), _) if hole.count == Count::Optional => {
                let (value, item) =
                    (self.ev.clone_of(variable(self.ev, hole)), || self.ev.own("item"));
                match self.is_copied(hole) {
                    true => {
                        value.method("map", [closure([item()], self.ev.engine("copied", [item()]))])
                    }
                    false => value,
                }
            }
            (_, first, ChildKind::Flag(_)) => boolean(first.is_some()),
            (Count::Optional, Some(term), kind) => self.ev.some(self.term(term, kind)),
            (_, Some(term), kind) => self.term(term, kind),
            (_, None, _) => self.ev.own("None"),
        }
    }

    /// The node or token that a Rust value stands for, given a reference to that.
    fn element(&self, reference: Expr, hole: &Hole) -> Expr {
        let (ev, syntax) = (self.ev, self.ev.syntax);
        let is_rust = matches!(hole.meaning, Meaning::Open | Meaning::Known(..));
        let element = match hole.kind {
            ChildKind::Token(id) if syntax.classes[id].is_choice() && self.is_rule && is_rust => {
                let class = &syntax.classes[id];
                let literals =
                    slice(class.keywords.iter().map(|&it| text(&syntax.literals[it].text)));
                ev.engine("chosen", [ev.own("node"), reference, text(&class.name), literals])
            }
            ChildKind::Token(id) if syntax.classes[id].ty.is_none() && self.is_rule && is_rust => {
                let class = &syntax.classes[id];
                let keywords = class.keywords.iter().map(|&it| Terminal::Literal(it));
                let terminals = keywords.chain([Terminal::Class(id)]);
                let terminals = slice(terminals.map(|it| Expr::Number(it.id(syntax).index())));
                ev.engine("lexed", [ev.own("node"), reference, text(&class.name), terminals])
            }
            ChildKind::Token(id) if syntax.classes[id].ty.is_none() => {
                ev.engine("spliced", [reference])
            }
            kind => ev.own("rt::spliced").with_types([ev.element_type(kind)]).call([reference]),
        };
        let element = element.at(hole.place);
        if self.is_copied(hole) { ev.engine("copied", [element]) } else { element }
    }

    fn is_copied(&self, hole: &Hole) -> bool {
        let is_moved =
            |moved: &[_]| matches!(hole.meaning, Meaning::Child(it, ..) if moved.contains(&it));
        matches!(hole.kind, ChildKind::Node(_)) && self.moved.is_some_and(|it| !is_moved(it))
    }

    fn list(&self, terms: &[Term], kind: ChildKind) -> Expr {
        let ev = self.ev;
        if terms.is_empty() {
            return ev.default();
        }
        let parts = terms.iter().map(|term| match term {
            Term::Variable(hole) if is_run(term) => {
                let each = closure([ev.own("item")], self.element(ev.own("item").borrowed(), hole));
                variable(ev, hole).method("iter", []).method("map", [each])
            }
            _ => Expr::Array(vec![self.term(term, kind)]),
        });
        let all =
            parts.fold(name("::core::iter::empty").call([]), |all, it| all.method("chain", [it]));
        let all =
            all.field("collect").with_types([ev.own_type("Vec", [ev.element_type(kind)])]).call([]);
        all.borrowed().method("into", [])
    }

    /// The node `made`, in which each converted token of `child` that has a text gets that back.
    fn respelled(&self, made: Expr, child: ChildId, terms: &[Term]) -> Expr {
        let ev = self.ev;
        let known = |term: &Term| match term {
            Term::Token(spelt) => Some(ev.engine("spelling", [ev.own("node"), text(spelt)])),
            Term::Variable(hole) => match hole.meaning {
                Meaning::BoundBy(_) => Some(spelling(ev, hole).call([])),
                Meaning::Child(child, ..) => Some(ev.engine(
                    "spellings",
                    [ev.own("node"), Expr::Number(child.index()), name("..")],
                )),
                Meaning::Open | Meaning::Known(..) => None,
            },
            Term::Node(..) => None,
        };
        if terms.iter().all(|term| known(term).is_none()) {
            return made;
        }
        let parts = terms.iter().map(|term| {
            let count = match term {
                Term::Variable(hole) if is_run(term) => {
                    variable(ev, hole).method("iter", []).method("count", [])
                }
                _ => Expr::Number(1),
            };
            known(term).unwrap_or_else(|| ev.own("rt::unspelt").call([count]))
        });
        ev.engine("respell", [made, Expr::Number(child.index()), slice(parts)])
    }
}
