//! What programs see of a tree.

/// Declares `Tree` and `Builder`.
#[doc(hidden)]
#[macro_export]
macro_rules! __tree {
    ($tree:ident, $builder:ident, $arenas:ident, $algebra:ident, $stacks:ident, $root:ident $(,)?) => {
        /// A syntax tree, with its own copy of the text.
        #[derive(Clone, Debug)]
        #[allow(dead_code)]
        pub struct $tree {
            store: $crate::internal::Store<$arenas>,
        }

        #[allow(dead_code, clippy::pedantic, clippy::nursery)]
        impl $tree {
            /// The root node.
            pub fn root(&self) -> $root {
                self.store.root_id()
            }

            $crate::__tree_methods!($arenas, $algebra, $stacks);
        }

        #[doc = ::core::concat!("Builds a [`", ::core::stringify!($tree), "`] without a parser, from the leaves up.")]
        #[derive(Default)]
        #[allow(dead_code)]
        pub struct $builder {
            store: $crate::internal::Store<$arenas>,
            nursery: $crate::internal::Nursery<$arenas>,
        }

        #[allow(dead_code, clippy::pedantic, clippy::nursery)]
        impl $builder {
            /// A builder for a tree that has no text.
            pub fn new() -> Self {
                ::core::default::Default::default()
            }

            /// A builder for a tree whose spans point into `text`.
            pub fn with_text(text: &str) -> Self {
                Self { store: $crate::internal::Store::new(text), nursery: ::core::default::Default::default() }
            }

            /// Makes the node that `view` shows. A node may serve as a child any number of times.
            pub fn make<V>(&self, view: V) -> V::Id
            where
                V: $crate::internal::Make<Id: $crate::internal::Sort<Language = $arenas>>,
            {
                self.make_at(::core::default::Default::default(), view)
            }

            /// Like [`make`](Self::make), for a node that stands at `span`.
            pub fn make_at<V>(&self, span: $crate::Span, view: V) -> V::Id
            where
                V: $crate::internal::Make<Id: $crate::internal::Sort<Language = $arenas>>,
            {
                $crate::internal::Forest { store: &self.store, nursery: &self.nursery }.make(view, span)
            }

            /// The tree below `root`.
            pub fn finish(&self, root: $root) -> $tree {
                let forest = $crate::internal::Forest { store: &self.store, nursery: &self.nursery };
                $tree { store: forest.extract(self.store.erase(root)) }
            }
        }
    };
}

/// Declares those of `recover` and `Tree::is_damaged` that are listed.
#[doc(hidden)]
#[macro_export]
macro_rules! __recovery {
    ($tree:ident, $arenas:ident, $syntax:ty, [$($item:ident),* $(,)?] $(,)?) => {
        $($crate::__recovery!($item: $item, $tree, $arenas, $syntax);)*
    };
    (recover: $name:ident, $tree:ident, $arenas:ident, $syntax:ty) => {
        /// Parses `text` to a tree, whatever syntax errors it has.
        #[allow(dead_code, clippy::pedantic, clippy::nursery)]
        #[inline] // So that only a crate that calls it compiles it.
        pub fn $name(text: &str) -> $crate::Recovered<$tree> {
            $crate::internal::recover::<$syntax>(text).map(|store| $tree { store })
        }
    };
    (is_damaged: $name:ident, $tree:ident, $arenas:ident, $syntax:ty) => {
        #[allow(dead_code, clippy::pedantic, clippy::nursery)]
        impl $tree {
            /// Whether recovery has made `node` up, or made a repair in it and in none of its children.
            pub fn $name<N: $crate::internal::Sort<Language = $arenas>>(&self, node: N) -> bool {
                self.store.is_damaged(self.store.erase(node))
            }
        }
    };
}

/// Declares `Fragment`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fragment {
    ($fragment:ident, $builder:ident, $arenas:ident, $algebra:ident, $stacks:ident $(,)?) => {
        /// The syntax tree of a text that was parsed as another start sort, whose id is `R`.
        #[derive(Clone, Debug)]
        #[allow(dead_code)]
        pub struct $fragment<R> {
            store: $crate::internal::Store<$arenas>,
            sort: ::core::marker::PhantomData<R>,
        }

        #[allow(dead_code, clippy::pedantic, clippy::nursery)]
        impl<R: $crate::internal::Sort<Language = $arenas>> $fragment<R> {
            fn parse<G>(text: &str) -> ::core::result::Result<Self, $crate::ParseError>
            where
                G: $crate::internal::Grammar<Language = $arenas>,
            {
                let store = $crate::internal::parse_as::<G>(text, R::INDEX)?;
                ::core::result::Result::Ok(Self { store, sort: ::core::marker::PhantomData })
            }

            /// The root node.
            pub fn root(&self) -> R {
                self.store.root_id()
            }

            /// A copy of the root in `builder`, where it can become part of a whole tree. All its
            /// nodes stand at `span`.
            pub fn copy_to(&self, builder: &$builder, span: $crate::Span) -> R {
                let forest =
                    $crate::internal::Forest { store: &builder.store, nursery: &builder.nursery };
                builder.store.id(forest.adopt(&self.store, span))
            }

            $crate::__tree_methods!($arenas, $algebra, $stacks);
        }
    };
}

/// The methods that `Tree` and `Fragment` share.
#[doc(hidden)]
#[macro_export]
macro_rules! __tree_methods {
    ($arenas:ident, $algebra:ident, $stacks:ident) => {
        /// The production and the children of `node`.
        #[inline]
        pub fn view<N: $crate::internal::Sort<Language = $arenas>>(&self, node: N) -> N::View<'_> {
            self.store.view(node)
        }

        /// Where `node` stands in the text.
        pub fn span<N: $crate::internal::Sort<Language = $arenas>>(&self, node: N) -> $crate::Span {
            self.store.span(node)
        }

        /// `node` without its sort, for tools that work on any grammar.
        pub fn node<N>(&self, node: N) -> $crate::Node<'_>
        where
            N: $crate::internal::NodeRef<Id: $crate::internal::Sort<Language = $arenas>>,
        {
            self.store.any_node(node)
        }

        /// The text that the tree was parsed from.
        pub fn text(&self) -> &str {
            self.store.text.input()
        }

        /// Where the comments stand in the text, in order.
        pub fn comments(&self) -> &[$crate::Span] {
            &self.store.comments
        }

        /// The text of `node`, by its syntax and layout hints.
        pub fn print<N>(&self, node: N) -> $crate::Printed<'_, $arenas>
        where
            N: $crate::internal::Sort<Language = $arenas>,
        {
            $crate::Printed::new(&self.store, ::core::option::Option::None, self.store.erase(node))
        }

        /// The value that `algebra` gives to `node`. Children go first, from left to right.
        pub fn fold<'t, A: $algebra<'t> + ?::core::marker::Sized, N>(
            &'t self,
            node: N,
            algebra: &mut A,
        ) -> <$stacks<'t, A> as $crate::internal::Carrier<N>>::Value
        where
            N: $crate::internal::Sort<Language = $arenas>,
            $stacks<'t, A>: $crate::internal::Carrier<N>,
        {
            $crate::internal::fold::<A, N, $stacks<'t, A>>(&self.store, algebra, node)
        }
    };
}

/// Declares the id and the view of each sort.
#[doc(hidden)]
#[macro_export]
macro_rules! __views {
    ($(
        $(#[$id_doc:meta])*
        pub struct $id:ident;

        $(#[$view_attribute:meta])*
        pub enum $view:ident $(<$t:lifetime>)? {
            $($(#[$doc:meta])* $variant:ident $({ $($child:ident: $ty:ty),* $(,)? })?,)*
        }
    )*) => {$(
        $(#[$id_doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(nonstandard_style, clippy::pedantic)]
        pub struct $id(u32, $crate::internal::Stamp);

        impl ::core::fmt::Debug for $id {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(::core::stringify!($id)).field(&self.0).finish()
            }
        }

        impl $crate::NodeId for $id {
            type View<'t> = $view $(<$t>)?;

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        $(#[$view_attribute])*
        #[allow(dead_code, nonstandard_style, private_interfaces, clippy::all, clippy::pedantic, clippy::nursery)]
        pub enum $view $(<$t>)? {$(
            $(#[$doc])*
            $variant $({$(
                /// A child.
                $child: $ty,
            )*})?,
        )*}
    )*};
}
