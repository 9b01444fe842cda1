//! The tokens between the delimiters of one tag.

use super::messages;
use super::text::{Range, TemplateText};
use crate::mistake::Mistake;
use unicode_ident::{is_xid_continue, is_xid_start};

pub type Parsed<T> = Result<T, Mistake>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Integer,
    Float,
    String,
    Punctuation,
    /// The closing delimiter.
    End,
}

const LONG_OPERATORS: [&str; 10] = ["...", "//", "**", "==", "!=", ">=", "<=", "</", "?.", "?["];

pub struct Tokens<'a> {
    pub text: &'a TemplateText,
    tokens: Vec<(Kind, Range)>,
    position: usize,
}

impl<'a> Tokens<'a> {
    /// Reads the tag that opens at `start`, up to `close`.
    pub fn scan(text: &'a TemplateText, start: usize, close: &str) -> Parsed<Self> {
        let mut offset = start + if text.value[start + 2..].starts_with('-') { 3 } else { 2 };
        let mut tokens = Vec::new();
        loop {
            let rest = text.value[offset..].trim_ascii_start();
            offset = text.value.len() - rest.len();
            let Some(first) = rest.chars().next() else {
                return Err(messages::unclosed_tag(text, start, close));
            };
            let run = |from: usize, fits: fn(&u8) -> bool| {
                from + rest.bytes().skip(from).take_while(fits).count()
            };
            let dash = usize::from(first == '-');
            let (kind, length) = match first {
                _ if rest[dash..].starts_with(close) => (Kind::End, dash + 2),
                '"' | '\'' | '`' => (Kind::String, string(text, offset, first)?),
                '0'..='9' => match run(0, u8::is_ascii_digit) {
                    end if rest[end..].starts_with('.') => {
                        (Kind::Float, run(end + 1, u8::is_ascii_digit))
                    }
                    end => (Kind::Integer, end),
                },
                _ if starts_word(rest) => {
                    let word = rest.strip_prefix("r#").filter(|it| starts_word(it)).unwrap_or(rest);
                    (Kind::Word, rest.len() - word.trim_start_matches(is_xid_continue).len())
                }
                _ => match LONG_OPERATORS.iter().find(|&it| rest.starts_with(it)) {
                    Some(operator) => (Kind::Punctuation, operator.len()),
                    None if "+-*/%!.,:~|=><()[]{}@".contains(first) => (Kind::Punctuation, 1),
                    None => return Err(messages::bad_character(text, offset, first)),
                },
            };
            let range = offset..offset + length;
            if kind == Kind::Integer && text.get(&range).parse::<i64>().is_err() {
                return Err(messages::huge_integer(text.place(&range)));
            }
            offset = range.end;
            tokens.push((kind, range));
            if kind == Kind::End {
                return Ok(Self { text, tokens, position: 0 });
            }
        }
    }

    /// The offset after the closing delimiter.
    pub fn end(&self) -> usize {
        self.tokens[self.tokens.len() - 1].1.end
    }

    pub fn kind(&self) -> Kind {
        self.tokens[self.position].0
    }

    pub fn range(&self) -> Range {
        self.tokens[self.position].1.clone()
    }

    pub fn peek(&self) -> &'a str {
        self.text.get(&self.range())
    }

    /// From `start` to the end of the token that was taken last.
    pub fn since(&self, start: usize) -> Range {
        start..self.tokens[self.position - 1].1.end
    }

    pub fn take(&mut self) -> Range {
        let range = self.range();
        self.position += usize::from(self.kind() != Kind::End);
        range
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// One of Tera's own words: a tag, a filter, a test or an argument of those.
    pub fn word(&mut self, what: &str) -> Parsed<Range> {
        if is_plain(self.peek()) { self.name(what) } else { Err(self.unexpected(what)) }
    }

    /// Any name that a grammar can have.
    pub fn name(&mut self, what: &str) -> Parsed<Range> {
        if self.kind() == Kind::Word { Ok(self.take()) } else { Err(self.unexpected(what)) }
    }

    pub fn unexpected(&self, expected: &str) -> Mistake {
        messages::unexpected(self.text.place(&self.range()), self.peek(), expected)
    }
}

fn starts_word(text: &str) -> bool {
    text.starts_with(|c| c == '_' || is_xid_start(c))
}

/// Whether Tera reads this word as an identifier.
pub fn is_plain(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') && !is_bool(word)
}

pub fn is_none(word: &str) -> bool {
    matches!(word, "none" | "None" | "null")
}

pub fn is_bool(word: &str) -> bool {
    matches!(word, "true" | "True" | "false" | "False")
}

/// The length of the string that opens at `start`.
fn string(text: &TemplateText, start: usize, quote: char) -> Parsed<usize> {
    let mut characters = text.value[start..].char_indices().skip(1);
    while let Some((offset, c)) = characters.next() {
        if c == quote {
            return Ok(offset + 1);
        }
        if c == '\\' && characters.next().is_some_and(|(_, c)| !"\"'/\\ntr".contains(c)) {
            return Err(messages::bad_escape(text.place(&(start + offset..start + offset + 1))));
        }
    }
    Err(messages::unclosed_string(text.place(&(start..start + 1))))
}
