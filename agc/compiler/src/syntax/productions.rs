//! The right side of a production.

use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::{Atom, Element, Repeat, messages};

/// The elements up to a `;`, a `{` or the end of a group.
pub fn elements(cursor: &mut Cursor<'_>) -> Parsed<Vec<Element>> {
    let mut elements = Vec::new();
    // A name before `=` or `::` starts the next production, so a `;` is missing.
    while !(cursor.at_end()
        || matches!(cursor.peek(0).text, ";" | "{")
        || (cursor.peek(0).kind == Kind::Word && matches!(cursor.peek(1).text, "=" | "::")))
    {
        elements.push(element(cursor)?);
    }
    Ok(elements)
}

fn element(cursor: &mut Cursor<'_>) -> Parsed<Element> {
    let first = cursor.peek(0).place;
    let mut name = None;
    if cursor.peek(1).text == ":" {
        name = Some(cursor.name("a child's name")?);
        cursor.skip();
    }
    let atom = match cursor.peek(0).kind {
        Kind::String => Atom::Literal(cursor.text("a literal")?),
        Kind::Word => Atom::Symbol(cursor.name("a sort or a token")?),
        _ if cursor.eat("(") => {
            let group = elements(cursor)?;
            cursor.expect(")")?;
            Atom::Group(group)
        }
        _ if cursor.at("|") => return Err(messages::alternative(cursor.peek(0).place)),
        _ => return Err(cursor.unexpected("a sort, a token, a literal or a group")),
    };
    let repeat = repeat(cursor)?;
    Ok(Element { name, atom, repeat, place: first.to(cursor.previous()) })
}

fn repeat(cursor: &mut Cursor<'_>) -> Parsed<Repeat> {
    let operator = cursor.peek(0).text;
    if !matches!(operator, "?" | "*" | "+" | "**" | "++") {
        return Ok(Repeat::Once);
    }
    cursor.skip();
    if operator == "?" {
        return Ok(Repeat::Optional);
    }
    let separator = (operator.len() == 2).then(|| cursor.text("a separator")).transpose()?;
    let trailing = separator.is_some() && cursor.eat_keyword("trailing");
    Ok(Repeat::List { at_least_one: operator.starts_with('+'), separator, trailing })
}
