//! Declarations of attributes.

use super::ast::{Attribute, AttributeKind, By, Head, Parameter};
use super::cursor::{Cursor, Parsed};
use super::messages;

pub fn attribute(cursor: &mut Cursor<'_>, docs: Vec<String>) -> Parsed<Attribute> {
    let (mut public, mut lazy, mut early, mut memo) = (false, false, false, false);
    let kind = loop {
        match cursor.peek(0).text {
            "pub" => public = true,
            "lazy" => lazy = true,
            "early" => early = true,
            "memo" => memo = true,
            "syn" => break AttributeKind::Synthesized,
            "inh" => break AttributeKind::Inherited,
            "chain" => break AttributeKind::Chain,
            "collect" => break AttributeKind::Collection,
            "fn" => return Err(messages::modified_function(cursor.previous())),
            "struct" | "enum" | "type" | "const" => {
                return Err(messages::unknown_declaration(cursor.peek(0)));
            }
            _ => return Err(cursor.unexpected("`syn`, `inh`, `chain` or `collect`")),
        }
        cursor.skip();
    };
    cursor.skip();
    let name = cursor.name("the attribute's name")?;
    let parameters = cursor.eat("(").then(|| parameters(cursor)).transpose()?;
    let ty = if parameters.is_some() && cursor.at("on") {
        cursor.previous().after()
    } else {
        cursor.expect(if parameters.is_some() { "->" } else { ":" })?;
        cursor.ty()?
    };
    cursor.expect("on")?;
    let (productions, sorts): (Vec<_>, Vec<_>) =
        cursor.commas(bearer)?.into_iter().partition(|it| it.name.is_some());
    let sorts = sorts.into_iter().map(|it| it.sort).collect();
    let by = cursor.eat_keyword("by").then(|| by(cursor)).transpose()?;
    let (mut with, mut circular_from, mut cycle) = (None, None, None);
    if cursor.eat("with") {
        with = Some(cursor.rust_before("a closure", ["circular", "from"])?);
    }
    if cursor.eat("circular") {
        cursor.expect("from")?;
        circular_from = Some(cursor.rust("the value to start from", &[])?);
    } else if cursor.eat("cycle") {
        cycle = Some(cursor.rust("the value on a cycle", &[])?);
    }
    cursor.expect(";")?;
    Ok(Attribute {
        kind,
        name,
        docs,
        public,
        lazy,
        early,
        memo,
        parameters,
        ty,
        sorts,
        productions,
        by,
        with,
        circular_from,
        cycle,
    })
}

/// A sort or a production, after `on`.
fn bearer(cursor: &mut Cursor<'_>) -> Parsed<Head> {
    let sort = cursor.name("a sort")?;
    let name = cursor.eat("::").then(|| cursor.name("a production")).transpose()?;
    Ok(Head { place: sort.place.to(cursor.previous()), sort, name })
}

pub fn parameters(cursor: &mut Cursor<'_>) -> Parsed<Vec<Parameter>> {
    let mut parameters = Vec::new();
    while !cursor.eat(")") {
        let name = cursor.name("a parameter's name")?;
        cursor.expect(":")?;
        parameters.push(Parameter { name, ty: cursor.ty()? });
        if !cursor.at(")") {
            cursor.expect(",")?;
        }
    }
    Ok(parameters)
}

fn by(cursor: &mut Cursor<'_>) -> Parsed<By> {
    if cursor.eat("copy") {
        return Ok(By::Copy);
    }
    if cursor.eat("parent") {
        return Ok(By::Parent(cursor.previous()));
    }
    if cursor.eat("enclosing") {
        return Ok(By::Enclosing(cursor.previous()));
    }
    if !cursor.eat("fold") {
        return Err(cursor.unexpected("`copy`, `fold`, `parent` or `enclosing`"));
    }
    cursor.expect("(")?;
    let mut start = cursor.rust("the value to start from", &[",", "::"])?;
    while cursor.at("::") {
        // The commas of `::<A, B>` do not end the expression.
        let rest = if cursor.peek(1).text == "<" { cursor.ty() } else { path_rest(cursor) };
        start = start.to(rest?);
    }
    cursor.expect(",")?;
    let combine = cursor.rust("a closure", &[])?;
    cursor.expect(")")?;
    Ok(By::Fold { start, combine })
}

fn path_rest(cursor: &mut Cursor<'_>) -> Parsed<crate::source::Place> {
    cursor.skip();
    cursor.rust("a name", &[",", "::"])
}
