//! The tokens and comments of a grammar, each with a scope that its look suggests.

use super::positions::{Positions, overlap, set};
use crate::model::{ClassId, Closer, Layout, LiteralId, Pattern, Syntax};
use regex_syntax::hir::{Hir, HirKind};

pub const COMMENT: &str = "comment.line";
pub const BLOCK_COMMENT: &str = "comment.block";
pub const STRING: &str = "string.quoted";
pub const NAME: &str = "variable.other";
pub const KEYWORD: &str = "keyword.control";

const DIGITS: &str = "0123456789";
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Literal(LiteralId),
    Class(ClassId),
    Comment,
    FirstLine,
}

/// A literal, or one alternative of a regular expression.
pub struct Entry<'a> {
    pub origin: Origin,
    pub scope: &'static str,
    pub hir: Hir,
    pub positions: Positions,
    pub until: Option<&'a Closer>,
}

/// The parts of `a|b`, or of `ab`, without their groups.
pub fn split(hir: &Hir, is_choice: bool) -> Vec<Hir> {
    match hir.kind() {
        HirKind::Capture(it) => split(&it.sub, is_choice),
        HirKind::Alternation(all) if is_choice => {
            all.iter().flat_map(|it| split(it, true)).collect()
        }
        HirKind::Concat(all) if !is_choice => all.iter().flat_map(|it| split(it, false)).collect(),
        _ => vec![hir.clone()],
    }
}

pub fn literal(syntax: &Syntax, id: LiteralId) -> Hir {
    let text = &syntax.literals[id].text;
    let folded = syntax
        .ignores_case
        .then(|| regex_syntax::parse(&format!("(?i){}", regex_syntax::escape(text))).ok());
    folded.flatten().unwrap_or_else(|| Hir::literal(text.as_bytes()))
}

pub fn literal_scope(text: &str) -> &'static str {
    match text {
        _ if text.contains(char::is_alphabetic) => KEYWORD,
        _ if text.chars().all(|it| it.is_ascii_digit()) => "constant.numeric",
        "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | "." => "punctuation.other",
        _ => "keyword.operator",
    }
}

fn class_scope(positions: &Positions, has_closer: bool) -> &'static str {
    let (first, all) = (positions.first(), positions.alphabet());
    let starts = |with| overlap(&first, &set(with));
    let is_free = overlap(&all, &set(" ")) && overlap(&all, &set(LETTERS));
    if has_closer || is_free || starts("\"'`") && !starts(LETTERS) {
        STRING
    } else if starts(LETTERS) || starts("_") {
        NAME
    } else if starts(DIGITS) || starts("+-.") && overlap(&all, &set(DIGITS)) {
        "constant.numeric"
    } else if overlap(&all, &set(LETTERS)) {
        "constant.other"
    } else {
        "keyword.operator"
    }
}

fn of_pattern(origin: Origin, pattern: &Pattern) -> Vec<Entry<'_>> {
    let Ok(hir) = regex_syntax::parse(&pattern.regex) else { return Vec::new() };
    let until = pattern.until.as_ref();
    // A closer counts the groups of the whole.
    let parts = if until.is_some() { vec![hir] } else { split(&hir, true) };
    let entry = |hir| {
        let positions = Positions::new(&hir);
        let scope = match origin {
            Origin::Class(_) => class_scope(&positions, until.is_some()),
            _ if until.is_some() => BLOCK_COMMENT,
            _ => COMMENT,
        };
        Entry { origin, scope, hir, positions, until }
    };
    parts.into_iter().map(entry).collect()
}

/// All but the comments between two plain delimiters, in the order that settles a tie.
pub fn entries(syntax: &Syntax) -> Vec<Entry<'_>> {
    let literals = syntax.input_literals().filter(|it| !it.1.text.trim().is_empty());
    let mut all = Vec::from_iter(literals.map(|(id, it)| {
        let (hir, scope) = (literal(syntax, id), literal_scope(&it.text));
        Entry {
            origin: Origin::Literal(id),
            scope,
            positions: Positions::new(&hir),
            hir,
            until: None,
        }
    }));
    for (id, class) in syntax.classes.iter() {
        all.extend(class.pattern.iter().flat_map(|it| of_pattern(Origin::Class(id), it)));
    }
    for layout in &syntax.layout {
        match layout {
            Layout::Comment(it) => all.extend(of_pattern(Origin::Comment, it)),
            Layout::FirstLine(it) => all.extend(of_pattern(Origin::FirstLine, it)),
            // What is skipped and can hold words is a comment to the eye.
            Layout::Skip(it) => {
                let parts = of_pattern(Origin::Comment, it).into_iter();
                all.extend(parts.filter(|it| overlap(&it.positions.alphabet(), &set(LETTERS))));
            }
            Layout::BlockComment { .. } => {}
        }
    }
    all
}
