//! The tags of a template, and how its blocks nest.

use super::ast::{
    Assigned, Call, Link, MAX_BLOCKS, Section, SectionKind, Shape, Step, Tag, TagKind,
};
use super::expressions::Parser;
use super::lexer::{Kind, Parsed, Tokens};
use super::messages;
use super::text::{Range, TemplateText};
use crate::mistake::Mistake;
use rustc_hash::FxHashMap;

/// A block that is not closed yet.
struct Open {
    /// `if`, `for`, `filter`, `set`, `block`, `component`, or `<name>` for a call.
    word: String,
    range: Range,
    /// The index of its tag.
    tag: usize,
    has_else: bool,
    target: Option<Assigned>,
}

struct Reader<'a> {
    text: &'a TemplateText,
    tags: Vec<Tag>,
    open: Vec<Open>,
    /// The blocks and the components so far, by that word and their names.
    defined: FxHashMap<(&'a str, String), Range>,
}

pub fn parse(text: &TemplateText) -> Parsed<Vec<Tag>> {
    let (tags, open, defined) = Default::default();
    let (mut reader, mut offset) = (Reader { text, tags, open, defined }, 0);
    while let Some(start) = text.value[offset..].find('{').map(|found| offset + found) {
        let depth = reader.open.len();
        let (kind, end) = match text.value.as_bytes().get(start + 1) {
            Some(b'#') => match text.value[start + 2..].find("#}") {
                Some(length) => (TagKind::Comment, start + length + 4),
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
                    _ => reader.statement(&mut parser)?,
                };
                if parser.tokens.kind() != Kind::End {
                    return Err(parser.tokens.unexpected(&format!("`{close}`")));
                }
                if let Some(range) = &parser.calls_super {
                    reader.note_super(range)?;
                }
                (kind, parser.tokens.end())
            }
            _ => {
                offset = start + 1;
                continue;
            }
        };
        reader.tags.push(Tag {
            range: start..end,
            kind,
            depth,
            is_alone: false,
            follows_text: false,
        });
        offset = end;
    }
    match reader.open.pop() {
        Some(block) => Err(messages::unclosed_block(text.place(&block.range), &block.word)),
        None => check_extends(text, &reader.tags).map(|()| reader.tags),
    }
}

/// A template that extends another says so first, and then has nothing but definitions.
fn check_extends(text: &TemplateText, tags: &[Tag]) -> Parsed<()> {
    let (mut extends, mut is_first, mut offset) = (None, true, 0);
    let stray = |range: Range| {
        let between = text.get(&range);
        let start = range.end - between.trim_start().len();
        between.trim().lines().next().map(|line| start..start + line.len())
    };
    for tag in tags {
        let before = stray(offset..tag.range.start).filter(|_| tag.depth == 0);
        let is_definition = match &tag.kind {
            TagKind::Link(link) if link.step == Step::Extend => {
                if !is_first || before.is_some() {
                    return Err(messages::late_extends(link.place));
                }
                extends = Some(link.place);
                true
            }
            _ if tag.depth > 0 => true,
            TagKind::Section(section) => !matches!(section.kind, SectionKind::Call(_)),
            kind => matches!(kind, TagKind::Comment),
        };
        is_first &= before.is_none() && matches!(tag.kind, TagKind::Comment);
        if let Some((range, extends)) =
            before.or((!is_definition).then(|| tag.range.clone())).zip(extends)
        {
            return Err(messages::outside_blocks(text.place(&range), extends));
        }
        offset = tag.range.end;
    }
    match stray(offset..text.value.len()).zip(extends) {
        Some((range, extends)) => Err(messages::outside_blocks(text.place(&range), extends)),
        None => Ok(()),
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

impl<'a> Reader<'a> {
    fn statement(&mut self, parser: &mut Parser<'a>) -> Parsed<TagKind> {
        let (text, word, range) = (self.text, parser.tokens.peek(), parser.tokens.range());
        if !parser.tokens.eat("<") && !parser.tokens.eat("</") {
            parser.tokens.word("a tag such as `if` or `for`")?;
        }
        let (place, tag) = (text.place(&range), self.tags.len());
        let misplaced = |last: Option<&Open>| self.misplaced(word, &range, last);
        let section = |kind| {
            TagKind::Section(Box::new(Section {
                kind,
                open: tag,
                close: tag,
                shape: Shape::default(),
            }))
        };
        let mut block = Open {
            word: word.to_owned(),
            range: range.clone(),
            tag,
            has_else: false,
            target: None,
        };
        let kind = match word {
            "if" => TagKind::Condition { value: parser.expression()?, first: tag },
            "for" => TagKind::For(parser.binder(0)?),
            "filter" => TagKind::Capture(filters(parser)?),
            "set" | "set_global" => {
                let target = Assigned { name: parser.variable()?, is_global: word == "set_global" };
                if parser.tokens.eat("=") {
                    return Ok(TagKind::Set { target, value: parser.expression()? });
                }
                (block.word, block.target) = ("set".to_owned(), Some(target));
                TagKind::Capture(if parser.tokens.eat("|") { filters(parser)? } else { Vec::new() })
            }
            "include" => return link(parser, Step::Include),
            "extends" => return link(parser, Step::Extend),
            "block" => {
                let repeats =
                    |it: &&Open| it.word == "component" || it.word == "for" && !it.has_else;
                if let Some(around) = self.open.iter().rfind(repeats) {
                    return Err(misplaced(Some(around)));
                }
                let name = parser.tokens.name("the name of the block")?;
                self.define(word, text.name(&name), &name)?;
                section(SectionKind::Block { name, calls_super: false })
            }
            "component" => {
                if let Some(around) = self.open.iter().rfind(|it| it.word != "for" || !it.has_else)
                {
                    return Err(misplaced(Some(around)));
                }
                let component = parser.component()?;
                self.define(word, &component.name.text, &component.name.range)?;
                section(SectionKind::Component(component))
            }
            "<" => {
                let call = parser.component_call()?;
                parser.tokens.expect(">")?;
                (block.word, block.range) =
                    (format!("<{}>", call.name.text), call.name.range.clone());
                section(SectionKind::Call(call))
            }
            "</" => {
                let name = parser.component_name()?;
                parser.tokens.expect(">")?;
                return self.close(parser, &format!("</{}>", name.text), &name.range);
            }
            "elif" | "else" => {
                let fits = |it: &Open| it.word == "if" || (&*it.word, word) == ("for", "else");
                let Some(last) = self.open.last_mut().filter(|it| fits(it) && !it.has_else) else {
                    return Err(self.misplaced(word, &range, self.open.last()));
                };
                last.has_else = word == "else";
                return Ok(match (&*last.word, word) {
                    (_, "elif") => {
                        TagKind::Condition { value: parser.expression()?, first: last.tag }
                    }
                    ("for", _) => TagKind::EndOfLoop,
                    _ => TagKind::Other,
                });
            }
            "endif" | "endfor" | "endfilter" | "endset" | "endblock" | "endcomponent" => {
                return self.close(parser, word, &range);
            }
            "break" | "continue" => {
                let around = self.open.iter().rfind(|it| it.word != "if" && !it.has_else);
                let is_in_loop = around.is_some_and(|it| it.word == "for");
                return if is_in_loop { Ok(TagKind::Other) } else { Err(misplaced(around)) };
            }
            _ => return Err(messages::unknown_tag(place, word)),
        };
        self.open.push(block);
        if self.open.len() > MAX_BLOCKS { Err(messages::blocks_too_deep(place)) } else { Ok(kind) }
    }

    fn misplaced(&self, word: &str, range: &Range, last: Option<&Open>) -> Mistake {
        let block = last.map(|it| (&*it.word, self.text.place(&it.range)));
        messages::misplaced_tag(self.text.place(range), word, block)
    }

    fn define(&mut self, what: &'a str, name: &str, range: &Range) -> Parsed<()> {
        let Some(first) = self.defined.insert((what, name.to_owned()), range.clone()) else {
            return Ok(());
        };
        Err(messages::defined_twice(what, name, self.text.place(range), self.text.place(&first)))
    }

    fn close(&mut self, parser: &mut Parser<'a>, word: &str, range: &Range) -> Parsed<TagKind> {
        let Some(last) = self.open.pop_if(|it| messages::closer(&it.word) == word) else {
            return Err(self.misplaced(word, range, self.open.last()));
        };
        let (text, index) = (self.text, self.tags.len());
        let TagKind::Section(section) = &mut self.tags[last.tag].kind else {
            return Ok(match &*last.word {
                "for" if !last.has_else => TagKind::EndOfLoop,
                "filter" | "set" => TagKind::EndOfCapture(last.target),
                _ => TagKind::Other,
            });
        };
        section.close = index;
        let (name, open) = match &section.kind {
            SectionKind::Block { name, .. } => (text.name(name), name),
            SectionKind::Component(component) => (&*component.name.text, &component.name.range),
            SectionKind::Call(_) => return Ok(TagKind::Other),
        };
        if parser.tokens.kind() == Kind::Word {
            let again = parser.component_name()?;
            if again.text != name {
                return Err(messages::other_name_at_end(
                    text.place(&again.range),
                    name,
                    text.place(open),
                ));
            }
        }
        Ok(TagKind::Other)
    }

    fn note_super(&mut self, range: &Range) -> Parsed<()> {
        let block = self.open.iter().rfind(|it| it.word == "block");
        let block = block.ok_or_else(|| messages::super_outside_block(self.text.place(range)))?;
        if let TagKind::Section(section) = &mut self.tags[block.tag].kind
            && let SectionKind::Block { calls_super, .. } = &mut section.kind
        {
            *calls_super = true;
        }
        Ok(())
    }
}

fn link(parser: &mut Parser<'_>, step: Step) -> Parsed<TagKind> {
    if parser.tokens.kind() != Kind::String {
        return Err(parser.tokens.unexpected("a path in a string"));
    }
    let (text, range) = (parser.tokens.text, parser.tokens.take());
    let mut characters = text.value[range.start + 1..range.end - 1].chars();
    let path = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            other => other,
        }),
        other => Some(other),
    });
    Ok(TagKind::Link(Link { step, path: path.collect(), place: text.place(&range), target: None }))
}

fn filters(parser: &mut Parser<'_>) -> Parsed<Vec<Call>> {
    let mut filters = vec![parser.call("a filter")?];
    while parser.tokens.eat("|") {
        filters.push(parser.call("a filter")?);
    }
    Ok(filters)
}
