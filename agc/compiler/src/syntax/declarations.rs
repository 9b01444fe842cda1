//! The top level of a file.

use super::ast::{
    Associativity, Bracket, Declarations, Head, Keywords, Layout, Level, Part, Precedence,
    Production, Text, Token,
};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::productions::{self, head};
use super::{attributes, blocks, messages, printers};
use crate::mistake::Mistakes;
use crate::source::Place;

/// Reads declarations into `all` up to the next import, and returns that import's path.
pub fn until_import(
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Option<Text> {
    while !cursor.at_end() {
        let start = cursor.position;
        match declaration(cursor, all, mistakes) {
            Ok(None) => {}
            Ok(import) => return import,
            Err(mistake) => {
                mistakes.push(mistake);
                cursor.recover(start, |token| matches!(token.text, ";" | "{"));
            }
        }
    }
    None
}

fn declaration(
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Parsed<Option<Text>> {
    let first = cursor.peek(0);
    let docs: Vec<_> = first.docs.iter().map(|&line| line.to_owned()).collect();
    if cursor.eat(";") {
        return Ok(None);
    }
    if at_use(cursor) {
        cursor.rust("a path", &[])?;
        cursor.expect(";")?;
        all.rust.push(first.place.to(cursor.previous()));
        return Ok(None);
    }
    let is_keyword = cursor.at_keyword(first.text)
        && !matches!(cursor.peek(1).text, "=" | "|")
        && (cursor.peek(1).text == "{") == (first.text == "rust");
    match if is_keyword { first.text } else { "" } {
        "pub" | "lazy" | "memo" | "syn" | "inh" | "chain" | "collect" => {
            all.attributes.push(attributes::attribute(cursor, docs)?);
        }
        "rules" | "rewrite" => all.rewrites.push(super::rewrites::rewrite(cursor, docs, mistakes)?),
        "printer" | "override" if at_printer(cursor) => {
            let is_override = cursor.eat("override");
            cursor.skip();
            all.printers.push(printers::printer(cursor, docs, is_override, mistakes)?);
        }
        keyword @ ("start" | "sort" | "import" | "token" | "regex" | "skip" | "comment"
        | "bracket" | "precedence" | "keywords" | "indent" | "rust" | "abstract"
        | "override") => {
            cursor.skip();
            match keyword {
                "import" => return import(cursor).map(Some),
                "start" => all.starts.push(cursor.name("a sort")?),
                "sort" => all.sorts.extend(cursor.names("a sort")?),
                "token" => all.tokens.push(token(cursor)?),
                "regex" => all.parts.push(part(cursor)?),
                "skip" => all.layout.push(Layout::Skip(cursor.text(PATTERN)?)),
                "comment" => all.layout.push(comment(cursor)?),
                "keywords" => all.keywords.push(keywords(cursor)?),
                "indent" => all.indents.push(productions::indent(cursor)?),
                "bracket" => all.brackets.push(bracket(cursor, first.place)?),
                "precedence" => all.precedences.push(precedence(cursor)?),
                "rust" => all.rust.push(rust_block(cursor)),
                "abstract" => production(head(cursor)?, docs, true, cursor, all, mistakes)?,
                _ => block(head(cursor)?, true, cursor, all, mistakes)?,
            }
            if !matches!(keyword, "precedence" | "rust" | "abstract" | "override") {
                cursor.expect(";")?;
            }
        }
        _ if first.kind != Kind::Word => return Err(cursor.unexpected("a declaration")),
        _ if matches!(cursor.peek(1).kind, Kind::Word | Kind::String) => {
            return Err(messages::unknown_declaration(first));
        }
        _ => match head(cursor)? {
            head if cursor.at("=") => production(head, docs, false, cursor, all, mistakes)?,
            head if cursor.at("{") || cursor.at("|") => block(head, false, cursor, all, mistakes)?,
            _ => return Err(cursor.unexpected("`=` or `{`")),
        },
    }
    Ok(None)
}

const PATTERN: &str = "a regular expression in a string";

/// `use ::std` is a `use` declaration, but `use::Name` is a production.
fn at_use(cursor: &Cursor<'_>) -> bool {
    let skip = usize::from(cursor.at("pub"));
    let (word, next) = (cursor.peek(skip), cursor.peek(skip + 1));
    word.text == "use"
        && (next.kind == Kind::Word || (next.text == "::" && next.place.start > word.place.end))
}

/// `override printer { … }` holds equations for a sort of that name.
fn at_printer(cursor: &Cursor<'_>) -> bool {
    cursor.at("printer") || cursor.peek(1).text == "printer" && cursor.peek(2).kind == Kind::Word
}

fn import(cursor: &mut Cursor<'_>) -> Parsed<Text> {
    let path = cursor.text("a path in a string")?;
    cursor.expect(";")?;
    Ok(path)
}

fn token(cursor: &mut Cursor<'_>) -> Parsed<Token> {
    let name = cursor.name("the token's name")?;
    let ty = cursor.eat(":").then(|| cursor.ty()).transpose()?;
    cursor.expect("=")?;
    let pattern = cursor.text(PATTERN)?;
    let convert = cursor.eat("=>").then(|| cursor.rust("a closure", &[])).transpose()?;
    Ok(Token { name, ty, pattern, convert })
}

fn part(cursor: &mut Cursor<'_>) -> Parsed<Part> {
    let name = cursor.name("the part's name")?;
    cursor.expect("=")?;
    Ok(Part { name, pattern: cursor.text(PATTERN)? })
}

fn comment(cursor: &mut Cursor<'_>) -> Parsed<Layout> {
    let open = cursor.text("a regular expression, or two delimiters")?;
    if cursor.peek(0).kind != Kind::String {
        return Ok(Layout::Comment(open));
    }
    let close = cursor.text("a delimiter")?;
    Ok(Layout::BlockComment { open, close, nested: cursor.eat_keyword("nested") })
}

fn keywords(cursor: &mut Cursor<'_>) -> Parsed<Keywords> {
    if cursor.eat("ignore_case") {
        return Ok(Keywords::IgnoreCase);
    }
    let is_reserved = cursor.eat("reserved");
    let first = if is_reserved { "a literal" } else { "`ignore_case`, `reserved` or a literal" };
    let mut literals = vec![cursor.text(first)?];
    while cursor.eat(",") {
        literals.push(cursor.text("a literal")?);
    }
    if is_reserved {
        return Ok(Keywords::Reserved(literals));
    }
    cursor.expect("as")?;
    Ok(Keywords::AsClass { literals, class: cursor.name("a token")? })
}

fn bracket(cursor: &mut Cursor<'_>, keyword: Place) -> Parsed<Bracket> {
    let sort = cursor.name("a sort")?;
    cursor.expect("=")?;
    let elements = productions::elements(cursor)?;
    Ok(Bracket { sort, elements, place: keyword.to(cursor.previous()) })
}

fn precedence(cursor: &mut Cursor<'_>) -> Parsed<Precedence> {
    let sort = cursor.name("a sort")?;
    cursor.expect("{")?;
    let mut levels = Vec::new();
    while !cursor.eat("}") {
        let associativity = match cursor.peek(0).text {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "none" => Associativity::None,
            _ => return Err(cursor.unexpected("`left`, `right` or `none`")),
        };
        cursor.skip();
        levels.push(Level { associativity, productions: cursor.names("a production")? });
        if !cursor.at("}") {
            cursor.expect(";")?;
        }
    }
    Ok(Precedence { sort, levels })
}

fn rust_block(cursor: &mut Cursor<'_>) -> Place {
    let open = cursor.peek(0).place;
    cursor.skip();
    open.after().to(cursor.previous().before())
}

fn production(
    head: Head,
    docs: Vec<String>,
    is_abstract: bool,
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Parsed<()> {
    cursor.expect("=")?;
    let elements = productions::elements(cursor)?;
    if cursor.at("{") {
        let mut block = blocks::block(vec![head.clone()], cursor, mistakes)?;
        block.is_attached = true;
        all.blocks.push(block);
    } else {
        cursor.expect(";")?;
    }
    all.productions.push(Production { head, docs, is_abstract, elements });
    Ok(())
}

fn block(
    first: Head,
    is_override: bool,
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Parsed<()> {
    let mut heads = vec![first];
    while cursor.eat("|") {
        heads.push(head(cursor)?);
    }
    let mut block = blocks::block(heads, cursor, mistakes)?;
    block.is_override = is_override;
    all.blocks.push(block);
    Ok(())
}
