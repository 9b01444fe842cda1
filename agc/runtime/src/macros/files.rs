//! What only a grammar with a `file` declaration has.

/// Like `nodes!`, for trees that can be [joined](crate::internal::Join).
#[doc(hidden)]
#[macro_export]
macro_rules! __joined_nodes {
    ($($all:tt)*) => {
        $crate::__nodes! { $($all)* }
        $crate::__join! { $($all)* }
    };
}

/// The half of that which `nodes!` lacks.
#[doc(hidden)]
#[macro_export]
macro_rules! __join {
    (
        #[start($start:literal)]
        pub struct $arenas:ident $({ $($(#[class($class:literal)])? $values:ident: $holder:ty,)* })? $(;)?

        $(
            #[sort($index:literal, $name:literal, $arena:ident, $id:ident, $($view:tt)*)]
            pub enum $node:ident {
                $($variant:ident $({ $($(#[literal($text:literal)])? $child:ident: $ty:ty),* $(,)? })? = $number:literal,)*
            }
        )*
    ) => {
        #[allow(unused, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
        impl $crate::internal::Join for $arenas {
            fn join(__joiner: &mut $crate::internal::Joiner<'_, Self>) -> Self {
                let mut __all: Self = ::core::default::Default::default();
                $($($(__all.$values = __joiner.values($class, |__it| &__it.$values);)?)*)?
                $(__joiner.count::<$id>();)*
                $(__all.$arena = __joiner.arena::<$id>(|__node, __mover| match __node {$(
                    $node::$variant $({ $($child,)* })? => $node::$variant $({ $($child: __mover.child($child),)* })?,
                )*});)*
                __all
            }
        }
    };
}

/// The [`Workers`](crate::internal::Workers) for the trees with these arenas.
#[doc(hidden)]
#[macro_export]
macro_rules! __workers {
    ($arenas:ty) => {{
        #[allow(unused_imports)]
        use $crate::internal::OneThread as _;
        $crate::internal::Workers::<$arenas>::all()
    }};
}
