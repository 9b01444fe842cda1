//! The places that the first argument of a statement stands for. A made token has none.

use crate::tree::{AnyNode, ChildKind, Forest, Items, Language, List, Locate, Sort, Text, Token};
use crate::{Each, Span};

/// Each element of the child with this number, or only one token of a list.
pub fn child<L: Language>(
    forest: Forest<'_, '_, L>,
    node: impl Sort,
    child: usize,
    only: Option<usize>,
) -> Vec<Span> {
    elements(forest, node.erase(), child, only)
}

fn elements<L: Language>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
    child: usize,
    only: Option<usize>,
) -> Vec<Span> {
    let (mut fields, mut elements) = (Vec::new(), Vec::new());
    let shape = &forest.open(node, &mut fields).children[child];
    match only {
        None => forest.elements(shape, fields[child], &mut elements),
        Some(position) => elements.push(forest.store.token_list(Items(fields[child]))[position]),
    }
    let place = |element| match shape.kind {
        ChildKind::Node(_) => Some(forest.element_span(shape.kind, element)),
        kind => written(&forest.store.text, forest.token(kind, element)),
    };
    elements.into_iter().filter_map(place).collect()
}

/// A node, a span or the text of a token.
pub fn value<L>(forest: Forest<'_, '_, L>, value: &(impl Locate<L> + ?Sized)) -> Vec<Span> {
    Vec::from_iter(value.locate(forest))
}

/// The text of a token, or of several.
pub fn text<L>(forest: Forest<'_, '_, L>, value: &(impl Tokens + ?Sized)) -> Vec<Span> {
    let (text, mut places) = (&forest.store.text, Vec::new());
    value.each(&mut |it| places.extend(text.find(it).and_then(|it| written(text, it))));
    places
}

fn written(text: &Text, token: Token) -> Option<Span> {
    let span = text.span(token);
    text.input()
        .get(span.range())
        .is_some_and(|it| std::ptr::eq(it, text.get(token)))
        .then_some(span)
}

/// What can be defined, or refer to something.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` is not a name in the input",
    label = "expected a token's text, as a `&str`"
)]
pub trait Tokens {
    /// Gives the text of each.
    fn each(&self, take: &mut dyn FnMut(&str));
}

impl Tokens for str {
    fn each(&self, take: &mut dyn FnMut(&str)) {
        take(self);
    }
}

impl<T: Tokens + ?Sized> Tokens for &T {
    fn each(&self, take: &mut dyn FnMut(&str)) {
        T::each(self, take);
    }
}

impl<T: Tokens> Tokens for Option<T> {
    fn each(&self, take: &mut dyn FnMut(&str)) {
        self.iter().for_each(|it| it.each(take));
    }
}

impl<T: Tokens + Clone> Tokens for List<'_, T> {
    fn each(&self, take: &mut dyn FnMut(&str)) {
        self.iter().for_each(|it| it.each(take));
    }
}

impl<T: Tokens> Tokens for Each<'_, T> {
    fn each(&self, take: &mut dyn FnMut(&str)) {
        self.iter().for_each(|it| it.each(take));
    }
}
