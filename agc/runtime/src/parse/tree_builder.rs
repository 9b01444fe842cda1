//! The builder that stores a tree.

use super::builder::Builder;
use super::driver::{check_len, parse_from};
use super::error::ParseError;
use super::grammar::Grammar;
use crate::Span;
use crate::tree::{Field, Language, Store, Token};

/// Parses `text` to a tree.
pub fn parse<G: Grammar>(text: &str) -> Result<Store<G::Language>, ParseError> {
    parse_as::<G>(text, G::Language::SHAPE.start)
}

/// The same, for any of the start sorts.
pub fn parse_as<G: Grammar>(text: &str, sort: u16) -> Result<Store<G::Language>, ParseError> {
    check_len(text.len())?;
    let mut builder = TreeBuilder::<G>(Store::new(text));
    let (root, comments) = parse_from::<G>(text, G::FORMS.entry(sort), &mut builder)?;
    let mut store = builder.0;
    (store.root_sort, store.root) = (sort, root.start);
    if let Some(list) = G::FILES.filter(|_| sort == G::Language::SHAPE.start) {
        store.add_program(list, &[root]);
    }
    (store.comments, store.is_parsed) = (comments, true);
    store.shrink_to_fit();
    Ok(store)
}

struct TreeBuilder<G: Grammar>(Store<G::Language>);

impl<G: Grammar> Builder for TreeBuilder<G> {
    #[inline]
    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String> {
        let mut token = Token(Field { start: span.start, len: span.end - span.start });
        if text.len() != token.0.len as usize {
            // It spans a CRLF, so its text is not a slice of the input.
            token = self.0.text.add(text, span).ok_or("the input is too large")?;
        }
        G::convert(&mut self.0.arenas, terminal, text, token)
    }

    #[inline]
    fn respell(&mut self, token: Field, span: Span, spelling: &'static str) -> Field {
        let text = &mut self.0.text;
        if text.get(Token(token)) == spelling {
            return token;
        }
        text.add(spelling, span).unwrap_or_else(|| text.token(spelling, span)).0
    }

    #[inline]
    fn nodes(&mut self, sort: u16, elements: &[Field]) -> Field {
        self.0.arenas.arena_mut(sort).pack_list(elements).0
    }

    #[inline]
    fn tokens(&mut self, elements: &[Field]) -> Field {
        self.0.pack_token_list(elements).0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, sort: u16, variant: u16, children: &[Field], span: Span) -> Field {
        Field::index(self.0.arenas.arena_mut(sort).pack(variant, children, span))
    }
}
