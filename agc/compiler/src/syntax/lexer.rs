//! The tokens of a `.ag` file, which are Rust's.

use crate::source::Place;
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
pub enum Kind {
    #[regex(r"(r#)?[\p{XID_Start}_]\p{XID_Continue}*")]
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
