//! Puts the rules for all tokens in an order that gives the longest match.

use super::contextual::Guesser;
use super::lexicon::{self, BLOCK_COMMENT, Entry, Origin};
use super::oniguruma::{class, regex, text};
use super::positions::{overlap, set};
use super::rules::{Rules, spanning};
use crate::Module;
use crate::model::{Layout, Syntax};
use regex_syntax::hir::ClassUnicode;
use serde_json::{Map, Value, json};
use std::cmp::Reverse;

impl Module<'_> {
    /// A TextMate grammar whose scopes end in `language`.
    #[doc(hidden)]
    pub fn textmate(self, language: &str) -> Value {
        let (syntax, rules) = (&self.grammar().syntax, &Rules { language });
        let all = lexicon::entries(syntax);
        let is_greedy: Vec<_> = all.iter().map(|it| takes_others(syntax, it, &all)).collect();
        let mut is_greedy = is_greedy.into_iter();
        let (greedy, ordinary): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|_| is_greedy.next() == Some(true));
        let (first, ordinary): (Vec<_>, Vec<_>) =
            ordinary.into_iter().partition(|it| it.origin == Origin::FirstLine);

        let mut repository = Map::new();
        let first = first
            .iter()
            .map(|it| rules.matching(it.scope, &format!(r"\A{}", regex(&it.hir, false))));
        let mut patterns: Vec<_> = first.collect();
        patterns.extend(block_comments(syntax, rules, &mut repository));
        patterns
            .extend(ordinary.iter().filter(|it| it.until.is_some()).map(|it| rules.of_entry(it)));
        patterns.extend(Guesser { syntax, rules, entries: &greedy, ordinary: &ordinary }.rules());
        repository.extend(Guesser::brackets().filter(|_| !greedy.is_empty()));
        patterns.extend(tokens(syntax, rules, &ordinary));
        json!({ "scopeName": rules.scope("source"), "patterns": patterns, "repository": repository })
    }
}

/// Whether it is a contextual class that starts as another token does, or with white space.
fn takes_others(syntax: &Syntax, entry: &Entry<'_>, all: &[Entry<'_>]) -> bool {
    let Origin::Class(class) = entry.origin else { return false };
    let is_alike = |it: &Entry<'_>| {
        it.origin != entry.origin && overlap(&it.positions.first(), &entry.positions.first())
    };
    syntax.classes[class].is_contextual
        && (overlap(&entry.positions.first(), &set(" ")) || all.iter().any(is_alike))
}

fn block_comments(
    syntax: &Syntax,
    rules: &Rules<'_>,
    repository: &mut Map<String, Value>,
) -> Vec<Value> {
    let mut all = Vec::new();
    for layout in &syntax.layout {
        if let Layout::BlockComment { open, close, nested, .. } = layout {
            let name = format!("comment{}", all.len());
            let itself = json!({ "include": format!("#{name}") });
            let inner = nested.then(|| itself.clone()).into_iter().collect();
            repository.insert(name, rules.between(BLOCK_COMMENT, &text(open), &text(close), inner));
            all.push((Reverse(open.len()), itself));
        }
    }
    all.sort_by_key(|it| it.0);
    all.into_iter().map(|it| it.1).collect()
}

fn tokens(syntax: &Syntax, rules: &Rules<'_>, entries: &[Entry<'_>]) -> Vec<Value> {
    let plain = || entries.iter().filter(|it| it.until.is_none());
    let (mut sure, mut rest) = (Vec::<(&str, String, Vec<String>)>::new(), Vec::new());
    for entry in plain() {
        let (mut next, mut rivals) = (ClassUnicode::empty(), 0);
        for other in plain() {
            let own = entry.positions.continuations(&other.positions);
            rivals += usize::from(!own.ranges().is_empty() && !std::ptr::eq(entry, other));
            next.union(&own);
        }
        let is_spanning = spanning(&entry.hir).is_some();
        if !is_spanning {
            let guard = if next.ranges().is_empty() {
                String::new()
            } else {
                format!("(?!{})", class(&next))
            };
            // No two literals match one text, so their order is free.
            let alike = sure.iter_mut().find(|it| (it.0, &it.1) == (entry.scope, &guard));
            match alike.filter(|_| matches!(entry.origin, Origin::Literal(_))) {
                Some((.., all)) => all.push(regex(&entry.hir, false)),
                None => sure.push((entry.scope, guard, vec![regex(&entry.hir, false)])),
            }
        }
        let (length, is_hidden) = match entry.origin {
            Origin::Literal(id) => (syntax.literals[id].text.len(), is_in_class(entry, entries)),
            _ => (0, false),
        };
        if is_spanning || !next.ranges().is_empty() && !is_hidden {
            let opener = spanning(&entry.hir).and_then(|it| it[0].properties().minimum_len());
            rest.push(((length > 0, Reverse(length), Reverse(opener), rivals), entry));
        }
    }
    // What fewer tokens can extend is the longer, as `1.5` is than `1`.
    rest.sort_by_key(|it| it.0);
    let sure = sure
        .into_iter()
        .map(|(scope, guard, all)| rules.matching(scope, &format!("(?:{}){guard}", all.join("|"))));
    sure.chain(rest.into_iter().map(|it| rules.of_entry(it.1))).collect()
}

fn is_in_class(literal: &Entry<'_>, entries: &[Entry<'_>]) -> bool {
    entries.iter().any(|it| {
        matches!(it.origin, Origin::Class(_))
            && it.until.is_none()
            && literal.positions.meets(&it.positions)
    })
}
