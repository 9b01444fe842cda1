//! The tokens of a `.ag` file, which are Rust's.

use crate::source::Place;
use logos::{Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
pub enum Kind {
    // Unicode's letters as an automaton would be the largest function of the crate, and slow to build.
    #[regex(r"[A-Za-z_[^\x00-\x7F\s]]", close_word)]
    Word,
    #[regex(r"[0-9][0-9A-Za-z_]*")]
    Number,
    #[regex(r#"[bc]?""#, close_string)]
    #[regex(r#"[bc]?r#*""#, close_raw_string)]
    String,
    #[regex(r"b?'([^'\\\n]|\\[^\n][0-9A-Fa-f_{}]*)'")]
    Char,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[regex(r"::|=>|->|\+=|==|\*\*|\+\+|\.\.|[-+*/%^!&|=<>@.,;:#$?~']")]
    Punctuation,
    #[token("//", close_line)]
    #[token("/*", close_comment)]
    Comment,
    /// Stands after the last token.
    End,
}

fn close_word(lexer: &mut Lexer<'_, Kind>) -> bool {
    let starts_word = |text: &str| text.starts_with(|c| c == '_' || is_xid_start(c));
    if !starts_word(lexer.slice()) {
        return false;
    }
    let rest = lexer.remainder();
    let raw = rest.strip_prefix('#').filter(|name| lexer.slice() == "r" && starts_word(name));
    lexer.bump(rest.len() - raw.unwrap_or(rest).trim_start_matches(is_xid_continue).len());
    true
}

fn close_string(lexer: &mut Lexer<'_, Kind>) -> bool {
    let mut escaped = false;
    let end = lexer.remainder().find(|c| {
        let closes = c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    });
    end.inspect(|end| lexer.bump(end + 1)).is_some()
}

fn close_raw_string(lexer: &mut Lexer<'_, Kind>) -> bool {
    let close = format!("\"{}", "#".repeat(lexer.slice().matches('#').count()));
    lexer.remainder().find(&close).inspect(|end| lexer.bump(end + close.len())).is_some()
}

fn close_line(lexer: &mut Lexer<'_, Kind>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

fn close_comment(lexer: &mut Lexer<'_, Kind>) -> bool {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut end) = (1, 0);
    while depth > 0 {
        match rest.get(end..end + 2) {
            Some(b"/*") => (depth, end) = (depth + 1, end + 2),
            Some(b"*/") => (depth, end) = (depth - 1, end + 2),
            Some(_) => end += 1,
            None => return false,
        }
    }
    lexer.bump(end);
    true
}

#[derive(Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Place,
    /// The index of the bracket that closes this one; for other tokens, their own.
    pub last: usize,
    /// The lines of the doc comments before it.
    pub docs: Vec<&'a str>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_those_of_rust() {
        let text = "größe _1 r#é π\u{2003}r #x r#1 br\"a\" b'c' bx a·b →z ·";
        let tokens = Kind::lexer(text).spanned().map(|(kind, at)| match kind {
            Ok(kind) => format!("{kind:?}:{}", &text[at]),
            Err(()) => format!("bad:{}", &text[at]),
        });
        assert_eq!(
            tokens.collect::<Vec<_>>().join(" "),
            "Word:größe Word:_1 Word:r#é Word:π Word:r Punctuation:# Word:x Word:r Punctuation:# \
             Number:1 String:br\"a\" Char:b'c' Word:bx Word:a·b bad:→ Word:z bad:·"
        );
    }
}
