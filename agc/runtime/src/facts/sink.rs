//! Takes what the statements say.

use super::at;
use super::kind::SymbolKind;
use crate::Span;
use crate::tree::{AnyNode, ChildKind, Count, Forest, Language, NodeRef, Sort};
use std::fmt::Display;
use std::iter::successors;

/// The facts of one tree, in any order. Descriptions and suggestions are made only where wanted.
#[derive(Clone, Default)]
#[cfg_attr(not(feature = "editor"), allow(dead_code))]
pub struct Facts {
    pub(crate) definitions: Vec<Definition>,
    /// Each name, with the node that it refers to.
    pub(crate) references: Vec<(Span, Option<Holder>)>,
    /// A description is wanted for each place that holds one of these.
    pub(crate) to_describe: Vec<Span>,
    pub(crate) descriptions: Vec<(Span, String)>,
    /// Suggestions are wanted for each place that holds this.
    pub(crate) cursor: Option<Span>,
    pub(crate) suggestions: Vec<(Span, Vec<String>)>,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "editor"), allow(dead_code))]
pub(crate) struct Definition {
    pub name: Span,
    pub kind: SymbolKind,
    pub holder: Holder,
    /// How many nodes below that have its very place.
    pub wraps: usize,
}

/// A node by its sort and its place, which its copies in computed children share. Or else a token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Holder {
    sort: Option<u16>,
    pub(crate) span: Span,
}

impl Holder {
    fn of<L: Language>(forest: Forest<'_, '_, L>, node: AnyNode) -> Self {
        Self { sort: Some(node.sort), span: forest.span(node) }
    }

    pub(crate) fn token(span: Span) -> Self {
        Self { sort: None, span }
    }
}

/// The child that has the place of `node`.
fn wrapped<L: Language>(forest: Forest<'_, '_, L>, node: AnyNode) -> Option<AnyNode> {
    let mut fields = Vec::new();
    forest.open(node, &mut fields).children.iter().zip(fields).find_map(|(child, field)| {
        let (ChildKind::Node(sort), Count::One) = (child.kind, child.count) else { return None };
        Some(AnyNode { sort, index: field.start })
            .filter(|&it| forest.span(it) == forest.span(node))
    })
}

impl Facts {
    /// `define!`
    pub fn define<L: Language>(
        &mut self,
        forest: Forest<'_, '_, L>,
        names: Vec<Span>,
        node: impl Sort<Language = L>,
        kind: SymbolKind,
    ) {
        let holder = Holder::of(forest, node.erase());
        let wraps = successors(Some(node.erase()), |&it| wrapped(forest, it)).count() - 1;
        self.definitions.extend(names.into_iter().map(|name| Definition {
            name,
            kind,
            holder,
            wraps,
        }));
    }

    /// `refer!`
    pub fn refer<L: Language>(
        &mut self,
        forest: Forest<'_, '_, L>,
        names: Vec<Span>,
        target: impl Target<L>,
    ) {
        let holder = target.holder(forest);
        self.references.extend(names.into_iter().map(|name| (name, holder)));
    }

    /// The place for which `describe!` has to run, if any.
    pub fn to_describe(&self, places: Vec<Span>) -> Option<Span> {
        places.into_iter().find(|place| self.to_describe.iter().any(|&it| place.holds(it)))
    }

    /// `describe!`
    pub fn describe(&mut self, place: Span, text: String) {
        self.descriptions.push((place, text));
    }

    /// The place for which `suggest!` has to run, if any.
    pub fn to_suggest(&self, places: Vec<Span>) -> Option<Span> {
        places.into_iter().find(|place| self.cursor.is_some_and(|it| place.holds(it)))
    }

    /// `suggest!`
    pub fn suggest(&mut self, place: Span, names: impl IntoIterator<Item: Display>) {
        self.suggestions.push((place, names.into_iter().map(|it| it.to_string()).collect()));
    }
}

/// What a name can refer to.
#[diagnostic::on_unimplemented(
    message = "a name cannot refer to a `{Self}`",
    label = "expected the id of a node, the token that it defines, or an `Option` of either"
)]
pub trait Target<L> {
    /// What holds its definition, if that is known.
    fn holder(self, forest: Forest<'_, '_, L>) -> Option<Holder>;
}

impl<L: Language, N: NodeRef<Id: Sort<Language = L>>> Target<L> for N {
    fn holder(self, forest: Forest<'_, '_, L>) -> Option<Holder> {
        Some(Holder::of(forest, self.id().erase()))
    }
}

/// The token of a `define!`. No definition has the empty place that any other text gets.
impl<L> Target<L> for &str {
    fn holder(self, forest: Forest<'_, '_, L>) -> Option<Holder> {
        Some(Holder::token(at::text(forest, self).pop().unwrap_or_default()))
    }
}

impl<L, T: Target<L>> Target<L> for Option<T> {
    fn holder(self, forest: Forest<'_, '_, L>) -> Option<Holder> {
        self?.holder(forest)
    }
}

impl<L, T: Target<L> + Copy> Target<L> for &Option<T> {
    fn holder(self, forest: Forest<'_, '_, L>) -> Option<Holder> {
        (*self)?.holder(forest)
    }
}
