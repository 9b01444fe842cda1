//! What productions and sorts can start and end with.

use super::ids::{ChildId, ClassId, LiteralId, SortId};
use super::syntax::{ChildKind, Element, Production, Syntax};
use crate::ids::Table;

/// A symbol as a production names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Neighbour {
    Literal(LiteralId),
    Class(ClassId),
    Sort(SortId),
}

/// One end of a production.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    First,
    Last,
}

impl Production {
    pub fn symbol(&self, child: ChildId) -> Neighbour {
        match self.children[child].kind {
            ChildKind::Node(sort) => Neighbour::Sort(sort),
            ChildKind::Token(class) => Neighbour::Class(class),
            ChildKind::Flag(literal) => Neighbour::Literal(literal),
        }
    }

    /// The symbols that it can have on this side.
    pub fn outer_symbols(&self, side: Side) -> Vec<Neighbour> {
        let mut ends = Vec::new();
        self.add_outer(self.elements.as_deref().unwrap_or_default(), side, &mut ends);
        ends
    }

    fn add_outer(&self, elements: &[Element], side: Side, ends: &mut Vec<Neighbour>) {
        for at in 0..elements.len() {
            match &elements[if side == Side::First { at } else { elements.len() - 1 - at }] {
                Element::Literal(literal) => return ends.push(Neighbour::Literal(*literal)),
                Element::Child(child) => return ends.push(self.symbol(*child)),
                Element::Optional(inner) => self.add_outer(inner, side, ends),
                Element::List(list) => {
                    self.add_outer(&list.item, side, ends);
                    if list.at_least_one {
                        return;
                    }
                }
                Element::Hint(_) => {}
            }
        }
    }
}

impl Syntax {
    /// Whether this element of `production` is a literal, or a choice of them.
    pub fn is_literal(&self, production: &Production, element: &Element) -> bool {
        match element {
            Element::Child(child) => self.choice(production.children[*child].kind).is_some(),
            _ => matches!(element, Element::Literal(_)),
        }
    }

    /// The sorts that can have a token which passes `test` on this side.
    pub fn bordering(&self, side: Side, test: impl Fn(Neighbour) -> bool) -> Table<SortId, bool> {
        let (mut users, mut pending) = (self.sorts.map(|_, _| Vec::new()), Vec::new());
        for production in self.productions.values() {
            for symbol in production.outer_symbols(side) {
                match symbol {
                    Neighbour::Sort(sort) => users[sort].push(production.sort),
                    token => pending.extend(test(token).then_some(production.sort)),
                }
            }
        }
        let mut marks = self.sorts.map(|_, _| false);
        while let Some(sort) = pending.pop() {
            marks[sort] = true;
            pending.append(&mut users[sort]);
        }
        marks
    }

    /// The sorts that can end in a token of the offside rule.
    pub fn lined_sorts(&self) -> Table<SortId, bool> {
        self.bordering(
            Side::Last,
            |it| matches!(it, Neighbour::Literal(it) if self.line(it).is_some()),
        )
    }
}
