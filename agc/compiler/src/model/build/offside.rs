//! The `offside` declaration, and what it rules out in a production.

use super::lookup;
use crate::mistake::Mistakes;
use crate::model::ids::LiteralId;
use crate::model::messages;
use crate::model::names::Names;
use crate::model::syntax::{ChildKind, Element, Production, Syntax};
use crate::model::tokens::{Line, Literal, Offside};
use crate::source::Place;
use crate::syntax::Declarations;

/// Comes before all other literals. Several files may declare it, if they agree on the names.
pub fn declare(
    all: &Declarations,
    syntax: &mut Syntax,
    names: &mut Names,
    mistakes: &mut Mistakes,
) {
    let Some(first) = all.offsides.first() else { return };
    for other in &all.offsides {
        if let Some((new, old)) =
            other.names.iter().zip(&first.names).find(|it| it.0.text != it.1.text)
        {
            mistakes.push(messages::two_offsides(new, old));
        }
    }
    for name in &first.names {
        if let Some(other) = names.place(syntax, &name.text) {
            mistakes.push(messages::declared_twice(&name.text, name.place, other));
        }
        let literal =
            Literal { text: String::new(), place: name.place, is_contextual: false, noun: None };
        names.lines.insert(name.text.clone(), syntax.literals.push(literal));
    }
    let names = first.names.each_ref().map(|it| it.text.clone());
    syntax.offside = Some(Offside { names, brackets: Vec::new() });
}

/// The brackets of all declarations count.
pub fn brackets(all: &Declarations, syntax: &mut Syntax, mistakes: &mut Mistakes) {
    let mut pairs: Vec<[LiteralId; 2]> = Vec::new();
    for texts in all.offsides.iter().flat_map(|it| &it.brackets) {
        let [Some(open), Some(close)] =
            texts.each_ref().map(|it| lookup::literal(it, syntax, mistakes))
        else {
            continue;
        };
        if open == close || pairs.iter().any(|it| it[0] == close) {
            mistakes.push(messages::opens_and_closes(&texts[1]));
        } else if pairs.iter().any(|it| it[1] == open) {
            mistakes.push(messages::opens_and_closes(&texts[0]));
        } else if !pairs.contains(&[open, close]) {
            pairs.push([open, close]);
        }
    }
    if let Some(offside) = &mut syntax.offside {
        offside.brackets = pairs;
    }
}

pub fn check(all: &Declarations, syntax: &Syntax, mistakes: &mut Mistakes) {
    let Some(offside) = &syntax.offside else { return };
    if let Some(&(_, place)) = all
        .settings
        .iter()
        .find(|it| matches!(it.0, crate::syntax::Setting::Indent { columns: 0, .. }))
    {
        mistakes.push(messages::offside_without_indent(place));
    }
    for (_, literal) in syntax.input_literals().filter(|it| it.1.text.starts_with('\n')) {
        mistakes.push(messages::line_end_literal(literal.place, &offside.names[0]));
    }
    for production in syntax.productions.values() {
        let mut literals = Vec::new();
        flatten(syntax, production, production.parsed().unwrap_or_default(), &mut literals);
        balance(syntax, offside, &literals, production.place, mistakes);
    }
    for bracket in syntax.sorts.values().flat_map(|it| &it.brackets) {
        balance(
            syntax,
            offside,
            &[&bracket.open[..], &bracket.close].concat(),
            bracket.place,
            mistakes,
        );
    }
}

/// Adds the literals of `elements`, with all options present. A choice counts as its first.
fn flatten(
    syntax: &Syntax,
    production: &Production,
    elements: &[Element],
    all: &mut Vec<LiteralId>,
) {
    for element in elements {
        match element {
            Element::Literal(literal) => all.push(*literal),
            Element::Child(child) => match production.children[*child].kind {
                ChildKind::Flag(literal) => all.push(literal),
                kind => all.extend(syntax.choice(kind).map(|it| it[0])),
            },
            Element::Optional(inner) => flatten(syntax, production, inner, all),
            Element::List(list) => {
                flatten(syntax, production, &list.item, all);
                all.extend(list.separator.filter(|_| list.other_separators.is_empty()));
            }
            Element::Hint(_) => {}
        }
    }
}

/// The lexer counts brackets and blocks without regard to productions, so each should close its own.
fn balance(
    syntax: &Syntax,
    offside: &Offside,
    literals: &[LiteralId],
    place: Place,
    mistakes: &mut Mistakes,
) {
    let mut open = Vec::new();
    let is_bracket = |literal, side: usize| offside.brackets.iter().any(|it| it[side] == literal);
    for &literal in literals {
        if is_bracket(literal, 0) {
            open.push(literal);
        } else if is_bracket(literal, 1) && open.pop().is_none() {
            return mistakes.push(messages::unpaired_bracket(place, &syntax.written(literal)));
        }
    }
    if let Some(&opener) = open.first() {
        mistakes.push(messages::unpaired_bracket(place, &syntax.written(opener)));
    }
    let [opened, closed] = [Line::Indent, Line::Dedent]
        .map(|it| literals.iter().filter(|&&own| own == it.literal()).count());
    if opened != closed {
        mistakes.push(messages::unpaired_block(place, &offside.names, opened > closed));
    }
}
