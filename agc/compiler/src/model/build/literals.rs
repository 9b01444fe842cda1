//! Gives equal literals one id, and equal choices one class.

use crate::mistake::Mistakes;
use crate::model::ids::{ClassId, LiteralId};
use crate::model::messages;
use crate::model::syntax::Syntax;
use crate::model::tokens::{Literal, TokenClass};
use crate::syntax::Text;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Literals {
    ids: FxHashMap<String, LiteralId>,
    choices: FxHashMap<BTreeSet<LiteralId>, ClassId>,
}

impl Literals {
    pub fn one(&mut self, text: &Text, syntax: &mut Syntax, mistakes: &mut Mistakes) -> LiteralId {
        if text.value.is_empty() {
            mistakes.push(messages::empty_literal(text.place));
        }
        *self.ids.entry(text.value.clone()).or_insert_with(|| {
            let (place, text) = (text.place, text.value.clone());
            syntax.literals.push(Literal { text, place, is_contextual: false, noun: None })
        })
    }

    /// The class of a choice, which is not empty.
    pub fn choice(
        &mut self,
        texts: &[Text],
        syntax: &mut Syntax,
        mistakes: &mut Mistakes,
    ) -> ClassId {
        let (mut keywords, mut set) = (Vec::new(), BTreeSet::new());
        for text in texts {
            let literal = self.one(text, syntax, mistakes);
            if set.insert(literal) {
                keywords.push(literal);
            } else {
                mistakes.push(messages::chosen_twice(text.place));
            }
        }
        *self.choices.entry(set).or_insert_with(|| {
            let name =
                keywords.iter().map(|&it| syntax.written(it)).collect::<Vec<_>>().join(" | ");
            syntax.classes.push(TokenClass {
                name: if keywords.len() == 1 { name } else { format!("({name})") },
                place: texts[0].place.to(texts[texts.len() - 1].place),
                pattern: None,
                ty: None,
                convert: None,
                keywords,
                is_contextual: false,
                noun: None,
            })
        })
    }
}
