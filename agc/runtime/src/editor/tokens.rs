//! Highlighting.

use super::program::Program;
use crate::Span;
use crate::answers::TokenKind;

/// A token or a comment, which may have several lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
    pub is_definition: bool,
}

impl Program {
    /// Those of a file, in order, but for its brackets and separators.
    pub fn tokens(&self, file: usize) -> Vec<Token> {
        let (Some(extent), index) = (self.extent(file), self.index()) else { return Vec::new() };
        let tokens = self.files()[file].lexemes().iter().filter_map(|lexeme| {
            let name = lexeme.span.after(extent.start);
            let own = index.defined_at(name).map(|it| index.definitions[it]);
            let symbol = own.or_else(|| index.targets(name).first().copied());
            let kind = symbol.map(|it| TokenKind::Symbol(it.kind)).or(lexeme.kind)?;
            Some(Token { span: lexeme.span, kind, is_definition: own.is_some() })
        });
        tokens.collect()
    }
}
