//! The declarations that say more about tokens, sorts and productions: `contextual`, `name`,
//! `expect` and `never`.

use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::{Expectation, Expected, Site, Syntax};
use crate::model::tokens::TokenRef;
use crate::syntax::{Declarations, Term};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

pub fn contextual(all: &Declarations, syntax: &mut Syntax, names: &Names, mistakes: &mut Mistakes) {
    for term in &all.contextual {
        match names.token(syntax, term, mistakes) {
            Some(TokenRef::Literal(literal)) if syntax.line(literal).is_some() => {
                mistakes.push(messages::contextual_line(term.place(), &syntax.written(literal)));
            }
            Some(TokenRef::Literal(literal)) => syntax.literals[literal].is_contextual = true,
            Some(TokenRef::Class(class)) => syntax.classes[class].is_contextual = true,
            None => {}
        }
    }
}

/// A file's names replace those of its imports.
pub fn nouns(all: &Declarations, syntax: &mut Syntax, names: &Names, mistakes: &mut Mistakes) {
    let ranks = ranks(all);
    let mut nouns: Vec<_> = all.nouns.iter().collect();
    nouns.sort_by_key(|it| ranks[it.text.place.file.index()]);
    let mut seen = FxHashMap::default();
    for noun in nouns {
        let (place, text) = (noun.of.place(), &noun.text);
        let key = match &noun.of {
            Term::Name(name) => name.text.clone(),
            Term::Literal(text) => format!("{:?}", text.value),
        };
        if let Some(first) = seen.insert((key, place.file), place) {
            mistakes.push(messages::named_twice(place, first));
        }
        if text.value.trim().is_empty() || text.value.contains(char::is_control) {
            mistakes.push(messages::bad_noun(text.place));
        }
        let slot = match symbol(&noun.of, syntax, names, mistakes) {
            Some(Expected::Sort(sort)) => &mut syntax.sorts[sort].noun,
            Some(Expected::Token(TokenRef::Literal(literal))) => &mut syntax.literals[literal].noun,
            Some(Expected::Token(TokenRef::Class(class))) => &mut syntax.classes[class].noun,
            None => continue,
        };
        *slot = Some(text.value.clone());
    }
}

/// Those with an `in` go first, and a file's before those of its imports.
pub fn expectations(
    all: &Declarations,
    syntax: &mut Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) {
    let (ranks, mut written) = (ranks(all), Vec::from_iter(&all.expectations));
    written.sort_by_key(|it| (it.within.is_empty(), Reverse(ranks[it.message.place.file.index()])));
    for it in written {
        let (message, place) = (it.message.value.clone(), it.symbol.place());
        if message.trim().is_empty() || message.contains(char::is_control) {
            mistakes.push(messages::bad_wording(it.message.place));
        }
        let sites = it.within.iter().map(|head| match head.name {
            Some(_) if !head.is_default() => {
                names.production(syntax, head, mistakes).map(Site::Production)
            }
            _ => names.sort(&head.sort, mistakes).map(Site::Sort),
        });
        let within = sites.collect::<Option<_>>();
        if let (Some(symbol), Some(within)) = (symbol(&it.symbol, syntax, names, mistakes), within)
        {
            syntax.expectations.push(Expectation { symbol, within, message, place });
        }
    }
}

/// For each file, a number that is higher than those of its imports.
fn ranks(all: &Declarations) -> Vec<usize> {
    let mut ranks = vec![0; all.imports.len()];
    all.files_bottom_up().iter().enumerate().for_each(|(rank, file)| ranks[file.index()] = rank);
    ranks
}

fn symbol(
    term: &Term,
    syntax: &Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) -> Option<Expected> {
    if let Term::Name(name) = term {
        if names.place(syntax, &name.text).is_none() {
            let known = names.sorts.keys().chain(names.classes.keys());
            mistakes.push(messages::unknown_symbol(name, known));
            return None;
        }
        if let Some(&sort) = names.sorts.get(&name.text) {
            return Some(Expected::Sort(sort));
        }
    }
    names.token(syntax, term, mistakes).map(Expected::Token)
}

pub fn nevers(all: &Declarations, syntax: &mut Syntax, names: &Names, mistakes: &mut Mistakes) {
    for never in &all.nevers {
        let tokens = never.tokens.iter().filter_map(|it| names.token(syntax, it, mistakes));
        let tokens: Vec<_> = tokens.collect();
        for head in &never.productions {
            if let Some(production) = names.production(syntax, head, mistakes) {
                syntax.productions[production].never_before.extend(&tokens);
            }
        }
    }
}
