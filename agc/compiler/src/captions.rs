//! What to call each piece of the user's Rust, for a report of a panic in it.

use crate::model::{Direction, Equation, Grammar, OnCycle, ProductionId, Role};
use crate::source::Place;
use std::collections::BTreeMap;

/// How many productions of a shared block are named.
const NAMED: usize = 4;

pub fn captions(grammar: &Grammar) -> Vec<(Place, String)> {
    let mut pieces = BTreeMap::<Place, (String, Vec<ProductionId>)>::new();
    for equation in grammar.semantics.equations.values() {
        for code in grammar.semantics.codes_of(equation) {
            let piece = pieces.entry(grammar.semantics.codes[code].place);
            let (_, productions) =
                piece.or_insert_with(|| (subject(grammar, equation), Vec::new()));
            let is_rule = grammar.semantics.attribute(equation.target.slot).role == Role::Rule;
            if !is_rule && !productions.contains(&equation.production) {
                productions.push(equation.production);
            }
        }
    }
    let caption = |(place, (subject, productions)): (Place, (String, Vec<ProductionId>))| {
        let names = productions.iter().take(NAMED).map(|&it| grammar.syntax.production_name(it));
        let names: Vec<_> = names.chain((productions.len() > NAMED).then(|| "…".into())).collect();
        let place_in = format!(" in `{}`", names.join(" | "));
        (place, subject + if names.is_empty() { "" } else { &place_in })
    };
    let mut captions: Vec<_> = pieces.into_iter().map(caption).collect();
    for attribute in grammar.semantics.attributes.values() {
        let mut places = match attribute.role {
            Role::Fold { start, combine } => vec![start, combine],
            Role::Collection { with: Some(combiner) } => vec![combiner.place],
            _ => Vec::new(),
        };
        if let OnCycle::Iterate(value) | OnCycle::Take(value) = attribute.on_cycle {
            places.push(value);
        }
        let caption = format!("the declaration of `{}`", attribute.name);
        captions.extend(places.into_iter().map(|place| (place, caption.clone())));
    }
    for function in grammar.semantics.functions.values() {
        let place = function.code.map(|it| grammar.semantics.codes[it].place);
        captions.extend(place.map(|it| (it, format!("the function `{}`", function.name))));
    }
    for class in grammar.syntax.classes.values() {
        captions
            .extend(class.convert.map(|it| (it, format!("the conversion of `{}`", class.name))));
    }
    captions
}

fn subject(grammar: &Grammar, equation: &Equation) -> String {
    let attribute = grammar.semantics.attribute(equation.target.slot);
    let name = &attribute.name;
    match (attribute.role, attribute.direction) {
        (Role::Rule, _) => format!("a rule of `{name}`"),
        (Role::Collection { .. } | Role::Contributions(_) | Role::Conditions | Role::Facts, _) => {
            "a statement".to_owned()
        }
        (_, Direction::Local(_)) => format!("`{name}`"),
        _ => format!(
            "`{}.{name}`",
            grammar.semantics.owner_name(
                &grammar.syntax,
                equation.production,
                equation.target.owner
            )
        ),
    }
}
