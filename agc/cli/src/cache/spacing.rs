//! Lays a module out so that an edit moves as little of it as possible.
//!
//! rustc reuses a compiled function only if its lines have not moved. And what any macro has written
//! counts as changed once a macro call around it changes its length. So here the module loses its
//! outermost macro, which only checks the runtime's version, and empty lines bring each item to a
//! round line number.

use agc_runtime::run::MODULE_FILE;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use serde_json::Value;
use std::ops::Range;

/// A member of an `impl`, or an item of the grammar's own Rust, starts at a multiple of this many lines.
const MEMBER_LINES: usize = 32;
/// Any other item starts at a multiple of this many, which leaves room for more members before it.
const ITEM_LINES: usize = 64 * MEMBER_LINES;

/// A module as rustc gets it.
#[derive(Default)]
pub struct Spaced {
    pub text: String,
    lines: usize,
    pieces: Vec<Piece>,
}

/// A part of the module that is copied as it is.
struct Piece {
    /// Where it starts in the spaced text.
    start: usize,
    original: Range<usize>,
}

impl Spaced {
    pub fn of(module: agc_compiler::Module<'_>) -> Self {
        Self::new(module.rust(), &|at| module.origin(at..at + 1).is_some())
    }

    /// `is_written` tells whether a byte is the grammar's own. A text of another shape stays as it is.
    fn new(rust: &str, is_written: &dyn Fn(usize) -> bool) -> Self {
        let (Range { mut start, end }, items) = unwrap(rust).unwrap_or((0..rust.len(), Vec::new()));
        let mut starts = Vec::new();
        item_starts(&items, &mut |at, is_member| starts.push((at, is_member || is_written(at))));
        let mut spaced = Self::default();
        for (at, is_member) in starts {
            // An item that shares its line with another token stays there.
            let before = rust[..at].trim_end_matches([' ', '\t']);
            if before.ends_with('\n') {
                spaced.copy(rust, start..before.len());
                spaced.skip_to_multiple(if is_member { MEMBER_LINES } else { ITEM_LINES });
                start = before.len();
            }
        }
        spaced.copy(rust, start..end);
        spaced
    }

    fn copy(&mut self, rust: &str, original: Range<usize>) {
        let text = &rust[original.clone()];
        self.pieces.push(Piece { start: self.text.len(), original });
        self.text += text;
        self.lines += text.matches('\n').count();
    }

    fn skip_to_multiple(&mut self, lines: usize) {
        let goal = self.lines.next_multiple_of(lines);
        self.text += &"\n".repeat(goal - self.lines);
        self.lines = goal;
    }

    /// The module's byte for one of the spaced text.
    pub fn original(&self, offset: usize) -> usize {
        let piece = &self.pieces[self.pieces.partition_point(|it| it.start <= offset) - 1];
        (piece.original.start + (offset - piece.start)).min(piece.original.end)
    }

    /// Makes the bytes of each span in a diagnostic of rustc those of the module.
    pub fn restore(&self, json: &mut Value) {
        if json["file_name"].as_str().is_some_and(|file| file.ends_with(MODULE_FILE)) {
            for key in ["byte_start", "byte_end"] {
                json[key] = json[key].as_u64().map(|at| self.original(at as usize)).into();
            }
        }
        match json {
            Value::Array(items) => items.iter_mut().for_each(|it| self.restore(it)),
            Value::Object(fields) => fields.values_mut().for_each(|it| self.restore(it)),
            _ => {}
        }
    }
}

/// The bytes and the tokens of `ITEMS` in `generated! { interface N; ITEMS }`.
fn unwrap(rust: &str) -> Option<(Range<usize>, Vec<TokenTree>)> {
    let last = rust.parse::<TokenStream>().ok()?.into_iter().last()?;
    let body = braces(&last)?;
    let mut tokens = body.stream().into_iter();
    let start = tokens.find(|it| is_punct(it, ';'))?.span().byte_range().end;
    Some((start..body.span_close().byte_range().start, tokens.collect()))
}

/// Reports the first byte of each item in order, and whether the item lies in another.
fn item_starts(tokens: &[TokenTree], found: &mut dyn FnMut(usize, bool)) {
    for item in tokens.split_inclusive(|it| braces(it).is_some() || is_punct(it, ';')) {
        found(item[0].span().byte_range().start, false);
        let has = |word| item.iter().any(|it| matches!(it, TokenTree::Ident(it) if it == word));
        if let Some(body) = item.last().and_then(braces).filter(|_| has("impl") && !has("fn")) {
            item_starts(&Vec::from_iter(body.stream()), &mut |at, _| found(at, true));
        }
    }
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == wanted)
}

#[cfg(test)]
mod tests {
    use super::*;
    use agc_compiler::Compiler;

    const GRAMMAR: &str = r#"
        syn v: usize on S, A;
        S = A { self.v = a.v; }
        A::One = "1" { self.v = first(); }
        A::Two = "2" { self.v = TEXT.len() + 2; }
        rust {
            fn first() -> usize { 1 }
            const TEXT: &str = "é;
                }

                fn in_a_string() {}
            ";
        }"#;

    fn spaced(grammar: &str) -> (String, Spaced) {
        let compiled = Compiler::new().with_runner().generate_from("s.ag", grammar);
        let module = compiled.module().unwrap();
        (module.rust().to_owned(), Spaced::of(module))
    }

    #[test]
    fn an_edit_leaves_the_other_items_on_their_lines() {
        let tail = |grammar: &str| {
            let text = spaced(grammar).1.text;
            assert!(!text.contains("generated!"));
            text.lines().position(|line| line.starts_with("mod parser")).unwrap()
        };
        for (old, new) in [
            ("= first()", "= first()\n+ 1\n+ 2"),
            ("= a.v", "= a.v + 1"),
            ("rust {", "rust {\nfn another() {\n}\n"),
        ] {
            assert_eq!(tail(&GRAMMAR.replace(old, new)), tail(GRAMMAR), "{new}");
        }
    }

    #[test]
    fn strings_stay_whole_and_each_character_leads_back() {
        let (rust, spaced) = spaced(GRAMMAR);
        assert!(
            spaced.text.contains(&GRAMMAR[GRAMMAR.find('é').unwrap()..GRAMMAR.rfind('"').unwrap()])
        );
        for (at, character) in spaced.text.char_indices().filter(|it| it.1 != '\n') {
            assert!(rust[spaced.original(at)..].starts_with(character), "{at}");
        }
    }

    #[test]
    fn a_text_that_is_not_rust_is_left_to_rustc() {
        let spaced = Spaced::new("m! { 1;\nfn f( {}\n}", &|_| false);
        assert_eq!((spaced.text.as_str(), spaced.original(9)), ("m! { 1;\nfn f( {}\n}", 9));
    }
}
