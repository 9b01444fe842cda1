//! The parts of a generated tree that are alike in every grammar.

use super::Field;
use std::fmt::{Debug, Display};

pub use crate::{__debug_text as debug_text, __display_text as display_text};
pub use crate::{__node_id as node_id, __shape as shape};

/// Declares the id type of a sort.
#[doc(hidden)]
#[macro_export]
macro_rules! __node_id {
    ($(#[$doc:meta])* $id:ident, $language:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(nonstandard_style)]
        pub struct $id(u32, $crate::internal::Stamp);

        impl ::core::fmt::Debug for $id {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(::core::stringify!($id)).field(&self.0).finish()
            }
        }

        impl $crate::internal::NodeRef for $id {
            type Id = Self;

            #[inline]
            fn id(self) -> Self {
                self
            }
        }

        impl $crate::internal::Locate<$language> for $id {
            fn locate(
                &self,
                forest: $crate::internal::Forest<'_, '_, $language>,
            ) -> ::core::option::Option<$crate::Span> {
                ::core::option::Option::Some(forest.span(forest.store.erase(*self)))
            }
        }
    };
}

/// Writes a [`Shape`](super::Shape) with one line per production.
#[doc(hidden)]
#[macro_export]
macro_rules! __shape {
    (start $start:literal; $($sort:literal {
        $($production:literal($($child:literal: $count:ident $kind:ident $(($index:literal))?),*),)*
    })*) => {
        $crate::internal::Shape {
            start: $start,
            sorts: &[$($crate::internal::SortShape {
                name: $sort,
                productions: &[$($crate::internal::ProductionShape {
                    name: $production,
                    children: &[$($crate::internal::ChildShape {
                        name: $child,
                        kind: $crate::internal::ChildKind::$kind $(($index))?,
                        count: $crate::internal::Count::$count,
                    }),*],
                }),*],
            }),*],
        }
    };
}

/// Appends `children` to `fields`, and gives `variant` back.
#[inline]
pub fn unpacked<const N: usize>(
    variant: u16,
    children: [Field; N],
    fields: &mut Vec<Field>,
) -> u16 {
    fields.extend(children);
    variant
}

/// The text for a token that is made from a value: `Display`, the inverse of `FromStr`.
#[doc(hidden)]
#[macro_export]
macro_rules! __display_text {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::internal::{ByDisplay as _, ByNothing as _};
        (&$crate::internal::Spell(&$value)).spell()
    }};
}

/// The text for a token whose closure cannot be inverted: `Debug`, which quotes strings.
#[doc(hidden)]
#[macro_export]
macro_rules! __debug_text {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::internal::{ByDebug as _, ByNothing as _};
        (&$crate::internal::Spell(&$value)).spell()
    }};
}

/// Picks a way to write a value by autoref specialisation, since its type need not have any.
pub struct Spell<'a, T>(pub &'a T);

/// [`Spell`] with `Display`.
pub trait ByDisplay {
    /// The value as text.
    fn spell(&self) -> String;
}

impl<T: Display> ByDisplay for Spell<'_, T> {
    fn spell(&self) -> String {
        self.0.to_string()
    }
}

/// [`Spell`] with `Debug`.
pub trait ByDebug {
    /// The value as text.
    fn spell(&self) -> String;
}

impl<T: Debug> ByDebug for Spell<'_, T> {
    fn spell(&self) -> String {
        format!("{:?}", self.0)
    }
}

/// [`Spell`] for any other type.
pub trait ByNothing {
    /// No text.
    fn spell(&self) -> String {
        String::new()
    }
}

impl<T> ByNothing for &Spell<'_, T> {}
