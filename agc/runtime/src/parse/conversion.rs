//! What the closure of a typed token may return.

use std::fmt::Display;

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
