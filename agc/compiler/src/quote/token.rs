//! A token of a quotation, and what a metavariable can stand for.

use crate::lr::Terminal;
use crate::model::{ChildKind, Count, Line, Syntax, Variable};
use crate::source::Place;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Terminal(Terminal, &'a str),
    /// With what it must stand for, if that is known.
    Variable(&'a Variable, Option<(ChildKind, Count)>),
}

impl Token<'_> {
    /// Which token of the offside rule it is, if any.
    pub fn line(&self, syntax: &Syntax) -> Option<Line> {
        let Kind::Terminal(Terminal::Literal(literal), _) = self.kind else { return None };
        syntax.line(literal)
    }

    /// Whether it is a metavariable that can stand for `count` of `kind`. One for a choice of literals
    /// fits any choice that has them all.
    pub fn fits(&self, syntax: &Syntax, kind: ChildKind, count: Count) -> bool {
        match self.kind {
            Kind::Terminal(..) => false,
            Kind::Variable(variable, None) => {
                count == if variable.is_run { Count::Many } else { Count::One }
            }
            Kind::Variable(_, Some((own, many))) => {
                let choices = syntax.choice(own).zip(syntax.choice(kind));
                many == count
                    && (own == kind
                        || choices.is_some_and(|(own, all)| own.iter().all(|it| all.contains(it))))
            }
        }
    }

    /// Whether `kind` is a choice, and nothing says that this metavariable stands for one.
    pub fn is_guess(&self, syntax: &Syntax, kind: ChildKind) -> bool {
        matches!(self.kind, Kind::Variable(_, None)) && syntax.choice(kind).is_some()
    }
}
