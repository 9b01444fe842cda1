//! Turns the text of `--set` into a value of whatever type the grammar declares.
//!
//! Glue calls `(&Probe::<T>::NEW).convert(text)`. Method lookup finds [`Settable`] if `T` can be
//! read from text, and otherwise adds a reference and finds [`Unsettable`] (autoref
//! specialisation), so no type breaks the build. Borrowed values are leaked: the process is short.

use crate::Diagnostic;
use std::marker::PhantomData;
use std::str::FromStr;

/// Something that `--set` fills.
pub struct Setting {
    /// Its name in the grammar.
    pub name: &'static str,
    /// Its type, as written.
    pub ty: &'static str,
}

/// Why a text gave no value.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This piece of it does not parse.
    Invalid(String),
    /// It is to be a tree, and has these syntax errors.
    Syntax(Vec<Diagnostic>),
    /// The type cannot be read from any text.
    NoText,
}

/// A type that can be read from text. `How` keeps the implementations apart, and is inferred.
pub trait FromSetting<How>: Sized {
    /// Reads a value.
    fn from_setting(text: &'static str) -> Result<Self, Refusal>;
}

/// Marks types that use `FromStr`.
pub struct Parsed;

impl<T: FromStr> FromSetting<Parsed> for T {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        text.parse().map_err(|_| Refusal::Invalid(text.to_owned()))
    }
}

impl FromSetting<()> for &str {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        Ok(text)
    }
}

impl<T: FromSetting<How>, How> FromSetting<(How,)> for &T {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        Ok(Box::leak(Box::new(T::from_setting(text)?)))
    }
}

impl<T: FromSetting<How>, How> FromSetting<(How,)> for &mut T {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        Ok(Box::leak(Box::new(T::from_setting(text)?)))
    }
}

impl<T: FromSetting<How>, How> FromSetting<(How,)> for Option<T> {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        (!text.is_empty()).then(|| T::from_setting(text)).transpose()
    }
}

impl<T: FromSetting<How>, How> FromSetting<(How,)> for Vec<T> {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        let pieces = text.split(|it: char| it == ',' || it.is_whitespace());
        pieces.filter(|piece| !piece.is_empty()).map(T::from_setting).collect()
    }
}

impl<T: FromSetting<How>, How> FromSetting<(How,)> for &[T] {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        Ok(<Vec<T> as FromSetting<(How,)>>::from_setting(text)?.leak())
    }
}

impl<T: FromSetting<How>, How> FromSetting<(How,)> for &mut [T] {
    fn from_setting(text: &'static str) -> Result<Self, Refusal> {
        Ok(<Vec<T> as FromSetting<(How,)>>::from_setting(text)?.leak())
    }
}

/// Stands for the type `T` in a method call.
pub struct Probe<T>(PhantomData<T>);

impl<T> Probe<T> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// The first choice.
pub trait Settable<T, How> {
    /// Reads a value.
    fn convert(&self, text: &'static str) -> Result<T, Refusal>;
}

impl<T: FromSetting<How>, How> Settable<T, How> for Probe<T> {
    fn convert(&self, text: &'static str) -> Result<T, Refusal> {
        T::from_setting(text)
    }
}

/// The fallback.
pub trait Unsettable<T> {
    /// Refuses.
    fn convert(&self, _: &str) -> Result<T, Refusal> {
        Err(Refusal::NoText)
    }
}

impl<T> Unsettable<T> for &Probe<T> {}

/// A closure that reads a `$ty` from text, or refuses.
#[doc(hidden)]
#[macro_export]
macro_rules! __converter {
    ($ty:ty) => {
        |text: &'static ::core::primitive::str| {
            #[allow(unused_imports)]
            use $crate::run::settings::{Settable as _, Unsettable as _};
            (&$crate::run::settings::Probe::<$ty>::NEW).convert(text)
        }
    };
}
pub use __converter as converter;

#[cfg(test)]
mod tests {
    use super::Refusal;

    #[derive(Debug, PartialEq)]
    struct Opaque;

    #[test]
    fn owned_borrowed_and_listed_values_are_read() {
        assert_eq!(__converter!(i32)("-4"), Ok(-4));
        assert_eq!(__converter!(&str)("a b"), Ok("a b"));
        assert_eq!(__converter!(&mut String)("a"), Ok(&mut "a".to_owned()));
        assert_eq!(__converter!(Option<u8>)(""), Ok(None));
        assert_eq!(__converter!(&[&str])("a, b\nc"), Ok(&["a", "b", "c"][..]));
        assert_eq!(__converter!(&Vec<u8>)("1,2"), Ok(&vec![1, 2]));
    }

    #[test]
    fn the_rest_is_refused() {
        assert_eq!(__converter!(Vec<u8>)("1 x"), Err(Refusal::Invalid("x".into())));
        assert_eq!(__converter!(Opaque)(""), Err(Refusal::NoText));
        assert_eq!(__converter!(&mut Vec<Opaque>)(""), Err(Refusal::NoText));
    }
}
