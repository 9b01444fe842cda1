//! Finds the line breaks in a node's text that lie inside its tokens, and so get no indentation.
//!
//! Filters and tests must see a token as it is. So a node that has such a token is rendered twice,
//! the second time with a tag around each of those breaks, and only to tell which ones they are.

use super::marks::Mark;
use crate::parse::Lexicon;
use crate::print::Printable;
use std::borrow::Cow;
use tera::Value;

/// A template that takes a token apart at its line breaks also takes these apart.
const TAGGED: &str = "\u{fdd1}\n\u{fdd2}";

/// Text, with the offsets of the line breaks that lie inside tokens.
#[derive(Default)]
pub struct Captured {
    pub text: String,
    pub breaks: Vec<usize>,
}

/// Gives a template its tokens, with tags or without.
pub struct Tagger {
    pub is_on: bool,
    /// Whether any of them has a line break to tag.
    pub is_needed: bool,
    /// The lexer, if the grammar has contextual tokens.
    lexicon: Option<Lexicon>,
}

impl Tagger {
    pub fn new<L: Printable>(is_on: bool) -> Self {
        let lexicon = L::NOTATION.lexicon.filter(|it| it.forms.is_contextual());
        Self { is_on, is_needed: false, lexicon }
    }

    /// What follows the last line break of a token is not the token's, if that is its end. But a
    /// contextual one may be a part of a string, which goes on.
    pub fn token<'a>(&mut self, text: &'a str) -> Cow<'a, str> {
        let is_contextual = |lexicon: Lexicon| !matches!(lexicon.terminals(text)[..], [(_, span)] if span.range() == (0..text.len()));
        let goes_on = text.ends_with('\n') && self.lexicon.is_some_and(is_contextual);
        let breaks = if goes_on { text } else { text.trim_end_matches('\n') }.match_indices('\n');
        self.tag(text, breaks.map(|it| it.0))
    }

    pub fn captured<'a>(&mut self, captured: &'a Captured) -> Cow<'a, str> {
        self.tag(&captured.text, captured.breaks.iter().copied())
    }

    /// A converted token, or a list of them.
    pub fn value(&mut self, value: Value) -> Value {
        if let Some(all) = value.as_array() {
            return all.iter().map(|it| self.value(it.clone())).collect::<Vec<_>>().into();
        }
        match value.as_str().map(|it| self.token(it)) {
            Some(Cow::Owned(tagged)) => tagged.into(),
            _ => value,
        }
    }

    fn tag<'a>(&mut self, text: &'a str, breaks: impl Iterator<Item = usize>) -> Cow<'a, str> {
        let mut breaks = breaks.peekable();
        self.is_needed |= breaks.peek().is_some();
        if !self.is_on || breaks.peek().is_none() {
            return text.into();
        }
        let (mut tagged, mut done) = (String::new(), 0);
        for at in breaks {
            tagged.extend([&text[done..at], TAGGED]);
            done = at + 1;
        }
        (tagged + &text[done..]).into()
    }
}

/// `plain`, with a [`Mark::Break`] for each line break that has a tag in `tagged`.
pub fn mark_breaks(plain: String, tagged: &str) -> String {
    if plain.matches('\n').count() != tagged.matches('\n').count() {
        return plain;
    }
    let (before, after) = TAGGED.split_once('\n').expect("a tag is around a line break");
    let (mut marked, mut last, mark) = (String::new(), None::<&str>, Mark::Break.text());
    for (line, twin) in plain.split('\n').zip(tagged.split('\n')) {
        match (last.replace(twin), twin.strip_prefix(after)) {
            (None, _) => marked += line,
            // Inside a `set` or `filter` block, the plain line has been indented already.
            (Some(last), Some(own)) if last.ends_with(before) => {
                marked.extend([&mark, &line[blanks(line).saturating_sub(blanks(own))..]]);
            }
            _ => marked.extend(["\n", line]),
        }
    }
    marked
}

/// Whether this line of a tagged text goes on with a token.
pub fn continues_token(line: &str) -> bool {
    TAGGED.split_once('\n').is_some_and(|(_, after)| line.starts_with(after))
}

fn blanks(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
