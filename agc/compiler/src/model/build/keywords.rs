//! `keywords` declarations.

use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::Syntax;
use crate::syntax::{Declarations, Keywords};

pub fn declare(all: &Declarations, syntax: &mut Syntax, names: &Names, mistakes: &mut Mistakes) {
    for declaration in &all.keywords {
        let Keywords::AsClass { literals, class: name } = declaration else {
            syntax.ignores_case = true;
            continue;
        };
        let Some(&class) = names.classes.get(&name.text) else {
            mistakes.push(messages::unknown_class(name, names.classes.keys()));
            continue;
        };
        if syntax.classes[class].ty.is_some() {
            mistakes.push(messages::typed_keywords(name, &syntax.classes[class]));
            continue;
        }
        for text in literals {
            let keywords = &mut syntax.classes[class].keywords;
            match syntax.literals.iter().find(|(_, literal)| literal.text == text.value) {
                Some((literal, _)) if keywords.contains(&literal) => {}
                Some((literal, _)) => keywords.push(literal),
                None => mistakes.push(messages::unknown_keyword(text, syntax)),
            }
        }
    }
}
