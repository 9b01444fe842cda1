//! Splits a `.ag` file into tokens, and matches its brackets.

use super::lexer::{Kind, Token};
use super::limits::MAX_NESTING;
use super::messages;
use crate::mistake::{Mistake, Mistakes};
use crate::source::{FileId, Place};
use logos::Logos;

/// The tokens of a file with balanced brackets, followed by [`Kind::End`].
pub fn tokenize<'a>(
    file: FileId,
    text: &'a str,
    mistakes: &mut Mistakes,
) -> Option<Vec<Token<'a>>> {
    scan(file, text).map_err(|mistake| mistakes.push(mistake)).ok()
}

fn scan(file: FileId, text: &str) -> Result<Vec<Token<'_>>, Mistake> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let (mut open, mut docs) = (Vec::new(), Vec::new());
    for (kind, range) in Kind::lexer(text).spanned() {
        let (place, index) = (Place::new(file, range.clone()), tokens.len());
        let kind = kind.map_err(|()| messages::bad_token(file, text, range.clone()))?;
        let text = &text[range];
        match kind {
            Kind::Comment => {
                docs.extend(doc_lines(text));
                continue;
            }
            Kind::Open if open.len() == MAX_NESTING => return Err(messages::too_deep(place)),
            Kind::Open => open.push(index),
            Kind::Close => {
                let opener = open.pop().ok_or_else(|| messages::unopened(place, text))?;
                let opener = &mut tokens[opener];
                if !matches!((opener.text, text), ("(", ")") | ("[", "]") | ("{", "}")) {
                    return Err(messages::mismatched(place, text, opener.place));
                }
                opener.last = index;
            }
            _ => {}
        }
        tokens.push(Token { kind, text, place, last: index, docs: std::mem::take(&mut docs) });
    }
    if let Some(&opener) = open.last() {
        return Err(messages::unclosed(tokens[opener].place, tokens[opener].text));
    }
    let place = tokens.last().map_or(Place::new(file, 0..0), |token| token.place.after());
    tokens.push(Token { kind: Kind::End, text: "", place, last: tokens.len(), docs });
    Ok(tokens)
}

fn doc_lines(comment: &str) -> Vec<&str> {
    let line = comment.strip_prefix("///").filter(|rest| !rest.starts_with('/'));
    let block = || {
        let rest = comment.strip_prefix("/**").filter(|rest| !rest.starts_with('*'))?;
        Some(rest.strip_suffix("*/")?.trim())
    };
    line.or_else(block).map_or_else(Vec::new, |text| text.split(['\n', '\r']).collect())
}
