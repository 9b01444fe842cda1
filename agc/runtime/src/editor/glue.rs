//! What generated code says about its `Tree`, for an editor.

use crate::evaluate::Engine;
use crate::facts::Facts;
use crate::parse::{Grammar, Workers};
use crate::print::Printable;
use crate::run::{Session, Stop};
use crate::tree::{FileList, Store};
use crate::{Diagnostic, Node};

/// Implemented on `Tree`, by [`described!`].
pub trait Described: Sized + 'static {
    /// The arenas.
    type Language: Printable;
    /// The parser.
    type Syntax: Grammar<Language = Self::Language>;

    /// [`Store::join`], if a program is many files.
    const JOIN: Option<Join<Self::Language>>;

    /// The tree with this store.
    fn of(store: Store<Self::Language>) -> Self;
    /// Its store.
    fn store_of(tree: &Self) -> &Store<Self::Language>;
    /// The threads that can parse.
    fn workers() -> Workers<Self::Language>;
    /// Lets new attributes of a tree answer.
    fn evaluate(
        session: &Session,
        tree: &Self,
        question: Question<'_, Self::Language>,
    ) -> Result<(), Stop>;
}

type Join<L> = fn(FileList, &[(&str, &Store<L>)]) -> Result<Store<L>, Diagnostic>;

/// Implements [`Described`].
#[doc(hidden)]
#[macro_export]
macro_rules! __described {
    ($tree:ident, $arenas:ident, $syntax:ty, $evaluate:ident, $join:expr $(,)?) => {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        impl $crate::editor::Described for $tree {
            type Language = $arenas;
            type Syntax = $syntax;

            const JOIN: ::core::option::Option<
                fn(
                    $crate::internal::FileList,
                    &[(&::core::primitive::str, &$crate::internal::Store<$arenas>)],
                )
                    -> ::core::result::Result<$crate::internal::Store<$arenas>, $crate::Diagnostic>,
            > = $join;

            fn of(__store: $crate::internal::Store<$arenas>) -> Self {
                Self { store: __store }
            }

            fn store_of(__tree: &Self) -> &$crate::internal::Store<$arenas> {
                &__tree.store
            }

            fn workers() -> $crate::internal::Workers<$arenas> {
                $crate::__workers!($arenas)
            }

            fn evaluate(
                __session: &$crate::run::Session,
                __tree: &Self,
                __question: $crate::editor::Question<'_, $arenas>,
            ) -> ::core::result::Result<(), $crate::run::Stop> {
                $evaluate(__session, __tree, __question)
            }
        }
    };
}
pub use __described as described;

/// Applies the rewrite with this index among the grammar's, unless it has parameters.
type Rewrites<'a> = &'a dyn Fn(usize, Node<'a>) -> Option<Node<'a>>;

/// The attributes of one tree, without their type.
pub(super) struct Evaluation<'a, 't, L> {
    pub engine: &'a Engine<'t, L>,
    pub conditions: &'a dyn Fn() -> Vec<Diagnostic>,
    pub facts: &'a dyn Fn(&mut Facts),
    pub rewrites: Rewrites<'a>,
}

/// Something that waits for the attributes of a tree.
pub struct Question<'q, L>(pub(super) &'q mut dyn FnMut(Evaluation<'_, '_, L>));

impl<L> Question<'_, L> {
    /// Takes what they can do.
    pub fn answer<'a>(
        self,
        engine: &'a Engine<'_, L>,
        conditions: &'a dyn Fn() -> Vec<Diagnostic>,
        facts: &'a dyn Fn(&mut Facts),
        rewrites: Rewrites<'a>,
    ) {
        (self.0)(Evaluation { engine, conditions, facts, rewrites });
    }
}
