//! Puts each `regex` declaration in the place of its uses, so that no later stage meets one.

use crate::mistake::Mistakes;
use crate::model::messages;
use crate::model::syntax::Syntax;
use crate::model::tokens::{Layout, Pattern};
use crate::source::Place;
use crate::syntax::{Declarations, Part};
use regex_syntax::ast::{self, Ast, GroupKind};
use rustc_hash::FxHashMap;
use std::convert::Infallible;
use std::ops::Range;

/// The most bytes of a regular expression with its parts written out.
const MAX_LENGTH: usize = 100_000;

/// How deep parts may nest.
const MAX_DEPTH: usize = 50;

const OPENING: &str = "(?&";

enum State {
    /// The parts that it uses are being written out.
    Open,
    /// As a group. Nothing if it has a mistake, which has been reported.
    Done(Option<String>),
}

struct Expander<'a> {
    parts: FxHashMap<&'a str, &'a Part>,
    states: FxHashMap<&'a str, State>,
    depth: usize,
    mistakes: &'a mut Mistakes,
}

pub fn expand(all: &Declarations, syntax: &mut Syntax, mistakes: &mut Mistakes) {
    let mut parts = FxHashMap::<_, &Part>::default();
    for part in &all.parts {
        let first = parts.entry(part.name.text.as_str()).or_insert(part).name.place;
        if first != part.name.place {
            mistakes.push(messages::declared_twice(&part.name.text, part.name.place, first));
        }
    }
    let mut expander = Expander { parts, states: FxHashMap::default(), depth: 0, mistakes };
    all.parts.iter().for_each(|part| _ = expander.part(&part.name.text, part.name.place));
    let mut write_out = |Pattern { regex, place, .. }: &mut Pattern| {
        if regex.contains(OPENING)
            && let Some(expanded) = expander.expression(regex, *place)
        {
            *regex = expanded.text;
        }
    };
    for class in syntax.classes.ids() {
        syntax.classes[class].pattern.iter_mut().for_each(&mut write_out);
    }
    for layout in &mut syntax.layout {
        if let Layout::Skip(pattern) | Layout::Comment(pattern) | Layout::FirstLine(pattern) =
            layout
        {
            write_out(pattern);
        }
    }
}

struct Expanded {
    text: String,
    /// Whether it ends in a comment of the flag `x`, which would take in a closing bracket.
    ends_in_comment: bool,
}

impl Expander<'_> {
    /// The group that stands for `name`, which the expression at `user` mentions.
    fn part(&mut self, name: &str, user: Place) -> Option<String> {
        let mistake = match (self.parts.get(name), self.states.get(name)) {
            (None, _) => messages::unknown_part(name, user, self.parts.keys().copied()),
            (_, Some(State::Done(group))) => return group.clone(),
            (Some(part), Some(State::Open)) => messages::part_in_itself(&part.name, user),
            _ if self.depth == MAX_DEPTH => messages::parts_too_deep(MAX_DEPTH, user),
            (Some(&Part { name, pattern }), None) => {
                self.states.insert(&name.text, State::Open);
                self.depth += 1;
                // Its spaces count, even where its user ignores spaces.
                let group = self.expression(&pattern.value, pattern.place).map(|it| {
                    format!("(?-x:{}{})", it.text, if it.ends_in_comment { "\n" } else { "" })
                });
                self.depth -= 1;
                self.states.insert(&name.text, State::Done(group.clone()));
                return group;
            }
        };
        self.mistakes.push(mistake);
        None
    }

    fn expression(&mut self, regex: &str, place: Place) -> Option<Expanded> {
        // Only the parser can tell a use from the same characters in a class or a comment.
        let parse =
            |text: &str| ast::parse::Parser::new().parse_with_comments(text).map_err(Box::new);
        let parsed = parse(regex).or_else(|_| parse(&regex.replace(OPENING, "(?:")));
        let parsed = parsed.map_err(|error| {
            let piece = &regex[error.span().start.offset..error.span().end.offset];
            self.mistakes.push(messages::invalid_regex(place, error.kind().to_string(), piece));
        });
        let ast::WithComments { ast, comments } = parsed.ok()?;
        let Ok(uses) = ast::visit(&ast, Uses { regex, is_part: self.depth > 0, found: Vec::new() });
        let (mut text, mut end) = (String::new(), 0);
        for range in uses {
            text += &regex[end..range.start];
            text += &match regex[range.clone()].strip_prefix(OPENING) {
                Some(name) => self.part(&name[..name.len() - 1], place)?,
                None => "(?:".to_owned(),
            };
            end = range.end;
            if text.len() > MAX_LENGTH {
                self.mistakes.push(messages::parts_too_long(MAX_LENGTH, place));
                return None;
            }
        }
        let ends_in_comment = comments.last().is_some_and(|it| it.span.end.offset == regex.len());
        Some(Expanded { text: text + &regex[end..], ends_in_comment })
    }
}

/// Finds the outermost groups that start as `(?&` in `regex`, from left to right. In a part it also
/// finds the openings of numbered groups, which must not count among those of its user.
struct Uses<'a> {
    regex: &'a str,
    is_part: bool,
    found: Vec<Range<usize>>,
}

impl ast::Visitor for Uses<'_> {
    type Output = Vec<Range<usize>>;
    type Err = Infallible;

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok(self.found)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        let range = ast.span().start.offset..ast.span().end.offset;
        let Ast::Group(group) = ast else { return Ok(()) };
        if self.found.last().is_some_and(|last| last.end > range.start) {
            return Ok(());
        }
        if self.regex[range.clone()].starts_with(OPENING) {
            self.found.push(range);
        } else if self.is_part && group.is_capturing() {
            self.found.push(
                range.start..match &group.kind {
                    GroupKind::CaptureName { name, .. } => name.span.end.offset + ">".len(),
                    _ => range.start + "(".len(),
                },
            );
        }
        Ok(())
    }
}
