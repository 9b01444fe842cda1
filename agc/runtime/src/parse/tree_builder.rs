//! The builder that stores a tree.

use super::builder::Builder;
use super::grammar::Grammar;
use crate::Span;
use crate::tree::{Field, Language, Store, Token};

pub(super) struct TreeBuilder<G: Grammar> {
    pub store: Store<G::Language>,
}

impl<G: Grammar> TreeBuilder<G> {
    pub fn new(text: &str) -> Self {
        Self { store: Store::new(text) }
    }

    /// The tree whose `root` is of this `sort`.
    pub fn finish(self, sort: u16, root: Field, comments: Vec<Span>) -> Store<G::Language> {
        let mut store = self.store;
        (store.root_sort, store.root) = (sort, root.start);
        if let Some(list) = G::FILES.filter(|_| sort == G::Language::SHAPE.start) {
            store.add_program(list, &[root]);
        }
        (store.comments, store.is_parsed) = (comments, true);
        store.shrink_to_fit();
        store
    }
}

impl<G: Grammar> Builder for TreeBuilder<G> {
    #[inline]
    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String> {
        let mut token = Token(Field { start: span.start, len: span.end - span.start });
        if text.len() != token.0.len as usize {
            // It spans a CRLF, so its text is not a slice of the input.
            token = self.store.text.add(text, span).ok_or("the input is too large")?;
        }
        G::convert(&mut self.store.arenas, terminal, text, token)
    }

    #[inline]
    fn respell(&mut self, token: Field, span: Span, spelling: &'static str) -> Field {
        let text = &mut self.store.text;
        if text.get(Token(token)) == spelling {
            return token;
        }
        text.add(spelling, span).unwrap_or_else(|| text.token(spelling, span)).0
    }

    #[inline]
    fn nodes(&mut self, sort: u16, elements: &[Field]) -> Field {
        self.store.arenas.arena_mut(sort).pack_list(elements).0
    }

    #[inline]
    fn tokens(&mut self, elements: &[Field]) -> Field {
        self.store.pack_token_list(elements).0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, sort: u16, variant: u16, children: &[Field], span: Span) -> Field {
        Field::index(self.store.arenas.arena_mut(sort).pack(variant, children, span))
    }
}
