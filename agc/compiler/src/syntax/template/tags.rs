//! The tags of a template, and how its blocks nest.

use super::ast::{Assigned, Call, MAX_BLOCKS, Tag, TagKind};
use super::expressions::Parser;
use super::lexer::{Kind, Parsed, Tokens};
use super::messages;
use super::text::{Range, TemplateText};

/// A block that is not closed yet.
struct Open<'a> {
    /// `if`, `for`, `filter` or `set`.
    word: &'a str,
    range: Range,
    has_else: bool,
    target: Option<Assigned>,
}

pub fn parse(text: &TemplateText) -> Parsed<Vec<Tag>> {
    let (mut tags, mut open, mut offset) = (Vec::new(), Vec::new(), 0);
    while let Some(start) = text.value[offset..].find('{').map(|found| offset + found) {
        let (kind, end) = match text.value.as_bytes().get(start + 1) {
            Some(b'#') => match text.value[start + 2..].find("#}") {
                Some(length) => (TagKind::Other, start + length + 4),
                None => return Err(messages::unclosed_tag(text, start, "#}")),
            },
            Some(b'%') if bare_tag(&text.value[start..], "raw").is_some() => {
                offset = after_raw(text, start)?;
                continue;
            }
            Some(&second @ (b'{' | b'%')) => {
                let close = if second == b'{' { "}}" } else { "%}" };
                let mut parser = Parser::new(Tokens::scan(text, start, close)?);
                let kind = match second {
                    b'{' => TagKind::Output(parser.expression()?),
                    _ => statement(&mut parser, &mut open)?,
                };
                if parser.tokens.kind() != Kind::End {
                    return Err(parser.tokens.unexpected(&format!("`{close}`")));
                }
                (kind, parser.tokens.end())
            }
            _ => {
                offset = start + 1;
                continue;
            }
        };
        tags.push(Tag { range: start..end, kind });
        offset = end;
    }
    match open.pop() {
        Some(block) => Err(messages::unclosed_block(text.place(&block.range), block.word)),
        None => Ok(tags),
    }
}

/// What follows `{% word %}`, if `text` starts with that.
fn bare_tag<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let undashed = |text: &'a str| text.strip_prefix('-').unwrap_or(text);
    let rest = undashed(text.strip_prefix("{%")?).trim_ascii_start().strip_prefix(word)?;
    undashed(rest.trim_ascii_start()).strip_prefix("%}")
}

fn after_raw(text: &TemplateText, start: usize) -> Parsed<usize> {
    let rest = &text.value[start..];
    let after = rest.match_indices("{%").find_map(|(at, _)| bare_tag(&rest[at..], "endraw"));
    let unclosed = || messages::unclosed_block(text.place(&(start..start + 2)), "raw");
    after.map(|after| text.value.len() - after.len()).ok_or_else(unclosed)
}

fn statement<'a>(parser: &mut Parser<'a>, open: &mut Vec<Open<'a>>) -> Parsed<TagKind> {
    let (text, word) = (parser.tokens.text, parser.tokens.peek());
    let range = parser.tokens.word("a tag such as `if` or `for`")?;
    let place = text.place(&range);
    let misplaced = |last: Option<&Open<'_>>| {
        messages::misplaced_tag(place, word, last.map(|it| (it.word, text.place(&it.range))))
    };
    let mut block = Open { word, range, has_else: false, target: None };
    let kind = match word {
        "if" => TagKind::Condition(parser.expression()?),
        "for" => TagKind::For(parser.binder(0)?),
        "filter" => TagKind::Capture(filters(parser)?),
        "set" | "set_global" => {
            let target = Assigned { name: parser.variable()?, is_global: word == "set_global" };
            if parser.tokens.eat("=") {
                return Ok(TagKind::Set { target, value: parser.expression()? });
            }
            (block.word, block.target) = ("set", Some(target));
            TagKind::Capture(if parser.tokens.eat("|") { filters(parser)? } else { Vec::new() })
        }
        "elif" | "else" => {
            let fits = |it: &Open<'_>| it.word == "if" || (it.word, word) == ("for", "else");
            let Some(last) = open.last_mut().filter(|it| fits(it) && !it.has_else) else {
                return Err(misplaced(open.last()));
            };
            last.has_else = word == "else";
            return Ok(match (last.word, word) {
                (_, "elif") => TagKind::Condition(parser.expression()?),
                ("for", _) => TagKind::EndOfLoop,
                _ => TagKind::Other,
            });
        }
        "endif" | "endfor" | "endfilter" | "endset" => {
            let last = open.pop_if(|it| it.word == &word["end".len()..]);
            return Ok(match last.ok_or_else(|| misplaced(open.last()))? {
                Open { word: "for", has_else: false, .. } => TagKind::EndOfLoop,
                Open { word: "filter" | "set", target, .. } => TagKind::EndOfCapture(target),
                _ => TagKind::Other,
            });
        }
        "break" | "continue" => {
            let around = open.iter().rfind(|it| it.word != "if" && !it.has_else);
            let is_in_loop = around.is_some_and(|it| it.word == "for");
            return if is_in_loop { Ok(TagKind::Other) } else { Err(misplaced(around)) };
        }
        _ => return Err(messages::unknown_tag(place, word)),
    };
    open.push(block);
    if open.len() > MAX_BLOCKS { Err(messages::blocks_too_deep(place)) } else { Ok(kind) }
}

fn filters(parser: &mut Parser<'_>) -> Parsed<Vec<Call>> {
    let mut filters = vec![parser.call("a filter")?];
    while parser.tokens.eat("|") {
        filters.push(parser.call("a filter")?);
    }
    Ok(filters)
}
