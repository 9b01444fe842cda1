//! What the closure of a typed token may return.

use std::fmt::Display;
use std::str::FromStr;

/// Converts a token's text with the closure of its declaration.
#[inline]
pub fn convert<'t, T, Form, R: Conversion<T, Form>>(
    text: &'t str,
    closure: impl FnOnce(&'t str) -> R,
) -> Result<T, String> {
    closure(text).finish()
}

/// Converts the text of a token that has a type and no closure.
#[inline]
pub fn from_str<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

/// The value of a token that is converted at each read.
#[track_caller]
pub fn converted<T>(value: Result<T, String>) -> T {
    value.unwrap_or_else(|cause| panic!("a token that was made in Rust does not convert: {cause}"))
}

/// A value, or a refusal. `Form` only keeps the implementations apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "a token of type `{T}` cannot be made from a `{Self}`",
    label = "expected `{T}`, `Option<{T}>` or `Result<{T}, impl Display>`"
)]
pub trait Conversion<T, Form> {
    /// The value, or the reason why there is none, which may be empty.
    fn finish(self) -> Result<T, String>;
}

impl<T> Conversion<T, ()> for T {
    #[inline]
    fn finish(self) -> Result<T, String> {
        Ok(self)
    }
}

impl<T> Conversion<T, Option<()>> for Option<T> {
    #[inline]
    fn finish(self) -> Result<T, String> {
        self.ok_or_else(String::new)
    }
}

impl<T, E: Display> Conversion<T, Result<(), ()>> for Result<T, E> {
    #[inline]
    fn finish(self) -> Result<T, String> {
        self.map_err(|error| error.to_string())
    }
}
