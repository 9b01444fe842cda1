//! All that is compiled again for each grammar.

use super::frontend::{Ask, Attributes, Frontend, Tree};
use super::glue::{Described, Evaluation, Question};
use crate::facts::Facts;
use crate::parse::observer::{self, Outlook};
use crate::parse::{Grammar, Lexicon, recover_each};
use crate::print::{Printable, Printed};
use crate::run::{Embedded, Layout, formatted};
use crate::{Diagnostic, Node, Recovered, Source, Span};
use std::any::Any;
use std::marker::PhantomData;

/// The parser of the trees `T`.
pub(super) struct Parser<T>(pub PhantomData<fn() -> T>);

impl<T: Described> Frontend for Parser<T> {
    fn recover(&self, sources: &[&Source]) -> Vec<Recovered<Box<dyn Tree>>> {
        let outcomes = recover_each::<T::Syntax>(sources, T::workers()).into_iter();
        let recovered = outcomes.map(|(store, errors)| {
            let tree: Box<dyn Tree> = Box::new(T::of(*store.expect("any text has a tree")));
            Recovered { tree, errors }
        });
        recovered.collect()
    }

    fn join(&self, files: &[(&str, &dyn Tree)]) -> Result<Box<dyn Tree>, Diagnostic> {
        let (join, list) = T::JOIN.zip(T::Syntax::FILES).expect("the grammar has files");
        let stores = files.iter().map(|&(path, tree)| {
            let tree = (tree as &dyn Any).downcast_ref().expect("a program has one language");
            (path, T::store_of(tree))
        });
        Ok(Box::new(T::of(join(list, &stores.collect::<Vec<_>>())?)))
    }

    fn lexicon(&self) -> Lexicon {
        Lexicon::of::<T::Syntax>()
    }

    fn literals(&self) -> &'static [&'static str] {
        T::Syntax::LITERALS
    }

    fn class_count(&self) -> usize {
        T::Syntax::SAMPLES.len()
    }

    fn sample(&self, terminal: u16) -> &'static str {
        observer::sample::<T::Syntax>(terminal)
    }

    fn terminals(&self, text: &str) -> Vec<(u16, Span)> {
        observer::terminals::<T::Syntax>(text)
    }

    fn outlook(&self, text: &str, offset: u32) -> Outlook {
        observer::outlook::<T::Syntax>(text, offset)
    }
}

impl<T: Described> Tree for T {
    fn root(&self) -> Node<'_> {
        T::store_of(self).root_view()
    }

    fn text(&self) -> &str {
        T::store_of(self).text.input()
    }

    fn comments(&self) -> &[Span] {
        &T::store_of(self).comments
    }

    fn formatted(&self, layout: Layout) -> Result<String, &'static str> {
        formatted(T::store_of(self), layout, false, true)
    }

    fn pruned(&self) -> Option<Box<dyn Tree>> {
        Some(Box::new(T::of(T::store_of(self).pruned()?)))
    }

    fn evaluate(&self, inputs: &Embedded, ask: &mut Ask<'_>) -> Result<(), String> {
        inputs.with_inputs(|session| T::evaluate(session, self, Question(&mut |it| ask(&it))))
    }
}

impl<'a, L: Printable> Attributes<'a> for Evaluation<'a, '_, L> {
    fn conditions(&self) -> Vec<Diagnostic> {
        (self.conditions)()
    }

    fn state(&self, facts: &mut Facts) {
        self.engine.enter();
        (self.facts)(facts);
    }

    fn root(&self) -> Node<'a> {
        self.engine.on(self.engine.store.root_node())
    }

    fn rewrite(&self, index: usize, node: Node<'a>) -> Option<Node<'a>> {
        (self.rewrites)(index, node)
    }

    fn print(&self, node: Node<'a>) -> String {
        self.printed(node).to_string()
    }

    fn print_file(&self, node: Node<'a>) -> Option<String> {
        let (text, warning) = self.printed(node).to_file();
        // An abstract production is printed without a warning.
        (warning.is_none() && L::reparse(&text, node.sort_index()).is_some()).then_some(text)
    }
}

impl<'a, L: Printable> Evaluation<'a, '_, L> {
    fn printed(&self, node: Node<'a>) -> Printed<'a, L> {
        Printed::new(self.engine.store, Some(self.engine.forest().nursery), node.erased())
    }
}
