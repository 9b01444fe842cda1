//! Checks that each sort in a text form has a text, and does not derive itself.

use super::bnf::{Bnf, Nonterminal, Symbol};
use super::messages;
use crate::ids::{Id, Table};
use crate::mistake::Mistakes;
use crate::model::{ChildId, ChildKind, Element, Production, SortId, Syntax};
use petgraph::graph::{DiGraph, NodeIndex};

/// Returns whether every sort that a concrete production mentions has a finite text.
pub fn check_text_forms(syntax: &Syntax, mistakes: &mut Mistakes) -> bool {
    let earlier_errors = mistakes.error_count();
    let concrete = || syntax.productions.iter().filter(|it| !it.1.is_abstract);
    // A sort without productions stands only where it can be left out.
    let mut has_text = syntax.sorts.map(|_, sort| sort.productions.is_empty());
    concrete().for_each(|(_, production)| has_text[production.sort] = true);
    for (id, production) in concrete() {
        for (child, sort) in production.node_children().filter(|it| !has_text[it.1]) {
            mistakes.push(messages::no_text_form(syntax, id, child, sort));
        }
    }
    let mut finite = has_text.map(|_, &has_text| !has_text);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (_, production) in concrete().rev() {
            if !finite[production.sort] && can_end(production, &finite) {
                (finite[production.sort], changed) = (true, true);
            }
        }
    }
    // The others lack a text only through these.
    for sort in syntax.sorts.ids().filter(|&sort| !finite[sort] && syntax.is_recursive(sort)) {
        mistakes.push(messages::endless_text(syntax, sort));
    }
    mistakes.error_count() == earlier_errors
}

fn can_end(production: &Production, finite: &Table<SortId, bool>) -> bool {
    let is_finite = |child: ChildId| match production.children[child].kind {
        ChildKind::Node(sort) => finite[sort],
        _ => true,
    };
    production.elements.iter().flatten().all(|element| match element {
        Element::Child(child) => is_finite(*child),
        Element::List(list) => !list.at_least_one || is_finite(list.child),
        Element::Literal(_) | Element::Optional(_) | Element::Hint(_) => true,
    })
}

/// Returns whether no nonterminal can consist of itself alone. That would give some text
/// endlessly many trees, and a parser steered by precedence could loop on it.
pub fn check_cycles(syntax: &Syntax, bnf: &Bnf, mistakes: &mut Mistakes) -> bool {
    let mut edges = Vec::new();
    for rule in bnf.rules.values() {
        let solid = rule.right.iter().filter(|&&symbol| !bnf.is_nullable(symbol)).count();
        for &symbol in &rule.right {
            if let Symbol::Nonterminal(inner) = symbol
                && solid == usize::from(!bnf.nullable[inner])
            {
                edges.push((
                    NodeIndex::new(rule.left.index()),
                    NodeIndex::new(inner.index()),
                    rule,
                ));
            }
        }
    }
    let graph = DiGraph::<(), ()>::from_edges(edges.iter().map(|&(from, to, _)| (from, to)));
    let earlier_errors = mistakes.error_count();
    let mut component = vec![0; graph.node_count()];
    for (index, nodes) in petgraph::algo::kosaraju_scc(&graph).iter().enumerate() {
        nodes.iter().for_each(|node| component[node.index()] = index);
    }
    edges.retain(|(from, to, _)| component[from.index()] == component[to.index()]);
    edges.sort_by_key(|(from, _, rule)| (component[from.index()], rule.place));
    for cycle in edges.chunk_by(|a, b| component[a.0.index()] == component[b.0.index()]) {
        let mut places: Vec<_> = cycle.iter().map(|edge| edge.2.place).collect();
        places.dedup();
        mistakes.push(match cycle.iter().find_map(|edge| edge.2.production()) {
            Some(production) => messages::derives_itself(syntax, production, &places),
            None => {
                let list = bnf.nonterminals[cycle[0].2.left];
                let Nonterminal::List(element) = list else { unreachable!("only lists recur") };
                messages::empty_elements(syntax, bnf, element, places[0])
            }
        });
    }
    mistakes.error_count() == earlier_errors
}
