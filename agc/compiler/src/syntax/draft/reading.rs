//! What can be read from one file, without its imports.

use crate::ids::Id;
use crate::mistake::Mistakes;
use crate::source::FileId;
use crate::syntax::ast::{Declarations, Import};
use crate::syntax::cursor::Cursor;
use crate::syntax::declarations::until_import;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::tokenize::tokenize;
use logos::Logos;
use std::ops::Range;

/// The tokens and comments of any text, without what is neither.
pub fn lexemes(text: &str) -> impl Iterator<Item = (Kind, Range<usize>)> {
    Kind::lexer(text).spanned().filter_map(|(kind, range)| Some((kind.ok()?, range)))
}

/// The tokens of a file, or none if its brackets do not match.
pub fn tokens(file: FileId, text: &str) -> Vec<Token<'_>> {
    tokenize(file, text, &mut Mistakes::default()).unwrap_or_default()
}

/// The sound declarations and imports of a file, which counts as the first of its grammar.
pub fn declarations(text: &str) -> (Declarations, Vec<Import>) {
    let (tokens, mut all) = (tokens(FileId::new(0), text), Declarations::default());
    if tokens.is_empty() {
        return (all, Vec::new());
    }
    let mut cursor = Cursor::new(&tokens);
    let next = || until_import(&mut cursor, &mut all, &mut Mistakes::default());
    let imports = std::iter::from_fn(next).collect();
    (all, imports)
}

/// The path after each `import`, and where it stands. This is much quicker than [`declarations`].
pub fn imports(text: &str) -> Vec<(String, Range<usize>)> {
    let (mut found, mut last) = (Vec::new(), ["", ""]);
    for (kind, range) in lexemes(text).filter(|it| it.0 != Kind::Comment) {
        let word = &text[range.clone()];
        // After `=` or a literal it is a sort of that name.
        if kind == Kind::String && last[1] == "import" && !last[0].ends_with(['=', '"']) {
            found.extend(syn::parse_str::<syn::LitStr>(word).map(|it| (it.value(), range)));
        }
        last = [last[1], word];
    }
    found
}
