//! The declarations for the default printer: its settings, `hug` and `join`.

use crate::mistake::Mistakes;
use crate::model::ids::ProductionId;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::{Setting, Syntax};
use crate::source::Place;
use crate::syntax::{Declarations, Head};
use rustc_hash::FxHashMap;
use std::mem::discriminant;

/// Several files may declare one, if they agree.
pub fn settings(all: &Declarations, mistakes: &mut Mistakes) -> Vec<Setting> {
    let mut found: Vec<&(Setting, Place)> = Vec::new();
    for new @ (setting, place) in &all.settings {
        match found.iter().find(|it| discriminant(&it.0) == discriminant(setting)) {
            None => found.push(new),
            Some((other, _)) if other == setting => {}
            Some((_, first)) => {
                let keyword = match setting {
                    Setting::Indent { .. } => "indent",
                    Setting::Width(_) => "width",
                    _ => "keep between",
                };
                mistakes.push(messages::two_settings(keyword, *place, *first));
            }
        }
    }
    found.into_iter().map(|it| it.0.clone()).collect()
}

pub fn productions(
    all: &Declarations,
    syntax: &mut Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) {
    for head in &all.hugs {
        for id in named(head, syntax, names, mistakes) {
            syntax.productions[id].is_hugged = true;
        }
    }
    let mut first = FxHashMap::default();
    for (number, heads) in all.joins.iter().enumerate() {
        for head in heads {
            for id in named(head, syntax, names, mistakes) {
                let place = *first.entry(id).or_insert(head.place);
                if *syntax.productions[id].join.get_or_insert(number) != number {
                    mistakes.push(messages::joined_twice(
                        &syntax.production_name(id),
                        head.place,
                        place,
                    ));
                    break;
                }
            }
        }
    }
}

/// A sort stands for all its productions.
fn named(
    head: &Head,
    syntax: &Syntax,
    names: &Names,
    mistakes: &mut Mistakes,
) -> Vec<ProductionId> {
    if head.name.is_none() || head.is_default() {
        let sort = names.sort(&head.sort, mistakes);
        sort.map(|it| syntax.sorts[it].productions.clone()).unwrap_or_default()
    } else {
        names.production(syntax, head, mistakes).into_iter().collect()
    }
}
