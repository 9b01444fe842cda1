//! The text of a token that is made from a value.

use std::fmt::{Debug, Display};

pub use crate::{__debug_text as debug_text, __display_text as display_text};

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
