//! Adds productions that are short for others.

use super::{Count, Grammar, Production, Random};

/// Each has the children of an earlier production in reverse order, and moves them back.
pub fn add(grammar: &mut Grammar, random: &mut Random) {
    for _ in 0..1 + random.below(3) {
        let id = random.below(grammar.productions.len());
        let Production { sort, has_token, ref children, .. } = grammar.productions[id];
        if children.iter().all(|it| it.copy_of.is_none()) {
            let children = children.iter().rev().copied().collect();
            let short = Production { sort, has_token, children, ..Production::default() };
            grammar.productions.push(Production { forward: Some(id), ..short });
        }
    }
}

/// The statement by which `production` forwards, if it does.
pub fn statement(production: &Production) -> Option<String> {
    let mut text = format!("p{}", production.forward?);
    text += if production.has_token { " $n" } else { "" };
    for (index, child) in production.children.iter().enumerate().rev() {
        text += &match child.count {
            Count::One => format!(" $c{index}"),
            Count::Optional => format!(" $c{index} ;"),
            Count::Many => format!(" $c{index}... ;"),
        };
    }
    Some(format!("    forward tree!(S{}, \"{text}\");\n", production.sort))
}
