//! Guesses where the parser can take a contextual token, from the productions that have it.

use super::lexicon::{Entry, KEYWORD, Origin, STRING, literal, literal_scope};
use super::oniguruma::{class, regex, text};
use super::positions::{overlap, set};
use super::rules::Rules;
use crate::model::{ChildKind, ClassId, Element, LiteralId, Production, Syntax};
use serde_json::{Value, json};

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

pub struct Guesser<'a> {
    pub syntax: &'a Syntax,
    pub rules: &'a Rules<'a>,
    /// The contextual classes that would take the text of other tokens.
    pub entries: &'a [Entry<'a>],
    /// The other tokens.
    pub ordinary: &'a [Entry<'a>],
}

/// The literals with which a production starts and ends.
fn delimiters(production: &Production) -> Option<(LiteralId, LiteralId)> {
    let mut elements = production.parsed()?.iter().filter(|it| !it.is_hint());
    match (elements.next()?, elements.next_back()?) {
        (&Element::Literal(open), &Element::Literal(close)) => Some((open, close)),
        _ => None,
    }
}

impl Guesser<'_> {
    /// Strings with holes, and then the other tokens where an operand can start.
    pub fn rules(&self) -> Vec<Value> {
        let mut inside = Vec::new();
        let productions = self.syntax.productions.values();
        let mut all: Vec<_> = productions.filter_map(|it| self.string(it, &mut inside)).collect();
        // The longer opener goes first.
        all.sort_by_key(|it| std::cmp::Reverse(it["begin"].as_str().map(str::len)));
        let rest = self
            .entries
            .iter()
            .filter(|it| inside.iter().all(|&class| it.origin != Origin::Class(class)));
        all.extend(rest.filter_map(|it| self.operand(it)));
        all
    }

    fn literal(&self, id: LiteralId) -> String {
        regex(&literal(self.syntax, id), false)
    }

    fn classes(&self, production: &Production) -> Vec<ClassId> {
        let is_own =
            |&class: &ClassId| self.entries.iter().any(|it| it.origin == Origin::Class(class));
        let class = |kind| if let ChildKind::Token(class) = kind { Some(class) } else { None };
        production.children.values().filter_map(|it| class(it.kind)).filter(is_own).collect()
    }

    /// `"open" parts:Part* "close"`, where a part is a contextual class or has delimiters of its own.
    fn string(&self, production: &Production, inside: &mut Vec<ClassId>) -> Option<Value> {
        let (syntax, (open, close)) = (self.syntax, delimiters(production)?);
        let sorts = production.node_children().filter(|_| production.children.len() == 1);
        let parts =
            sorts.flat_map(|it| &syntax.sorts[it.1].productions).map(|&it| &syntax.productions[it]);
        let (holes, plain): (Vec<_>, Vec<_>) = parts.partition(|it| delimiters(it).is_some());
        let lone = plain.into_iter().chain([production]).filter(|it| it.children.len() == 1);
        let is_part = |entry: &&Entry<'_>| {
            let mut children = lone.clone().flat_map(|it| it.children.values());
            children.any(|it| matches!(it.kind, ChildKind::Token(class) if entry.origin == Origin::Class(class)))
        };
        let escapes = self.ordinary.iter().filter(is_part);
        let classes: Vec<_> = lone.clone().flat_map(|it| self.classes(it)).collect();
        let texts = || {
            self.entries
                .iter()
                .filter(|it| classes.iter().any(|&class| it.origin == Origin::Class(class)))
        };
        // Brackets around an operand, which may be such a class, are no string.
        if !texts().any(|it| overlap(&it.positions.first(), &set("a "))) {
            return None;
        }
        let mut patterns: Vec<_> =
            holes.into_iter().filter_map(delimiters).map(|it| self.hole(it)).collect();
        patterns.extend(escapes.chain(texts()).map(|it| json!({ "match": regex(&it.hir, false) })));
        inside.extend(classes);
        Some(self.rules.between(STRING, &self.literal(open), &self.literal(close), patterns))
    }

    fn hole(&self, (open, close): (LiteralId, LiteralId)) -> Value {
        let pair =
            BRACKETS.iter().position(|it| self.syntax.literals[close].text.starts_with(it[1]));
        let patterns =
            pair.map(|it| format!("#brackets{it}")).into_iter().chain(["$self".to_owned()]);
        let patterns = patterns.map(|it| json!({ "include": it })).collect();
        let mut rule = self.rules.between(
            "meta.embedded",
            &self.literal(open),
            &self.literal(close),
            patterns,
        );
        rule["captures"] =
            json!({ "0": { "name": self.rules.scope("punctuation.section.embedded") } });
        rule
    }

    /// The rules by which a hole knows its own closer from that of a pair inside it.
    pub fn brackets() -> impl Iterator<Item = (String, Value)> {
        BRACKETS.iter().enumerate().map(|(index, [open, close])| {
            let patterns = [format!("#brackets{index}"), "$self".to_owned()]
                .map(|it| json!({ "include": it }));
            (
                format!("brackets{index}"),
                json!({ "begin": text(open), "end": text(close), "patterns": patterns }),
            )
        })
    }

    /// A token that starts with a sign, after a literal that ends no production. Free text gets no rule.
    fn operand(&self, entry: &Entry<'_>) -> Option<Value> {
        if entry.until.is_some() {
            return Some(self.rules.of_entry(entry));
        }
        if overlap(&entry.positions.first(), &set("a0 ")) {
            return None;
        }
        let last = |it: &Production| match it.parsed()?.iter().rfind(|it| !it.is_hint())? {
            &Element::Literal(last) => Some(last),
            _ => None,
        };
        let brackets = self
            .syntax
            .sorts
            .values()
            .flat_map(|it| &it.brackets)
            .filter_map(|it| it.close.last().copied());
        let ends: Vec<_> =
            self.syntax.productions.values().filter_map(last).chain(brackets).collect();
        let is_before =
            |&(id, it): &(LiteralId, &crate::model::Literal)| !ends.contains(&id) || it.text == ";";
        let (words, signs): (Vec<_>, Vec<_>) = self
            .syntax
            .input_literals()
            .filter(is_before)
            .partition(|it| literal_scope(&it.1.text) == KEYWORD);
        let signs: String = signs.iter().filter_map(|it| it.1.text.chars().next_back()).collect();
        let words = words.iter().map(|it| format!(r"|(?<=\b{})", self.literal(it.0)));
        let signs =
            if signs.is_empty() { String::new() } else { format!("|(?<={})", class(&set(&signs))) };
        let before = format!(r"(?:^{signs}{})[ \t]*", words.collect::<String>());
        let others = self.syntax.layout.iter().filter_map(|it| match it {
            crate::model::Layout::BlockComment { open, .. } => Some(text(open)),
            crate::model::Layout::Comment(it) => {
                Some(regex(&regex_syntax::parse(&it.regex).ok()?, false))
            }
            _ => None,
        });
        let unless: String = others.map(|it| format!("(?!{it})")).collect();
        let captures = json!({ "1": { "name": self.rules.scope(entry.scope) } });
        Some(
            json!({ "match": format!("{before}{unless}({})", regex(&entry.hir, false)), "captures": captures }),
        )
    }
}
