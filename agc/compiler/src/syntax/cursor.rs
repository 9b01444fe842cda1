//! A position in the tokens of a file, and the phrases that all declarations share.

use super::ast::{Name, Text};
use super::lexer::{Kind, Token};
use super::messages;
use crate::mistake::Mistake;
use crate::source::Place;

pub type Parsed<T> = Result<T, Mistake>;

pub struct Cursor<'a> {
    tokens: &'a [Token<'a>],
    pub position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token<'a>]) -> Self {
        Self { tokens, position: 0 }
    }

    pub fn peek(&self, ahead: usize) -> &'a Token<'a> {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    /// The place of the token that was taken last.
    pub fn previous(&self) -> Place {
        self.tokens[self.position.saturating_sub(1)].place
    }

    /// Whether the file, or the brackets that the cursor is in, end here.
    pub fn at_end(&self) -> bool {
        matches!(self.peek(0).kind, Kind::Close | Kind::End)
    }

    pub fn at(&self, text: &str) -> bool {
        self.peek(0).text == text
    }

    /// Whether `word` stands here as a word of the notation, and not as a name.
    pub fn at_keyword(&self, word: &str) -> bool {
        self.at(word) && !matches!(self.peek(1).text, "." | "[" | "+=" | ":" | "::")
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    pub fn eat_keyword(&mut self, word: &str) -> bool {
        self.at_keyword(word) && self.eat(word)
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            Ok(())
        } else if text == ";" {
            Err(messages::missing_semicolon(self.previous().after(), self.peek(0)))
        } else {
            Err(self.unexpected(&format!("`{text}`")))
        }
    }

    pub fn unexpected(&self, expected: &str) -> Mistake {
        messages::unexpected(self.peek(0), expected)
    }

    /// Passes one token, or a pair of brackets with all that is in them.
    pub fn skip(&mut self) {
        self.position = (self.peek(0).last + 1).min(self.tokens.len() - 1);
    }

    /// Goes back to `start`, and passes the declaration or statement there, or at least one token.
    pub fn recover(&mut self, start: usize, is_last: impl Fn(&Token<'_>) -> bool) {
        let failed = std::mem::replace(&mut self.position, start);
        loop {
            let token = self.peek(0);
            self.skip();
            if self.at_end() || (is_last(token) && self.position >= failed) {
                return;
            }
        }
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let token = self.peek(0);
        if token.kind != Kind::Word {
            return Err(self.unexpected(what));
        }
        self.position += 1;
        let text = token.text.strip_prefix("r#").unwrap_or(token.text).to_owned();
        Ok(Name { text, place: token.place })
    }

    /// One or more names with commas between them.
    pub fn names(&mut self, what: &str) -> Parsed<Vec<Name>> {
        self.commas(|cursor| cursor.name(what))
    }

    /// One or more items with commas between them.
    pub fn commas<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn text(&mut self, what: &str) -> Parsed<Text> {
        let token = self.peek(0);
        if token.kind != Kind::String {
            return Err(self.unexpected(what));
        }
        let literal: syn::LitStr =
            syn::parse_str(token.text).map_err(|_| messages::bad_string(token))?;
        self.position += 1;
        Ok(Text { value: literal.value(), place: token.place })
    }

    /// Rust up to the next `;` or one of `stops` outside brackets.
    pub fn rust(&mut self, what: &str, stops: &[&str]) -> Parsed<Place> {
        self.until(what, |cursor| stops.contains(&cursor.peek(0).text))
    }

    /// Rust up to the next `;`, or up to these two words outside brackets.
    pub fn rust_before(&mut self, what: &str, words: [&str; 2]) -> Parsed<Place> {
        self.until(what, |cursor| [cursor.peek(0).text, cursor.peek(1).text] == words)
    }

    /// A Rust type. It ends at `on`, `=` or `,` outside angle brackets.
    pub fn ty(&mut self) -> Parsed<Place> {
        let (start, mut depth) = (self.position, 0usize);
        self.until("a type", |cursor| {
            match cursor.peek(0).text {
                "<" => depth += 1,
                ">" => depth = depth.saturating_sub(1),
                _ => {}
            }
            let in_path =
                cursor.position == start || cursor.tokens[cursor.position - 1].text == "::";
            (cursor.at_keyword("on") && !in_path)
                || (depth == 0 && (cursor.at("=") || cursor.at(",")))
        })
    }

    fn until(&mut self, what: &str, mut stops: impl FnMut(&Self) -> bool) -> Parsed<Place> {
        let (start, first) = (self.position, self.peek(0).place);
        while !(self.at_end() || self.at(";") || stops(self)) {
            self.skip();
        }
        if self.position == start {
            Err(self.unexpected(what))
        } else {
            Ok(first.to(self.previous()))
        }
    }
}
