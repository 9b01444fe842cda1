//! Precedence of the productions that no input contains, such as those of a target language.
//!
//! No parser decides for them, so the levels of their operators are compared directly.

use crate::lr::{Edge, Edges, End, Nonterminal, Parser};
use crate::model::{Associativity, ChildId, ChildKind, Element, Neighbour, Production, Syntax};

pub fn edges(syntax: &Syntax, parser: Option<&Parser>) -> Edges {
    let mut is_parsed = syntax.sorts.map(|_, _| false);
    for nonterminal in parser.iter().flat_map(|parser| parser.bnf.nonterminals.values()) {
        if let Nonterminal::Sort(sort) = *nonterminal {
            is_parsed[sort] = true;
        }
    }
    let mut edges = Edges::new();
    let is_parsed = |it: &Production| is_parsed[it.sort] && !it.is_abstract;
    for (id, ended) in syntax.productions.iter() {
        let last = symbols(ended).last().and_then(|last| operand(ended, last));
        let (Some(last), Some(own)) = (last, ended.precedence) else { continue };
        let mut edge = Edge::default();
        let siblings =
            syntax.sorts[ended.sort].productions.iter().map(|&it| &syntax.productions[it]);
        for continued in siblings.filter(|it| !is_parsed(ended) || !is_parsed(it)) {
            let (Some(operator), Some(other)) = (operator(continued), continued.precedence) else {
                continue;
            };
            let operators = match operator {
                Neighbour::Class(it) if syntax.classes[it].is_choice() => {
                    syntax.classes[it].keywords.iter().copied().map(Neighbour::Literal).collect()
                }
                _ => vec![operator],
            };
            let tie = (own.level == other.level).then_some(own.associativity);
            if own.level >= other.level && tie != Some(Associativity::Left) {
                edge.takes.extend(&operators);
            }
            if own.level <= other.level && tie != Some(Associativity::Right) {
                edge.yields.extend(&operators);
            }
        }
        if edge != Edge::default() {
            edges.insert((id, End::Child(last)), edge);
        }
    }
    edges
}

fn symbols(production: &Production) -> impl Iterator<Item = &Element> {
    production.elements.iter().flatten().filter(|it| !it.is_hint())
}

/// The child, if `element` is one of the production's own sort.
fn operand(production: &Production, element: &Element) -> Option<ChildId> {
    let &Element::Child(child) = element else { return None };
    (production.children[child].kind == ChildKind::Node(production.sort)).then_some(child)
}

/// What follows the left operand, if the production has one.
fn operator(production: &Production) -> Option<Neighbour> {
    let mut symbols = symbols(production);
    operand(production, symbols.next()?)?;
    match *symbols.next()? {
        Element::Literal(literal) => Some(Neighbour::Literal(literal)),
        Element::Child(child) => Some(production.symbol(child)),
        _ => None,
    }
}
