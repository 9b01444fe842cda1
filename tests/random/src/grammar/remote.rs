//! Turns contributions into remote ones.

use super::{Body, Count, Form, Grammar, Kind, Production, Random, Recipient, Term, Type};

/// An item may then need the instance that it goes to in some trees, which are not used.
pub fn add(grammar: &mut Grammar, random: &mut Random) {
    let link = grammar.attributes[0].ty;
    for (id, collection) in grammar.attributes.iter_mut().enumerate() {
        if collection.kind != Kind::Collection || random.chance(40) {
            continue;
        }
        let sorts =
            (0..grammar.sorts).filter(|it| collection.sorts.contains(it) || random.chance(60));
        collection.sorts = sorts.collect();
        for production in &mut grammar.productions {
            let children = production.children.iter().enumerate();
            let children = children.filter(|it| it.1.copy_of.is_none());
            let named = children.map(|(index, it)| (Recipient::Named(Some(index)), it.sort));
            let linked = if let Type::Link(sort) = link { Some(sort) } else { None };
            let choices = named
                .chain([(Recipient::Named(None), production.sort), (Recipient::Nearest, 0)])
                .chain(linked.map(|sort| (Recipient::Linked, sort)))
                .filter(|it| collection.sorts.contains(&it.1));
            let choices: Vec<_> = choices.map(|it| it.0).collect();
            for equation in production.equations.iter_mut().filter(|it| it.target.attribute == id) {
                let Form::Statement { guarded, to, .. } = &mut equation.form else { continue };
                // Every instance needs every condition, so those must read no attribute.
                *guarded &= matches!(&equation.body,
                    Body::Mix(_, terms) if terms.iter().all(|it| matches!(it, Term::Token)));
                *to = random.pick(&choices);
            }
        }
    }
}

/// The statement by which `production` adds `item` to the collection `name`.
pub fn statement(production: &Production, to: Recipient, name: &str, item: &str) -> String {
    let add = |node: &str| format!("attrs.{name}({node}) += {item};");
    match to {
        Recipient::Nearest => format!("{name} += {item};"),
        Recipient::Linked => format!("if let Some(to) = &self.a0 {{ {} }}", add("to")),
        Recipient::Named(None) => add("self"),
        Recipient::Named(Some(child)) => match production.children[child].count {
            Count::One => add(&format!("c{child}")),
            Count::Optional => format!("if let Some(to) = c{child} {{ {} }}", add("to")),
            Count::Many => format!("for to in c{child} {{ {} }}", add("to")),
        },
    }
}
