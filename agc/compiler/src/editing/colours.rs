//! What each word of a file is, for editors that take their colours from the server.

use super::answers::Kind;
use super::texts::identity;
use super::workspace::Workspace;
use crate::model::is_keyword;
use crate::syntax::draft::{self, DECLARATIONS, Lexeme};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

/// The other words of the notation.
const WORDS: [&str; 37] = [
    "after",
    "and",
    "before",
    "between",
    "blank_lines",
    "brackets",
    "broken",
    "by",
    "circular",
    "comment_lines",
    "copy",
    "cycle",
    "drop",
    "enclosing",
    "escape",
    "except",
    "first_line",
    "fold",
    "forward",
    "from",
    "ignore_case",
    "include",
    "left",
    "nested",
    "node",
    "none",
    "on",
    "parent",
    "reserved",
    "right",
    "rust",
    "silent",
    "tab",
    "then",
    "trailing",
    "until",
    "with",
];

impl Workspace<'_> {
    /// In the order of the text. A comment or a string may cover several lines.
    pub fn colours(&mut self, path: &Path) -> Vec<(Range<usize>, Kind)> {
        let path = &identity(path);
        let (project, text) = (self.project_of(path), self.text(path));
        let resolved = project.resolved(&mut self.texts);
        let uses = resolved.index.uses.iter().filter(|it| resolved.paths[it.word.file] == *path);
        let names: BTreeMap<_, _> =
            uses.rev().map(|it| (it.word.start as usize, &it.thing)).collect();
        let rust = resolved.index.rust.iter().filter(|it| resolved.paths[it.file] == *path);
        let rust: BTreeMap<_, _> = rust.map(|it| (it.start as usize, it.end as usize)).collect();
        let is_rust = |at: usize| rust.range(..=at).next_back().is_some_and(|it| at < *it.1);
        let colour = |(lexeme, range): (Lexeme, Range<usize>)| {
            let word = &text[range.clone()];
            let is_own =
                !is_rust(range.start) && (DECLARATIONS.contains(&word) || WORDS.contains(&word));
            let kind = match (lexeme, names.get(&range.start)) {
                (Lexeme::Comment, _) => Kind::Comment,
                (Lexeme::String | Lexeme::Char, _) => Kind::String,
                (Lexeme::Number, _) => Kind::Number,
                (Lexeme::Word, Some(thing)) => resolved.kind(thing),
                (Lexeme::Word, _) if is_own || is_keyword(word) || word == "self" => Kind::Keyword,
                _ => return None,
            };
            Some((range, kind))
        };
        draft::lexemes(&text).filter_map(colour).collect()
    }
}
