//! Finds the productions that can only forward to each other.

use super::messages;
use super::term::Term;
use crate::ids::Table;
use crate::mistake::Mistakes;
use crate::model::{ProductionId, QuoteId, Semantics, Syntax};

pub fn check(
    syntax: &Syntax,
    semantics: &Semantics,
    terms: &Table<QuoteId, Term>,
    mistakes: &mut Mistakes,
) {
    let quotes = |id: ProductionId| semantics.forwards[id].iter().flat_map(|it| &it.quotes);
    let root = |&quote: &QuoteId| match terms[quote] {
        Term::Node(production, _) => Some(production),
        _ => None,
    };
    let mut is_endless = semantics.forwards.map(|id, _| quotes(id).next().is_some());
    let ends = |it: &Table<_, bool>, id| {
        quotes(id).map(root).any(|root| root.is_none_or(|root| !it[root]))
    };
    while let Some(id) = is_endless.ids().find(|&id| is_endless[id] && ends(&is_endless, id)) {
        is_endless[id] = false;
    }
    // Only those on a circle are at fault, and one message serves for each circle.
    let next = |&id: &ProductionId| quotes(id).next().and_then(root);
    let count = is_endless.values().filter(|it| **it).count();
    for id in is_endless.ids().filter(|&id| is_endless[id]) {
        let path = std::iter::successors(next(&id), next).take(count);
        if let (Some(quote), true) = (quotes(id).next(), path.clone().min() == Some(id)) {
            let others = path.take_while(|&it| it != id).map(|it| syntax.production_name(it));
            let (own, place) = (syntax.production_name(id), semantics.quotes[*quote].place);
            mistakes.push(messages::endless_forward(&own, &others.collect::<Vec<_>>(), place));
        }
    }
}
