//! The right side of a production.

use super::ast::{Atom, Element, Head, Hint, Repeat, Separator, Term, Trailing};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::{messages, tokens};

/// The elements up to a `;`, a `{` or the end of a group.
pub fn elements(cursor: &mut Cursor<'_>) -> Parsed<Vec<Element>> {
    let (mut found, mut groups) = (Vec::new(), Vec::new());
    // A name before `=` or `::` starts the next production, so a `;` is missing.
    while !(cursor.at_end()
        || matches!(cursor.peek(0).text, ";" | "{")
        || (cursor.peek(0).kind == Kind::Word && matches!(cursor.peek(1).text, "=" | "::")))
    {
        let place = cursor.peek(0).place;
        let marked = |hint, place| Element {
            name: None,
            atom: Atom::Hint(hint),
            repeat: Repeat::Once,
            place,
        };
        if let Some(hint) = gap(cursor) {
            found.push(marked(hint, place));
        } else if cursor.eat("<") {
            groups.push(place);
            found.push(marked(Hint::Group, place));
        } else if cursor.eat(">") {
            groups.pop().ok_or_else(|| messages::unopened_group(place))?;
            found.push(marked(Hint::EndGroup, place));
        } else if cursor.eat("[") {
            found.push(marked(Hint::Block, place));
            found.extend(elements(cursor)?);
            cursor.expect("]")?;
            found.push(marked(Hint::EndBlock, cursor.previous()));
        } else {
            found.push(element(cursor)?);
            continue;
        }
        if matches!(cursor.peek(0).text, "?" | "*" | "+" | "**" | "++") {
            return Err(messages::repeated_hint(cursor.peek(0)));
        }
    }
    groups.pop().map_or(Ok(found), |place| Err(messages::unclosed_group(place)))
}

/// A hint that stands between two neighbours.
fn gap(cursor: &mut Cursor<'_>) -> Option<Hint> {
    let hint = match cursor.peek(0).text {
        "~" => Hint::Glue,
        "_" if cursor.peek(1).text != ":" => Hint::Space,
        "%" => Hint::Soft,
        "/" => Hint::Line,
        _ => return None,
    };
    cursor.skip();
    let variants: &[_] = match hint {
        Hint::Glue => &[("!", Hint::Tight)],
        Hint::Soft => &[("?", Hint::Fill), ("=", Hint::Kept)],
        Hint::Line => &[("/", Hint::Blank)],
        _ => &[],
    };
    Some(variants.iter().find(|it| cursor.eat(it.0)).map_or(hint, |it| it.1))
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
        _ if at_choice(cursor) => {
            let literal = |term| match term {
                Term::Literal(text) => Ok(text),
                Term::Name(name) => Err(messages::bad_choice(name.place)),
            };
            Atom::Choice(choice(cursor)?.into_iter().map(literal).collect::<Parsed<_>>()?)
        }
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
    let separator = if operator.len() == 2 { separator(cursor)? } else { Separator::default() };
    let trailing = if separator.tokens.is_empty() || !cursor.eat_keyword("trailing") {
        Trailing::Refused
    } else if (cursor.peek(0).text, cursor.peek(1).text) == ("if", "broken") {
        (0..2).for_each(|_| cursor.skip());
        Trailing::IfBroken
    } else {
        Trailing::Allowed
    };
    Ok(Repeat::List { at_least_one: operator.starts_with('+'), separator, trailing })
}

/// Whether brackets start here that hold a literal and then a `|`.
fn at_choice(cursor: &Cursor<'_>) -> bool {
    cursor.at("(") && cursor.peek(1).kind == Kind::String && cursor.peek(2).text == "|"
}

fn choice(cursor: &mut Cursor<'_>) -> Parsed<Vec<Term>> {
    cursor.expect("(")?;
    let all = alternatives(cursor)?;
    if cursor.eat(")") { Ok(all) } else { Err(messages::bad_choice(cursor.peek(0).place)) }
}

fn alternatives(cursor: &mut Cursor<'_>) -> Parsed<Vec<Term>> {
    let mut all = Vec::new();
    while all.is_empty() || cursor.eat("|") {
        let place = cursor.peek(0).place;
        if !matches!(cursor.peek(0).kind, Kind::String | Kind::Word) {
            return Err(messages::bad_choice(place));
        }
        all.push(tokens::term(cursor)?);
    }
    Ok(all)
}

/// A token, or brackets with hints around at most one token or choice.
fn separator(cursor: &mut Cursor<'_>) -> Parsed<Separator> {
    if !cursor.at("(") || cursor.peek(1).text == ")" {
        let token = match cursor.peek(0).kind {
            Kind::Word => tokens::term(cursor)?,
            _ => Term::Literal(cursor.text("a separator")?),
        };
        return Ok(Separator { tokens: vec![token], ..Separator::default() });
    }
    cursor.expect("(")?;
    let before = std::iter::from_fn(|| gap(cursor)).collect();
    let tokens = match cursor.peek(0).kind {
        Kind::String | Kind::Word => alternatives(cursor)?,
        _ if cursor.at("(") && cursor.peek(2).text == "|" => choice(cursor)?,
        _ => Vec::new(),
    };
    let after = std::iter::from_fn(|| gap(cursor)).collect();
    if !cursor.eat(")") {
        return Err(messages::bad_separator(cursor.peek(0).place));
    }
    Ok(Separator { before, tokens, after })
}

pub fn head(cursor: &mut Cursor<'_>) -> Parsed<Head> {
    let sort = cursor.name("a sort")?;
    let name = cursor.eat("::").then(|| cursor.name("a production's name")).transpose()?;
    Ok(Head { place: sort.place.to(cursor.previous()), sort, name })
}
