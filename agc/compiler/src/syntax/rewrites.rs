//! Rules and strategies.

use super::ast::{Argument, Combinator, Left, Parameter, Rewrite, RewriteBody, Rule, Strategy};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::{attributes, productions};
use crate::mistake::Mistakes;

pub fn rewrite(
    cursor: &mut Cursor<'_>,
    docs: Vec<String>,
    mistakes: &mut Mistakes,
) -> Parsed<Rewrite> {
    let has_rules = cursor.at("rules");
    cursor.skip();
    let name = cursor.name("a name")?;
    let parameters = match cursor.eat("(") {
        true if has_rules => attributes::parameters(cursor)?,
        true => parameters(cursor)?,
        false => Vec::new(),
    };
    let body = if has_rules {
        let sort = cursor.eat("on").then(|| cursor.name("a sort")).transpose()?;
        RewriteBody::Rules { sort, rules: rules(cursor, mistakes)? }
    } else {
        cursor.expect("=")?;
        let strategy = choice(cursor)?;
        cursor.expect(";")?;
        RewriteBody::Strategy(strategy)
    };
    Ok(Rewrite { name, docs, parameters, body })
}

/// Those of a `rewrite`, where one without a type is a strategy.
fn parameters(cursor: &mut Cursor<'_>) -> Parsed<Vec<Parameter>> {
    let mut parameters = Vec::new();
    while !cursor.eat(")") {
        let name = cursor.name("a parameter's name")?;
        let ty = if cursor.eat(":") { cursor.ty()? } else { name.place.after() };
        parameters.push(Parameter { name, ty });
        if !cursor.at(")") {
            cursor.expect(",")?;
        }
    }
    Ok(parameters)
}

fn rules(cursor: &mut Cursor<'_>, mistakes: &mut Mistakes) -> Parsed<Vec<Rule>> {
    cursor.expect("{")?;
    let mut rules = Vec::new();
    while !cursor.at_end() {
        let start = cursor.position;
        match rule(cursor) {
            Ok(rule) => rules.push(rule),
            Err(mistake) => {
                mistakes.push(mistake);
                cursor.recover(start, |token| token.text == ";");
            }
        }
    }
    cursor.expect("}")?;
    Ok(rules)
}

fn rule(cursor: &mut Cursor<'_>) -> Parsed<Rule> {
    let first = cursor.peek(0).place;
    let left = if cursor.peek(0).kind == Kind::Word {
        let mut heads = vec![productions::head(cursor)?];
        while cursor.eat("|") {
            heads.push(productions::head(cursor)?);
        }
        Left::Productions(heads)
    } else {
        Left::Pattern(cursor.text("a pattern in a string, or a production")?)
    };
    let guard = cursor.eat("if").then(|| cursor.rust("a condition", &["=>"])).transpose()?;
    cursor.expect("=>")?;
    let value = cursor.rust("a tree in a string, or an expression", &["=>"])?;
    if !cursor.at_end() {
        cursor.expect(";")?;
    }
    Ok(Rule { left, guard, value, place: first.to(value) })
}

fn choice(cursor: &mut Cursor<'_>) -> Parsed<Strategy> {
    joined(cursor, "|", sequence, Strategy::Choice)
}

fn sequence(cursor: &mut Cursor<'_>) -> Parsed<Strategy> {
    joined(cursor, "then", primary, Strategy::Sequence)
}

fn joined(
    cursor: &mut Cursor<'_>,
    operator: &str,
    operand: fn(&mut Cursor<'_>) -> Parsed<Strategy>,
    join: fn(Vec<Strategy>) -> Strategy,
) -> Parsed<Strategy> {
    let mut operands = vec![operand(cursor)?];
    while cursor.eat(operator) {
        operands.push(operand(cursor)?);
    }
    Ok(if operands.len() == 1 { operands.remove(0) } else { join(operands) })
}

fn primary(cursor: &mut Cursor<'_>) -> Parsed<Strategy> {
    if cursor.at("(") {
        return bracketed(cursor);
    }
    let name = cursor.name("a strategy")?;
    if let Some(combinator) = Combinator::named(&name.text) {
        return Ok(Strategy::Combinator(combinator, Box::new(bracketed(cursor)?)));
    }
    let (open, mut parts) = (cursor.peek(0).place, Vec::new());
    let arguments = cursor.eat("(").then(|| {
        while !cursor.at_end() {
            parts.push(argument(cursor));
            cursor.eat(",");
        }
        cursor.skip();
        open.after().to(cursor.previous().before())
    });
    Ok(Strategy::Call { name, arguments, parts })
}

/// All up to the next comma. Only the callee tells whether it is a strategy or Rust.
fn argument(cursor: &mut Cursor<'_>) -> Argument {
    let (start, first) = (cursor.position, cursor.peek(0).place);
    let is_done = |cursor: &Cursor<'_>| cursor.at_end() || cursor.at(",");
    let strategy = choice(cursor).ok().filter(|_| is_done(cursor));
    cursor.position = start;
    while !is_done(cursor) {
        cursor.skip();
    }
    let place = if cursor.position == start { first } else { first.to(cursor.previous()) };
    Argument { place, strategy }
}

fn bracketed(cursor: &mut Cursor<'_>) -> Parsed<Strategy> {
    cursor.expect("(")?;
    let strategy = choice(cursor)?;
    cursor.expect(")")?;
    Ok(strategy)
}
