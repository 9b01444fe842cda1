//! Takes what the statements say.

use super::kind::SymbolKind;
use crate::Span;
use crate::tree::{AnyNode, Forest, Language, NodeRef, Sort};
use std::fmt::Display;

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
}

/// A node by its sort and its place, which its copies in computed children share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Holder {
    pub sort: u16,
    pub span: Span,
}

impl Holder {
    fn of<L: Language>(forest: Forest<'_, '_, L>, node: AnyNode) -> Self {
        Self { sort: node.sort, span: forest.span(node) }
    }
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
        self.definitions.extend(names.into_iter().map(|name| Definition { name, kind, holder }));
    }

    /// `refer!`
    pub fn refer<L: Language>(
        &mut self,
        forest: Forest<'_, '_, L>,
        names: Vec<Span>,
        target: impl Target<L>,
    ) {
        let holder = target.node().map(|it| Holder::of(forest, it));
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
    label = "expected the id of a node, or an `Option` of one"
)]
pub trait Target<L> {
    /// The node, if there is one.
    fn node(self) -> Option<AnyNode>;
}

impl<L, N: NodeRef<Id: Sort<Language = L>>> Target<L> for N {
    fn node(self) -> Option<AnyNode> {
        Some(self.id().erase())
    }
}

impl<L, T: Target<L>> Target<L> for Option<T> {
    fn node(self) -> Option<AnyNode> {
        self?.node()
    }
}

impl<L, T: Target<L> + Copy> Target<L> for &Option<T> {
    fn node(self) -> Option<AnyNode> {
        (*self)?.node()
    }
}
