//! Makes any text split into tokens whose brackets match, without moving a byte.

use super::reading::{lexemes, tokens};
use crate::ids::Id;
use crate::source::FileId;
use crate::syntax::lexer::Kind;
use crate::syntax::limits::MAX_NESTING;
use logos::Logos;
use std::ops::Range;

/// How many stray quotes are looked for.
const MOST_QUOTES: usize = 8;

/// A text, and the places where it was changed.
pub struct Patched {
    pub text: String,
    pub damage: Vec<Range<usize>>,
}

impl Patched {
    /// Turns these bytes into spaces. Lines stay as they are.
    pub fn blank(&mut self, range: Range<usize>) {
        let spaces =
            self.text[range.clone()].bytes().map(|it| if it == b'\n' { '\n' } else { ' ' });
        self.text.replace_range(range.clone(), &spaces.collect::<String>());
        self.damage.push(range);
    }

    /// Puts a sign in the place of the white space at `offset`, if there is any.
    pub fn put(&mut self, offset: usize, sign: &str) -> bool {
        let has_room = self.text.as_bytes().get(offset).is_none_or(u8::is_ascii_whitespace);
        if has_room {
            self.text.replace_range(offset..self.text.len().min(offset + 1), sign);
            self.damage.push(offset..offset);
        }
        has_room
    }

    pub fn starts_line(&self, offset: usize) -> bool {
        self.text[..offset].ends_with('\n')
    }

    fn is_balanced(&self) -> bool {
        !tokens(FileId::new(0), &self.text).is_empty()
    }

    pub fn balance(&mut self) {
        if self.is_balanced() {
            return;
        }
        for _ in 0..MOST_QUOTES {
            let Some(quote) = self.stray_quote() else { break };
            self.blank(quote);
        }
        self.bad_lexemes().into_iter().for_each(|it| self.blank(it));
        if !self.is_balanced() {
            self.match_brackets();
        }
    }

    fn bad_lexemes(&self) -> Vec<Range<usize>> {
        Kind::lexer(&self.text).spanned().filter(|it| it.0.is_err()).map(|it| it.1).collect()
    }

    /// A quote without a partner turns all later strings inside out, so that one runs over a line end.
    fn stray_quote(&self) -> Option<Range<usize>> {
        let runs_on = |string: &str| {
            let first = string.split_once('\n').and_then(|it| it.0.strip_prefix('"'));
            first.is_some_and(|it| !it.trim().is_empty() && !it.ends_with('\\'))
        };
        let mut strings = lexemes(&self.text).filter(|it| it.0 == Kind::String);
        let quote = strings.find(|it| runs_on(&self.text[it.1.clone()]))?.1.start;
        let mut trial = Self { text: self.text.clone(), damage: Vec::new() };
        trial.blank(quote..quote + 1);
        (trial.is_balanced() || trial.bad_lexemes().len() < self.bad_lexemes().len())
            .then_some(quote..quote + 1)
    }

    /// A word or a `}` at the start of a line is taken to end the declaration before it.
    fn match_brackets(&mut self) {
        let all: Vec<_> = lexemes(&self.text).filter(|it| it.0 != Kind::Comment).collect();
        let (mut open, mut end) = (Vec::<(usize, u8)>::new(), 0);
        for (kind, range) in all {
            let (sign, starts_line) =
                (self.text.as_bytes()[range.start], self.starts_line(range.start));
            match kind {
                Kind::Word if starts_line => self.close_all(&mut open, end),
                Kind::Open if open.len() == MAX_NESTING => self.blank(range.clone()),
                Kind::Open => {
                    open.push((range.start, if sign == b'(' { b')' } else { sign + 2 }));
                }
                Kind::Close => {
                    let mut openers = (0..open.len()).filter(|&it| open[it].1 == sign);
                    match if starts_line { openers.next() } else { openers.next_back() } {
                        Some(opener) => {
                            open.drain(opener..).skip(1).for_each(|it| self.blank(it.0..it.0 + 1));
                        }
                        None => self.blank(range.clone()),
                    }
                }
                _ => {}
            }
            end = range.end;
        }
        self.close_all(&mut open, end);
    }

    /// Closes the outermost brace at `end`, and gives up the other brackets.
    fn close_all(&mut self, open: &mut Vec<(usize, u8)>, end: usize) {
        for (depth, (at, closer)) in open.drain(..).enumerate() {
            if depth > 0 || closer != b'}' || !self.put(end, "}") {
                self.blank(at..at + 1);
            }
        }
    }
}
