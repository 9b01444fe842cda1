//! How the nodes and tokens of a grammar are stored.

/// A name without the `r#` that Rust needs before a keyword.
pub const fn unraw(name: &'static str) -> &'static str {
    match name.as_bytes() {
        [b'r', b'#', ..] => name.split_at(2).1,
        _ => name,
    }
}

/// Declares the struct of the arenas, and the stored form of each sort. All else follows from what
/// each child is [stored as](crate::internal::Stored).
#[doc(hidden)]
#[macro_export]
macro_rules! __nodes {
    (
        #[start($start:literal)]
        pub struct $arenas:ident $({ $($(#[class($class:literal)])? $values:ident: $holder:ty,)* })? $(;)?

        $(
            #[sort($index:literal, $name:literal, $arena:ident, $id:ident, $view:ident $(<$t:lifetime>)? $(,)?)]
            pub enum $node:ident {
                $($variant:ident $({ $($(#[literal($text:literal)])? $child:ident: $ty:ty),* $(,)? })? = $number:literal,)*
            }
        )*
    ) => {
        #[doc(hidden)]
        #[derive(Clone, Default)]
        #[allow(clippy::pedantic)]
        pub struct $arenas {
            $($arena: $crate::internal::Arena<$id>,)*
            $($($values: $holder,)*)?
        }

        impl $crate::internal::Language for $arenas {
            const SHAPE: &'static $crate::internal::Shape = &$crate::internal::Shape {
                start: $start,
                sorts: &[$($crate::internal::SortShape {
                    name: $name,
                    productions: &[$($crate::internal::ProductionShape {
                        name: $crate::internal::unraw(::core::stringify!($variant)),
                        children: &[$($($crate::internal::ChildShape {
                            name: $crate::internal::unraw(::core::stringify!($child)),
                            kind: <$ty as $crate::internal::Stored<$arenas>>::KIND,
                            count: <$ty as $crate::internal::Stored<$arenas>>::COUNT,
                        },)*)?],
                    },)*],
                },)*],
            };

            #[inline]
            fn arena(&self, __sort: u16) -> &dyn $crate::internal::AnyArena {
                match __sort {
                    $($index => &self.$arena,)*
                    _ => ::core::unreachable!(),
                }
            }

            #[inline]
            fn arena_mut(&mut self, __sort: u16) -> &mut dyn $crate::internal::AnyArena {
                match __sort {
                    $($index => &mut self.$arena,)*
                    _ => ::core::unreachable!(),
                }
            }

            #[inline]
            fn values(&self, __class: u16) -> &dyn $crate::internal::AnyValues {
                match __class {
                    $($($($class => &self.$values,)?)*)?
                    _ => ::core::unreachable!(),
                }
            }

            #[inline]
            fn values_mut(&mut self, __class: u16) -> &mut dyn $crate::internal::AnyValues {
                match __class {
                    $($($($class => &mut self.$values,)?)*)?
                    _ => ::core::unreachable!(),
                }
            }
        }

        $(
            #[doc(hidden)]
            #[derive(Clone, Copy)]
            #[allow(dead_code, nonstandard_style, private_interfaces, clippy::all, clippy::pedantic)]
            pub enum $node {
                $($variant $({ $($child: $ty,)* })?,)*
            }

            #[allow(unused, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
            impl $crate::internal::Sort for $id {
                type Language = $arenas;
                type Node = $node;
                const INDEX: u16 = $index;

                #[inline]
                fn stamped(__index: u32, __stamp: $crate::internal::Stamp) -> Self {
                    Self(__index, __stamp)
                }

                #[inline]
                fn stamp(self) -> $crate::internal::Stamp {
                    self.1
                }

                #[inline]
                fn arena(__arenas: &$arenas) -> &$crate::internal::Arena<Self> {
                    &__arenas.$arena
                }

                #[inline]
                fn pack(__variant: u16, __fields: &[$crate::internal::Field], __stamp: $crate::internal::Stamp) -> $node {
                    match (__variant, __fields) {
                        $(($number, &[$($($child,)*)? ..]) => $node::$variant $({$(
                            $child: <$ty as $crate::internal::Stored<$arenas>>::pack($child, __stamp),
                        )*})?,)*
                        _ => ::core::unreachable!(),
                    }
                }

                fn unpack(__node: $node, __fields: &mut ::std::vec::Vec<$crate::internal::Field>) -> u16 {
                    match __node {$(
                        $node::$variant $({ $($child,)* })? => {
                            $(__fields.extend_from_slice(&[$(<$ty as $crate::internal::Stored<$arenas>>::unpack($child),)*]);)?
                            $number
                        }
                    )*}
                }

                #[inline]
                fn view(__node: $node, __store: &$crate::internal::Store<$arenas>) -> Self::View<'_> {
                    match __node {$(
                        $node::$variant $({ $($child,)* })? => $view::$variant $({$(
                            $child: <$ty as $crate::internal::Stored<$arenas>>::view($child, __store),
                        )*})?,
                    )*}
                }
            }

            #[allow(unused, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
            impl $(<$t>)? $crate::internal::Make for $view $(<$t>)? {
                type Id = $id;

                fn node(self, __store: &$crate::internal::Store<$arenas>, __span: $crate::Span) -> $node {
                    match self {$(
                        Self::$variant $({ $($child,)* })? => $node::$variant $({$(
                            $child: <$ty as $crate::internal::Stored<$arenas>>::make(
                                $child,
                                __store,
                                __span,
                                ::core::concat!($($text)?),
                            ),
                        )*})?,
                    )*}
                }
            }

            impl $crate::internal::NodeRef for $id {
                type Id = Self;

                #[inline]
                fn id(self) -> Self {
                    self
                }
            }

            impl $crate::internal::Locate<$arenas> for $id {
                fn locate(&self, __forest: $crate::internal::Forest<'_, '_, $arenas>) -> ::core::option::Option<$crate::Span> {
                    ::core::option::Option::Some(__forest.span(__forest.store.erase(*self)))
                }
            }
        )*
    };
}

/// Declares the type that stands for a class of tokens with values. Those are `kept` in the tree,
/// or else `converted` at each read, and then `lent` if the class stands in a list.
#[doc(hidden)]
#[macro_export]
macro_rules! __class {
    ($class:ident, $arenas:ident, $ty:ty, $spell:ident, kept($index:literal, $values:ident $(,)?) $(,)?) => {
        #[allow(dead_code)]
        struct $class;

        impl $crate::internal::Class<$arenas> for $class {
            type Value<'t> = $ty;
            const KIND: $crate::internal::ChildKind = $crate::internal::ChildKind::Value($index);

            #[inline]
            fn get(__store: &$crate::internal::Store<$arenas>, __token: $crate::internal::Field) -> $ty {
                __store.arenas.$values.get($crate::internal::Value(__token))
            }

            fn make(__store: &$crate::internal::Store<$arenas>, __value: $ty, __span: $crate::Span) -> $crate::internal::Field {
                let __token = __store.text.token(&$crate::internal::$spell!(__value), __span);
                __store.arenas.$values.make(__token, __value).0
            }
        }

        impl $crate::internal::Listed<$arenas> for $class {
            fn lend(__store: &$crate::internal::Store<$arenas>, __token: $crate::internal::Field) -> &Self::Value<'_> {
                __store.arenas.$values.lend($crate::internal::Value(__token))
            }
        }
    };
    ($class:ident, $arenas:ident, $ty:ty, $spell:ident, converted($convert:ident) $(,)?) => {
        #[allow(dead_code)]
        struct $class;

        impl $crate::internal::Class<$arenas> for $class {
            type Value<'t> = $ty;
            const KIND: $crate::internal::ChildKind = $crate::internal::ChildKind::Text;

            #[inline]
            fn get(__store: &$crate::internal::Store<$arenas>, __token: $crate::internal::Field) -> Self::Value<'_> {
                $crate::internal::converted($convert(__store.text.get($crate::internal::Token(__token))))
            }

            fn make(__store: &$crate::internal::Store<$arenas>, __value: Self::Value<'_>, __span: $crate::Span) -> $crate::internal::Field {
                __store.text.token(&$crate::internal::$spell!(__value), __span).0
            }
        }
    };
    ($class:ident, $arenas:ident, $ty:ty, $spell:ident, lent($convert:ident, $loans:ident, $cell:ident, $alias:ident $(,)?) $(,)?) => {
        $crate::__class!($class, $arenas, $ty, $spell, converted($convert));
        $crate::internal::loan!($cell, $alias<'t> = $ty, $convert);

        impl $crate::internal::Listed<$arenas> for $class {
            fn lend(__store: &$crate::internal::Store<$arenas>, __token: $crate::internal::Field) -> &Self::Value<'_> {
                $cell::lend(&__store.arenas.$loans, &__store.text, $crate::internal::Token(__token))
            }
        }
    };
}
