//! The declarations that say more about tokens, sorts and productions: `contextual`, `name` and
//! `never`.

use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::Syntax;
use crate::model::tokens::TokenRef;
use crate::syntax::{Declarations, Term};
use rustc_hash::FxHashMap;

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
    let mut ranks = vec![0; all.imports.len()];
    all.files_bottom_up().iter().enumerate().for_each(|(rank, file)| ranks[file.index()] = rank);
    let mut nouns: Vec<_> = all.nouns.iter().collect();
    nouns.sort_by_key(|it| ranks[it.text.place.file.index()]);
    let mut seen = FxHashMap::default();
    for noun in nouns {
        let (place, text) = (noun.of.place(), &noun.text);
        let (key, name) = match &noun.of {
            Term::Name(name) => (name.text.clone(), Some(name)),
            Term::Literal(text) => (format!("{:?}", text.value), None),
        };
        if let Some(first) = seen.insert((key, place.file), place) {
            mistakes.push(messages::named_twice(place, first));
        }
        if text.value.trim().is_empty() || text.value.contains(char::is_control) {
            mistakes.push(messages::bad_noun(text.place));
        }
        if let Some(name) = name.filter(|it| names.place(syntax, &it.text).is_none()) {
            let known = names.sorts.keys().chain(names.classes.keys());
            mistakes.push(messages::unknown_symbol(name, known));
            continue;
        }
        let slot = match name.and_then(|it| names.sorts.get(&it.text)) {
            Some(&sort) => &mut syntax.sorts[sort].noun,
            None => match names.token(syntax, &noun.of, mistakes) {
                Some(TokenRef::Literal(literal)) => &mut syntax.literals[literal].noun,
                Some(TokenRef::Class(class)) => &mut syntax.classes[class].noun,
                None => continue,
            },
        };
        *slot = Some(text.value.clone());
    }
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
