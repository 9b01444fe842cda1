//! The tokens and comments of a text, with what the syntax alone tells of their kinds.

use super::frontend::Frontend;
use crate::Span;
use crate::answers::TokenKind;

const QUOTES: [char; 3] = ['"', '\'', '`'];

#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub span: Span,
    /// Brackets and separators have none.
    pub kind: Option<TokenKind>,
    /// A comment has none.
    pub terminal: Option<u16>,
    /// Whether a repair has kept it out of the tree.
    pub is_skipped: bool,
}

/// All of them, in order. Only a text that `has_errors` can have skipped ones.
pub(super) fn of(
    frontend: &dyn Frontend,
    text: &str,
    comments: &[Span],
    has_errors: bool,
) -> Vec<Lexeme> {
    let (literals, lexicon) = (frontend.literals(), frontend.lexicon());
    let count = literals.len() + frontend.class_count();
    // The text between the holes of a string can look like anything.
    let is_prose: Vec<_> = (0..count as u16).map(|it| lexicon.reads("a b", &[it])).collect();
    let token = |(terminal, span): (u16, Span), is_skipped| {
        let kind = match literals.get(usize::from(terminal)) {
            Some(literal) => kind_of_literal(literal),
            None if *is_prose.get(usize::from(terminal))? => Some(TokenKind::String),
            None => Some(kind_of_text(&text[span.range()])),
        };
        Some(Lexeme { span, kind, terminal: Some(terminal), is_skipped })
    };
    let comment =
        |&span| Lexeme { span, kind: Some(TokenKind::Comment), terminal: None, is_skipped: false };
    let taken = frontend.terminals(text).into_iter().filter_map(|it| token(it, false));
    let mut all: Vec<_> = taken.chain(comments.iter().map(comment)).collect();
    put_in_order(&mut all);
    if has_errors {
        let starts = all.iter().map(|it| it.span.start).chain([text.len() as u32]);
        let gaps = [0].into_iter().chain(all.iter().map(|it| it.span.end)).zip(starts);
        let gaps = gaps.map(|(start, end)| (start, &text[Span::new(start, end).range()]));
        let skipped = gaps.filter(|it| !it.1.trim_ascii().is_empty()).flat_map(|(start, gap)| {
            lexicon
                .terminals(gap)
                .into_iter()
                .map(move |(terminal, it)| (terminal, it.after(start)))
        });
        let skipped: Vec<_> = skipped.filter_map(|it| token(it, true)).collect();
        all.extend(skipped);
        put_in_order(&mut all);
    }
    all
}

fn put_in_order(all: &mut Vec<Lexeme>) {
    all.retain(|it| it.span.start < it.span.end);
    all.sort_by_key(|it| it.span.start);
    all.dedup_by(|later, first| later.span.start < first.span.end);
}

pub(super) fn kind_of_literal(text: &str) -> Option<TokenKind> {
    match text {
        "" | "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" => None,
        _ if text.contains(QUOTES) => Some(TokenKind::String),
        _ if text.contains(char::is_alphabetic) => Some(TokenKind::Keyword),
        _ if text.contains(char::is_numeric) => Some(TokenKind::Number),
        _ => Some(TokenKind::Operator),
    }
}

/// That of a token of a class.
pub(super) fn kind_of_text(text: &str) -> TokenKind {
    let is_bracketed = text.starts_with(['[', '<', '/']) && text.ends_with([']', '>', '/']);
    let is_quoted = text.chars().filter(|it| QUOTES.contains(it)).count() > 1
        && text.trim_end_matches('#').ends_with(QUOTES)
        && !text.ends_with("''");
    match text.chars().find(|&it| it.is_alphanumeric() || it == '_') {
        _ if is_quoted || text == "''" || text.starts_with('"') => TokenKind::String,
        _ if text.contains(char::is_whitespace) || is_bracketed && text.len() > 2 => {
            TokenKind::String
        }
        Some(first) if first.is_ascii_digit() => TokenKind::Number,
        Some(_) => TokenKind::Name,
        None => TokenKind::Operator,
    }
}

#[cfg(test)]
mod tests {
    use super::{TokenKind, kind_of_text};

    #[test]
    fn a_token_of_a_class_is_told_by_its_looks() {
        let kinds = [
            (TokenKind::Name, &["x", "_1", "$x", "x'", "x''", "'a", "größe"][..]),
            (TokenKind::Number, &["1", "0xff", "-2", ".5e3"]),
            (TokenKind::String, &["\"1\"", "'a'", "''", "r#\"a\"#", "[[a]]", "\"open", "/a+/"]),
            (TokenKind::Operator, &["+", "<>", ">>="]),
        ];
        for (kind, texts) in kinds {
            texts.iter().for_each(|text| assert_eq!(kind_of_text(text), kind, "{text}"));
        }
    }
}
