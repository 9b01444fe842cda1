//! A node as a fold sees it, whether a tree holds it or not.

use crate::tree::{Field, Items, Language, Store, Token, Value, Values};
use crate::{Diagnostic, Span};

/// A node whose children are folded. Indexing gives a child's field.
pub struct Parts<'a, 't, L> {
    /// The index of its sort, and its variant number.
    pub production: (u16, u16),
    /// Where it stands.
    pub span: Span,
    pub(crate) children: &'a [Field],
    pub(crate) tokens: Tokens<'a, 't, L>,
}

/// What the fields of tokens refer to.
pub(crate) enum Tokens<'a, 't, L> {
    Stored(&'t Store<L>),
    Unstored(&'a Unstored<'t>),
}

/// The tokens on a parser's stack. A token's field is its range of the input.
#[derive(Default)]
pub(crate) struct Unstored<'t> {
    pub input: &'t str,
    /// The elements of lists.
    pub items: Vec<Field>,
    /// The offset and the text of each token that spans a CRLF, in order.
    pub rejoined: Vec<(u32, Box<str>)>,
    /// The texts of interned fields: literals as the grammar spells them.
    pub spellings: Vec<&'static str>,
}

impl Unstored<'_> {
    /// The field of the token at `span`.
    #[inline]
    pub fn token(&mut self, text: &str, span: Span) -> Field {
        let len = span.end - span.start;
        if text.len() != len as usize {
            self.rejoined.push((span.start, text.into()));
        }
        Field { start: span.start, len }
    }

    /// The field of a literal with this spelling.
    pub fn spelt(&mut self, spelling: &'static str) -> Field {
        let index = self.spellings.iter().position(|&it| it == spelling).unwrap_or_else(|| {
            self.spellings.push(spelling);
            self.spellings.len() - 1
        });
        Field { start: index as u32, len: Field::INTERNED }
    }

    /// The field of a list of tokens.
    pub fn list(&mut self, elements: &[Field]) -> Field {
        let start = self.items.len() as u32;
        self.items.extend_from_slice(elements);
        Field { start, len: elements.len() as u32 }
    }
}

impl<'t, L: Language> Parts<'_, 't, L> {
    /// The token of an option.
    #[inline]
    pub fn maybe(&self, child: usize) -> Option<Field> {
        Some(self[child]).filter(|field| field.is_present())
    }

    /// The tokens of a list.
    pub fn many(&self, child: usize) -> impl Iterator<Item = Field> {
        let items = match self.tokens {
            Tokens::Stored(store) => store.token_list(Items(self[child])),
            Tokens::Unstored(_) if !self[child].is_present() => &[],
            Tokens::Unstored(tokens) => &tokens.items[self[child].range()],
        };
        items.iter().copied()
    }

    /// The text of a token that cannot hold a line end.
    #[inline]
    pub fn text(&self, token: Field) -> &'t str {
        match self.tokens {
            Tokens::Stored(store) => store.text.get(Token(token)),
            Tokens::Unstored(tokens) => tokens
                .input
                .get(token.range())
                .unwrap_or_else(|| tokens.spellings[token.start as usize]),
        }
    }

    /// The text of any token, which need not be a slice of the input.
    #[inline]
    pub fn lines(&self, token: Field) -> &str {
        if let Tokens::Unstored(Unstored { rejoined, .. }) = self.tokens
            && let Ok(index) = rejoined.binary_search_by_key(&token.start, |it| it.0)
        {
            return &rejoined[index].1;
        }
        self.text(token)
    }

    /// The value of a token whose class keeps its `values` in a tree.
    #[inline]
    pub fn value<T: Clone>(
        &self,
        token: Field,
        convert: impl FnOnce(&str) -> Result<T, String>,
        values: impl FnOnce(&L) -> &Values<T>,
    ) -> Result<T, Diagnostic> {
        match self.tokens {
            Tokens::Stored(store) => Ok(values(&store.arenas).get(Value(token))),
            Tokens::Unstored(_) => self.converted(convert(self.lines(token))),
        }
    }

    /// The outcome of a conversion, with a refusal placed at this node.
    #[inline]
    pub fn converted<T>(&self, value: Result<T, String>) -> Result<T, Diagnostic> {
        value.map_err(|why| Diagnostic::error(self.span, why))
    }
}

impl<L> std::ops::Index<usize> for Parts<'_, '_, L> {
    type Output = Field;

    #[inline]
    fn index(&self, child: usize) -> &Field {
        &self.children[child]
    }
}
