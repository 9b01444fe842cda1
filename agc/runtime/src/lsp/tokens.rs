//! Semantic tokens, in the protocol's relative form.

use super::document::Document;
use super::kinds;
use super::lines::Position;
use crate::answers::Token;
use std::fmt::Write;

/// A token of several lines gives one for each, which any client can show.
pub(super) fn encode(document: &Document, tokens: &[Token]) -> String {
    let (mut json, mut last, mut reached) = (String::from(r#"{"data":["#), Position::default(), 0);
    for token in tokens {
        let (kind, modifiers) = kinds::token(token.kind, token.is_definition);
        let mut start = token.span.start.max(reached);
        let Some(text) = document.text().get(start as usize..token.span.end as usize) else {
            continue;
        };
        reached = token.span.end;
        for part in text.split(['\n', '\r']) {
            if !part.is_empty() {
                let at = document.position(start);
                let lines = at.line - last.line;
                let columns = at.column - if lines == 0 { last.column } else { 0 };
                let length = document.lines().units().count(part.as_bytes());
                let _ = write!(json, "{lines},{columns},{length},{kind},{modifiers},");
                last = at;
            }
            start += part.len() as u32 + 1;
        }
    }
    json.truncate(json.trim_end_matches(',').len());
    json + "]}"
}
