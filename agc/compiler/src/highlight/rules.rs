//! TextMate's rules for single tokens.

use super::lexicon::{BLOCK_COMMENT, COMMENT, Entry, split};
use super::oniguruma::{regex, text};
use super::positions::{Positions, overlap, set};
use crate::model::{Closer, CloserPiece};
use regex_syntax::hir::{Hir, HirKind};
use serde_json::{Value, json};

/// Matches before any character, and not at the end of a line.
const ANYWHERE: &str = r"(?=[\s\S])";

pub struct Rules<'a> {
    /// The name of the language, with which each scope ends.
    pub language: &'a str,
}

impl Rules<'_> {
    pub fn scope(&self, scope: &str) -> String {
        format!("{scope}.{}", self.language)
    }

    pub fn matching(&self, scope: &str, regex: &str) -> Value {
        json!({ "name": self.scope(scope), "match": regex })
    }

    pub fn between(&self, scope: &str, begin: &str, end: &str, patterns: Vec<Value>) -> Value {
        json!({ "name": self.scope(scope), "begin": begin, "end": end, "patterns": patterns })
    }

    /// The rule for an entry, whatever follows it.
    pub fn of_entry(&self, entry: &Entry<'_>) -> Value {
        if let Some(closer) = entry.until {
            return self.between(entry.scope, &regex(&entry.hir, true), &end(closer), Vec::new());
        }
        let Some([open, body, close]) = spanning(&entry.hir) else {
            return self.matching(entry.scope, &regex(&entry.hir, false));
        };
        let scope = if entry.scope == COMMENT { BLOCK_COMMENT } else { entry.scope };
        let (end, body) = (format!("{ANYWHERE}(?:{})?", regex(&close, false)), regex(&body, false));
        let mut rule =
            self.between(scope, &regex(&open, false), &end, vec![json!({ "match": body })]);
        rule["applyEndPatternLast"] = true.into();
        rule
    }
}

/// The three parts of `open body* close`, if the body can hold a line end.
pub fn spanning(hir: &Hir) -> Option<[Hir; 3]> {
    let parts = split(hir, false);
    let (at, body) = parts.iter().enumerate().find_map(|(at, it)| match it.kind() {
        HirKind::Repetition(it) if it.max.is_none() => {
            overlap(&Positions::new(&it.sub).alphabet(), &set("\n"))
                .then(|| (at, (*it.sub).clone()))
        }
        _ => None,
    })?;
    let (open, close) = (Hir::concat(parts[..at].to_vec()), Hir::concat(parts[at + 1..].to_vec()));
    let is_solid = |it: &Hir| it.properties().minimum_len() != Some(0);
    (is_solid(&open) && is_solid(&body)).then_some([open, body, close])
}

/// Of a closer with several lines, the last that is not empty counts.
fn end(closer: &Closer) -> String {
    let piece = |it: &CloserPiece| match it {
        CloserPiece::Text(plain) => plain.split('\n').map(text).collect::<Vec<_>>().join("\n"),
        CloserPiece::Group(number) => format!(r"(?:\{number})"),
    };
    let whole: String = closer.pieces.iter().map(piece).collect();
    let ending = if whole.ends_with('\n') { "$" } else { "" };
    match whole.trim_end_matches('\n').rsplit_once('\n') {
        Some((_, last)) => format!("^{last}{ending}"),
        None if whole.starts_with("\n\n") => "^$".to_owned(),
        None => format!("{}{ending}", whole.trim_end_matches('\n')),
    }
}
