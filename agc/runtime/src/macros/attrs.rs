//! The methods of `Attrs` that are no attributes.

/// Declares those of them that are listed.
#[doc(hidden)]
#[macro_export]
macro_rules! __attrs_methods {
    ($attrs:ident, $tree:ident, $arenas:ident, $root:ident, [$($method:ident),* $(,)?] $(,)?) => {
        #[allow(dead_code, clippy::all, clippy::pedantic, clippy::nursery)]
        impl<'t> $attrs<'t> {
            $($crate::__attrs_methods!($method: 't, $tree, $arenas, $root);)*
        }
    };
    (view: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// The production and the children of `node`, which may be a computed one.
        pub fn view<N: $crate::internal::Sort<Language = $arenas>>(&self, node: N) -> N::View<$t> {
            self.engine.forest().view(node)
        }
    };
    (span: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// Where `node`, which may be a computed one, stands in the text.
        pub fn span<N: $crate::internal::Sort<Language = $arenas>>(&self, node: N) -> $crate::Span {
            self.engine.forest().span(self.engine.store.erase(node))
        }
    };
    (source_path: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// The path of the file in which `node` stands, as it was given.
        pub fn source_path(&self, node: impl $crate::internal::Locate<$arenas>) -> &$t str {
            self.engine.source_path(node)
        }
    };
    (node: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// `node` without its sort, for generic tools and for strategies.
        pub fn node<N>(&self, node: N) -> $crate::Node<'_>
        where
            N: $crate::internal::NodeRef<Id: $crate::internal::Sort<Language = $arenas>>,
        {
            self.engine.enter();
            self.engine.any_node(node)
        }
    };
    (make: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// Makes the node that `view` shows, at the position of the node `origin`.
        pub fn make<V>(&self, origin: impl $crate::internal::Sort<Language = $arenas>, view: V) -> V::Id
        where
            V: $crate::internal::Make<Id: $crate::internal::Sort<Language = $arenas>>,
        {
            self.engine.make(origin, view)
        }
    };
    (rewrite: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// The tree that `strategy` makes of this one, or why it makes none.
        pub fn rewrite<'a>(
            &'a self,
            strategy: impl $crate::strategy::Strategy<'a>,
        ) -> ::core::result::Result<$tree, $crate::Diagnostic> {
            self.engine.rewrite(strategy).map(|store| $tree { store })
        }
    };
    (tree: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// A tree of its own with a copy of `root`, which may be a made node.
        pub fn tree(&self, root: $root) -> $tree {
            $tree { store: self.engine.extract(self.engine.store.erase(root)) }
        }
    };
    (with_limits: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// These attributes, with other limits on calls, fixed points and rewrites.
        #[must_use]
        pub fn with_limits(mut self, limits: $crate::Limits) -> Self {
            self.engine.limits = limits;
            self
        }
    };
    (print: $t:lifetime, $tree:ident, $arenas:ident, $root:ident) => {
        /// The text of `node`, which may have been computed.
        pub fn print<N>(&self, node: N) -> $crate::Printed<'_, $arenas>
        where
            N: $crate::internal::Sort<Language = $arenas>,
        {
            let nursery = ::core::option::Option::Some(self.engine.forest().nursery);
            $crate::Printed::new(self.engine.store, nursery, self.engine.store.erase(node))
        }
    };
}

/// What checks the conditions of another tree.
#[doc(hidden)]
#[macro_export]
macro_rules! __check_other {
    ($tree:ident) => {
        ::core::option::Option::Some(|store| {
            let tree = $tree { store };
            let attrs = tree.attrs();
            ::std::vec::Vec::clone(attrs.diagnostics(tree.root()))
        })
    };
}
