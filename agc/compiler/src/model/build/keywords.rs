//! `keywords` declarations.

use super::literals::Literals;
use super::lookup;
use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::Syntax;
use crate::syntax::{Declarations, Keywords};
use rustc_hash::FxHashMap;

pub fn declare(all: &Declarations, syntax: &mut Syntax, names: &Names, mistakes: &mut Mistakes) {
    for declaration in &all.keywords {
        syntax.ignores_case |= matches!(declaration, Keywords::IgnoreCase);
        let Keywords::AsClass { literals, class: name } = declaration else { continue };
        let Some(&class) = names.classes.get(&name.text) else {
            mistakes.push(messages::unknown_class(name, names.classes.keys()));
            continue;
        };
        if syntax.classes[class].ty.is_some() {
            mistakes.push(messages::typed_keywords(name, &syntax.classes[class]));
            continue;
        }
        for text in literals {
            let literal = lookup::literal(text, syntax, mistakes);
            let keywords = &mut syntax.classes[class].keywords;
            keywords.extend(literal.filter(|it| !keywords.contains(it)));
        }
    }
}

/// Makes each reserved word a literal, which then beats every class. A production may have it too,
/// so that a grammar can give a meaning to a word that its import has reserved.
pub fn reserve(
    all: &Declarations,
    literals: &mut Literals,
    syntax: &mut Syntax,
    mistakes: &mut Mistakes,
) {
    let classes = syntax.classes.iter().filter(|it| !it.1.is_choice());
    let freed: FxHashMap<_, _> =
        classes.flat_map(|(id, class)| class.keywords.iter().map(move |&it| (it, id))).collect();
    for declaration in &all.keywords {
        let Keywords::Reserved(words) = declaration else { continue };
        for word in words {
            let literal = literals.one(word, syntax, mistakes);
            if let Some(&class) = freed.get(&literal) {
                mistakes.push(messages::reserved_and_free(word, &syntax.classes[class]));
            } else if syntax.literals[literal].is_contextual {
                mistakes.push(messages::reserved_and_contextual(word));
            }
        }
    }
}
