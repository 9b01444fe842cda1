//! The declarations of tokens and layout, after their keywords.

use super::ast::{Keywords, Layout, Noun, Offside, Part, Term, Text, Token};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::messages;

const PATTERN: &str = "a regular expression in a string";

pub fn token(cursor: &mut Cursor<'_>) -> Parsed<Token> {
    let name = cursor.name("the token's name")?;
    let ty = cursor.eat(":").then(|| cursor.ty()).transpose()?;
    cursor.expect("=")?;
    let (pattern, until) = (cursor.text(PATTERN)?, until(cursor)?);
    let convert = cursor.eat("=>").then(|| cursor.rust("a closure", &[])).transpose()?;
    Ok(Token { name, ty, pattern, until, convert })
}

fn until(cursor: &mut Cursor<'_>) -> Parsed<Option<Text>> {
    cursor.eat("until").then(|| cursor.text("the closing text in a string")).transpose()
}

pub fn part(cursor: &mut Cursor<'_>) -> Parsed<Part> {
    let name = cursor.name("the part's name")?;
    cursor.expect("=")?;
    Ok(Part { name, pattern: cursor.text(PATTERN)? })
}

pub fn skip(cursor: &mut Cursor<'_>) -> Parsed<Layout> {
    cursor.text(PATTERN).map(Layout::Skip)
}

pub fn comment(cursor: &mut Cursor<'_>) -> Parsed<Layout> {
    let open = cursor.text("a regular expression, or two delimiters")?;
    if cursor.eat("first_line") {
        return Ok(Layout::FirstLine(open));
    }
    if cursor.peek(0).kind != Kind::String {
        return Ok(Layout::Comment { pattern: open, until: until(cursor)? });
    }
    let close = cursor.text("a delimiter")?;
    Ok(Layout::BlockComment { open, close, nested: cursor.eat_keyword("nested") })
}

/// Fails at a word that belongs to another kind of declaration than the one which ends here.
pub fn refuse_modifier(cursor: &Cursor<'_>) -> Parsed<()> {
    let (word, next) = (cursor.peek(0), cursor.peek(1));
    match word.text {
        "until" if next.kind == Kind::String => Err(messages::misplaced_until(word.place)),
        _ if next.text != ";" => Ok(()),
        "nested" => Err(messages::misplaced_nested(word.place)),
        "first_line" => Err(messages::misplaced_first_line(word.place)),
        "contextual" => Err(messages::misplaced_contextual(word.place)),
        _ => Ok(()),
    }
}

pub fn keywords(cursor: &mut Cursor<'_>) -> Parsed<Keywords> {
    if cursor.eat("ignore_case") {
        return Ok(Keywords::IgnoreCase);
    }
    let is_reserved = cursor.eat("reserved");
    if !is_reserved && cursor.peek(0).kind != Kind::String {
        return Err(cursor.unexpected("`ignore_case`, `reserved` or a literal"));
    }
    let literals = cursor.commas(|cursor| cursor.text("a literal"))?;
    if is_reserved {
        return Ok(Keywords::Reserved(literals));
    }
    cursor.expect("as")?;
    Ok(Keywords::AsClass { literals, class: cursor.name("a token")? })
}

pub fn offside(cursor: &mut Cursor<'_>) -> Parsed<Offside> {
    let first = cursor.peek(0).place;
    let names = cursor.names("the name of a token")?.try_into();
    let names = names.map_err(|_| messages::offside_names(first.to(cursor.previous())))?;
    let pair = |cursor: &mut Cursor<'_>| {
        Ok([cursor.text("an opening bracket")?, cursor.text("its closing bracket")?])
    };
    let brackets = if cursor.eat("except") { cursor.commas(pair)? } else { Vec::new() };
    Ok(Offside { names, brackets })
}

pub fn term(cursor: &mut Cursor<'_>) -> Parsed<Term> {
    const WHAT: &str = "a name or a literal";
    match cursor.peek(0).kind {
        Kind::String => cursor.text(WHAT).map(Term::Literal),
        _ => cursor.name(WHAT).map(Term::Name),
    }
}

pub fn noun(cursor: &mut Cursor<'_>) -> Parsed<Noun> {
    let of = term(cursor)?;
    cursor.expect("=")?;
    Ok(Noun { of, text: cursor.text("what messages call it, in a string")? })
}
