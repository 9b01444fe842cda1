//! The table of readings of each stretch of a quotation, and what its single tokens can be.

use super::term::{Hole, Term};
use super::token::{Kind, Token};
use crate::ids::Table;
use crate::lr::Terminal;
use crate::model::{
    Associativity, ChildKind, ClassId, Count, Line, LiteralId, ProductionId, SortId, Syntax,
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
pub type Reading = (Option<ProductionId>, Best<Term>);

pub struct Chart<'a> {
    pub syntax: &'a Syntax,
    pub tokens: &'a [Token<'a>],
    /// The sorts that can end a line.
    pub lined: &'a Table<SortId, bool>,
    pub readings: FxHashMap<(SortId, Range<usize>), Rc<[Reading]>>,
}

impl Chart<'_> {
    pub fn are_literals(&self, start: usize, literals: &[LiteralId]) -> bool {
        literals.iter().zip(start..).all(|(&literal, index)| {
            let Some(&Token { kind: Kind::Terminal(it, text), .. }) = self.tokens.get(index) else {
                return false;
            };
            // A literal of abstract productions is not reserved, so it may have been lexed as a name.
            it == Terminal::Literal(literal)
                || !text.is_empty() && text == self.syntax.literals[literal].text
        })
    }

    /// The token at `index`, if it is one of `class`.
    pub fn token(&self, index: usize, class: ClassId) -> Option<Term> {
        let mut choice = self.syntax.choice(ChildKind::Token(class)).into_iter().flatten();
        if let Some(&literal) = choice.find(|&&it| self.are_literals(index, &[it])) {
            return Some(Term::Token(self.syntax.literals[literal].text.clone()));
        }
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
        let token = self.tokens.get(index)?;
        let Kind::Variable(variable, _) = token.kind else { return None };
        token.fits(self.syntax, kind, count).then(|| {
            Term::Variable(Hole {
                name: variable.name.clone(),
                place: variable.place,
                kind,
                count,
                meaning: variable.meaning,
            })
        })
    }

    /// Whether a line end follows the token at `index`, and can be a part of a child of this kind.
    pub fn ends_line(&self, index: usize, kind: ChildKind) -> bool {
        self.tokens.get(index + 1).is_some_and(|it| it.line(self.syntax) == Some(Line::End))
            && matches!(kind, ChildKind::Node(sort) if self.lined[sort])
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
        let is_open = !facing.is_some_and(|it| self.syntax.is_literal(inner, it));
        let side = if is_left { Associativity::Left } else { Associativity::Right };
        outer.sort != inner.sort
            || !is_open
            || inside.level < outside.level
            || inside.level == outside.level && outside.associativity == side
    }
}
