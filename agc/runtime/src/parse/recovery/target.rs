//! What a parse that recovers makes of its input: a tree, or nothing.

use super::journal::Journal;
use crate::Span;
use crate::parse::builder::Builder;
use crate::parse::grammar::Grammar;
use crate::parse::lexemes::Converter;
use crate::parse::reduction::{Entry, Reduction};
use crate::parse::tree_builder::TreeBuilder;
use crate::tree::{AnyNode, Field, Sizes, Store};

/// A builder that can take its work back.
pub(super) trait Target {
    const BUILDS: bool;

    /// Is told of each terminal of the input before the parser with this `stack` tries it.
    #[inline(always)]
    fn foresee(&mut self, _stack: &[Entry], _terminal: u16, _span: Span) {}
    /// A token of the input, or why it has no value.
    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String>;
    /// A token that is not in the input.
    fn made_token(&mut self, terminal: u16, text: &str, span: Span) -> Field;
    /// The value of a rule, and its node if it is one.
    fn reduce(&mut self, rule: u32, right: &[Entry], span: Span) -> (Field, Option<AnyNode>);
    /// Adds a moment to go back to.
    fn save(&mut self);
    /// Goes back to the moment with this number, and forgets the later ones.
    fn restore(&mut self, number: usize);
}

impl<G: Grammar> Target for Converter<G> {
    const BUILDS: bool = false;

    fn token(&mut self, terminal: u16, text: &str, _: Span) -> Result<Field, String> {
        self.refusal(terminal, text).map_or(Ok(Field::absent(0)), Err)
    }

    fn made_token(&mut self, _: u16, _: &str, _: Span) -> Field {
        Field::absent(0)
    }

    fn reduce(&mut self, _: u32, _: &[Entry], _: Span) -> (Field, Option<AnyNode>) {
        (Field::absent(0), None)
    }

    fn save(&mut self) {}

    fn restore(&mut self, _: usize) {}
}

pub(super) struct TreeTarget<G: Grammar> {
    builder: Recorder<G>,
    pending: Vec<Field>,
    sizes: Sizes,
}

struct Recorder<G: Grammar> {
    tree: TreeBuilder<G>,
    /// Of the contents of lists and groups.
    journal: Journal<Field>,
    built: Option<AnyNode>,
}

impl<G: Grammar> TreeTarget<G> {
    pub fn new(text: &str) -> Self {
        let builder =
            Recorder { tree: TreeBuilder::new(text), journal: Journal::new(), built: None };
        Self { builder, pending: Vec::new(), sizes: Sizes::new::<G::Language>() }
    }

    pub fn finish(self, sort: u16, root: Field, comments: Vec<Span>) -> Store<G::Language> {
        self.builder.tree.finish(sort, root, comments)
    }
}

impl<G: Grammar> Target for TreeTarget<G> {
    const BUILDS: bool = true;

    #[inline]
    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String> {
        self.builder.token(terminal, text, span)
    }

    fn made_token(&mut self, terminal: u16, text: &str, span: Span) -> Field {
        let store = &mut self.builder.tree.store;
        let token = store.text.token(text, span);
        crate::guard::guarded(|| G::convert(&mut store.arenas, terminal, text, token).ok())
            .flatten()
            .unwrap_or(token.0)
    }

    #[inline]
    fn reduce(&mut self, rule: u32, right: &[Entry], span: Span) -> (Field, Option<AnyNode>) {
        let Self { builder, pending, .. } = self;
        builder.built = None;
        (G::reduce(rule, Reduction { builder, pending, right, span }), self.builder.built)
    }

    fn save(&mut self) {
        self.builder.journal.save(&self.pending);
        self.sizes.save(&self.builder.tree.store);
    }

    fn restore(&mut self, number: usize) {
        self.builder.journal.restore(&mut self.pending, number);
        self.sizes.restore(&mut self.builder.tree.store, number);
    }
}

impl<G: Grammar> Builder for Recorder<G> {
    #[inline]
    fn token(&mut self, terminal: u16, text: &str, span: Span) -> Result<Field, String> {
        self.tree.token(terminal, text, span)
    }

    #[inline]
    fn respell(&mut self, token: Field, span: Span, spelling: &'static str) -> Field {
        self.tree.respell(token, span, spelling)
    }

    #[inline]
    fn nodes(&mut self, sort: u16, elements: &[Field]) -> Field {
        self.tree.nodes(sort, elements)
    }

    #[inline]
    fn tokens(&mut self, elements: &[Field]) -> Field {
        self.tree.tokens(elements)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, sort: u16, variant: u16, children: &[Field], span: Span) -> Field {
        let node = self.tree.node(sort, variant, children, span);
        self.built = Some(AnyNode { sort, index: node.start });
        node
    }

    #[inline]
    fn release(&mut self, pending: &[Field], kept: usize) {
        self.journal.cut(pending, kept);
    }
}
