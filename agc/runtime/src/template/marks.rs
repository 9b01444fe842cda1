//! Marks in the text that Tera renders for one node.
//!
//! Tera passes on nothing but strings, so a mark is text too. It starts with 128 bits that each
//! process draws at random, and that no template can see: a mark reaches no filter but those that
//! join text.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

/// No text that is mostly ASCII holds this, so searching for it is quick.
const FIRST: char = '\u{fdd0}';

static PREFIX: LazyLock<String> = LazyLock::new(|| {
    let [high, low] = [0, 1].map(|half: u8| RandomState::new().hash_one(half));
    format!("{FIRST}{high:016x}{low:016x}")
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Lines from here on are indented like the current one.
    Indent,
    /// Ends the last [`Mark::Indent`].
    Dedent,
    /// Ends the current line, or drops it if it is blank.
    EndLine,
    /// A space, unless the line ends after it.
    Space,
    /// A line break inside a token, after which nothing is added.
    Break,
    /// Stands for the text of the node with this number.
    Hole(usize),
}

impl Mark {
    pub fn text(self) -> String {
        let prefix = &*PREFIX;
        match self {
            Self::Indent => format!("{prefix}>;"),
            Self::Dedent => format!("{prefix}<;"),
            Self::EndLine => format!("{prefix}$;"),
            Self::Space => format!("{prefix}_;"),
            Self::Break => format!("{prefix}/;"),
            Self::Hole(number) => format!("{prefix}{number};"),
        }
    }
}

/// The text before the first mark, that mark, and the text after it.
pub fn split(text: &str) -> Option<(&str, Mark, &str)> {
    text.match_indices(FIRST).find_map(|(offset, _)| {
        let (name, rest) = text[offset..].strip_prefix(&*PREFIX)?.split_once(';')?;
        let mark = match name {
            ">" => Mark::Indent,
            "<" => Mark::Dedent,
            "$" => Mark::EndLine,
            "_" => Mark::Space,
            "/" => Mark::Break,
            number => Mark::Hole(number.parse().ok()?),
        };
        Some((&text[..offset], mark, rest))
    })
}
