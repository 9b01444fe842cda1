//! The top level of a file.

use super::ast::{
    Associativity, Bracket, Declarations, Expectation, Extent, Head, Import, Level, Never,
    Precedence, Production, Renamed,
};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
use super::productions::{self, head};
use super::{attributes, blocks, formatting, functions, messages, printers, tokens};
use crate::mistake::Mistakes;
use crate::source::Place;

/// Reads declarations into `all` up to the next import, and returns that.
pub fn until_import(
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Option<Import> {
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

/// Reads one declaration into `all`, or returns it if it is an import.
pub fn declaration(
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Parsed<Option<Import>> {
    let first = cursor.peek(0);
    let docs: Vec<_> = first.docs.iter().map(|&line| line.to_owned()).collect();
    let is_private = private(cursor)?;
    let import = after_privacy(docs, cursor, all, mistakes)?;
    all.extents.push(Extent { place: first.place.to(cursor.previous()), is_private });
    Ok(import)
}

/// Passes the word `private`, if it stands here and names no sort.
fn private(cursor: &mut Cursor<'_>) -> Parsed<bool> {
    if !cursor.at("private") || cursor.peek(1).kind != Kind::Word && cursor.peek(1).text != "#" {
        return Ok(false);
    }
    cursor.skip();
    let is_modifier =
        |ahead: &usize| matches!(cursor.peek(*ahead).text, "lazy" | "early" | "memo" | "abstract");
    let ahead = (0..).take_while(is_modifier).count();
    let (word, next) = (cursor.peek(ahead), cursor.peek(ahead + 1));
    match (word.text, next.text) {
        (_, "::") => Err(messages::private_production(cursor.previous(), word)),
        ("=" | "#", _) | (_, "=") => Ok(true),
        ("pub", _) => Err(messages::private_and_public(word.place)),
        (
            "sort" | "token" | "regex" | "syn" | "inh" | "chain" | "collect" | "rules" | "rewrite"
            | "fn",
            _,
        ) if next.kind == Kind::Word => Ok(true),
        _ => Err(messages::misplaced_private(cursor.previous())),
    }
}

fn after_privacy(
    docs: Vec<String>,
    cursor: &mut Cursor<'_>,
    all: &mut Declarations,
    mistakes: &mut Mistakes,
) -> Parsed<Option<Import>> {
    let first = cursor.peek(0);
    if cursor.eat(";") {
        return Ok(None);
    }
    if at_use(cursor) {
        cursor.rust("a path", &[])?;
        cursor.expect(";")?;
        all.rust.push(first.place.to(cursor.previous()));
        return Ok(None);
    }
    if functions::at_function(cursor) {
        all.functions.push(functions::function(cursor, docs)?);
        return Ok(None);
    }
    let is_keyword = cursor.at_keyword(first.text)
        && !matches!(cursor.peek(1).text, "=" | "|")
        && (cursor.peek(1).text == "{") == (first.text == "rust");
    match if is_keyword { first.text } else { "" } {
        "pub" | "lazy" | "early" | "memo" | "syn" | "inh" | "chain" | "collect" => {
            all.attributes.push(attributes::attribute(cursor, docs)?);
        }
        "rules" | "rewrite" => all.rewrites.push(super::rewrites::rewrite(cursor, docs, mistakes)?),
        "printer" | "override" if at_printer(cursor) => {
            let is_override = cursor.eat("override");
            cursor.skip();
            all.printers.push(printers::printer(cursor, docs, is_override, mistakes)?);
        }
        keyword @ ("offside" | "contextual" | "name" | "expect" | "never") => {
            cursor.skip();
            annotation(keyword, cursor, all).map_err(|it| messages::with_example(it, keyword))?;
        }
        keyword @ ("indent" | "width" | "keep" | "hug" | "join") => {
            cursor.skip();
            formatting::declaration(keyword, cursor, all)?;
        }
        keyword @ ("start" | "sort" | "import" | "token" | "regex" | "skip" | "comment"
        | "bracket" | "precedence" | "keywords" | "rust" | "abstract" | "override"
        | "file" | "extension" | "accept") => {
            cursor.skip();
            match keyword {
                "import" => return import(cursor).map(Some),
                "start" => {
                    let mut sorts = cursor.names("a sort")?.into_iter();
                    all.starts.extend(sorts.next());
                    all.entries.extend(sorts);
                }
                "file" => all.files.push(cursor.name("a sort")?),
                "extension" => {
                    all.extensions.push(cursor.commas(|it| it.text("an extension in a string"))?);
                }
                "accept" => {
                    cursor.expect("latin1")?;
                    all.accepts_latin1 = true;
                }
                "sort" => all.sorts.extend(cursor.names("a sort")?),
                "token" => all.tokens.push(tokens::token(cursor)?),
                "regex" => all.parts.push(tokens::part(cursor)?),
                "skip" => all.layout.push(tokens::skip(cursor)?),
                "comment" => all.layout.push(tokens::comment(cursor)?),
                "keywords" => all.keywords.push(tokens::keywords(cursor)?),
                "bracket" => all.brackets.push(bracket(cursor, first.place)?),
                "precedence" => all.precedences.push(precedence(cursor)?),
                "rust" => all.rust.push(rust_block(cursor)),
                "abstract" => production(head(cursor)?, docs, true, cursor, all, mistakes)?,
                _ => block(head(cursor)?, true, cursor, all, mistakes)?,
            }
            if matches!(keyword, "token" | "regex" | "skip" | "comment") {
                tokens::refuse_modifier(cursor)?;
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

/// The rest of a declaration that says more about tokens, sorts or productions.
fn annotation(keyword: &str, cursor: &mut Cursor<'_>, all: &mut Declarations) -> Parsed<()> {
    match keyword {
        "offside" => all.offsides.push(tokens::offside(cursor)?),
        "contextual" => all.contextual.extend(cursor.commas(tokens::term)?),
        "name" => all.nouns.extend(cursor.commas(tokens::noun)?),
        "expect" => all.expectations.push(expectation(cursor)?),
        _ => all.nevers.push(never(cursor)?),
    }
    if cursor.peek(0).kind == Kind::String || cursor.peek(1).text == ";" && !cursor.at(";") {
        return Err(cursor.unexpected("`,` or `;`"));
    }
    cursor.expect(";")
}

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

fn import(cursor: &mut Cursor<'_>) -> Parsed<Import> {
    let first = cursor.previous();
    let path = cursor.text("a path in a string")?;
    // A production of a sort `with` may follow a missing `;`.
    let has_with = cursor.at_keyword("with") && cursor.peek(1).text != "=" && cursor.eat("with");
    let renamed =
        if has_with { cursor.commas(renamed).map_err(messages::in_renaming)? } else { Vec::new() };
    let place = first.to(cursor.previous());
    if has_with && !cursor.at(";") {
        return Err(messages::in_renaming(cursor.unexpected("`,` or `;`")));
    }
    cursor.expect(";")?;
    Ok(Import { path, renamed, place })
}

fn renamed(cursor: &mut Cursor<'_>) -> Parsed<Renamed> {
    let old = cursor.name("a name of the imported file")?;
    cursor.expect("=")?;
    Ok(Renamed { old, new: cursor.name("the new name")? })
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

fn expectation(cursor: &mut Cursor<'_>) -> Parsed<Expectation> {
    let symbol = tokens::term(cursor)?;
    let within = if cursor.eat("in") { cursor.commas(head)? } else { Vec::new() };
    cursor.expect("else")?;
    Ok(Expectation { symbol, within, message: cursor.text("the message, in a string")? })
}

fn never(cursor: &mut Cursor<'_>) -> Parsed<Never> {
    let productions = cursor.commas(head)?;
    cursor.expect("before")?;
    Ok(Never { productions, tokens: cursor.commas(tokens::term)? })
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
