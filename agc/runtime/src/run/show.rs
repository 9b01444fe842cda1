//! Turns a result of any type into text.
//!
//! Each choice is a trait on [`Shown`] behind one reference fewer than the one before, so method
//! lookup takes the first whose bounds hold (autoref specialisation).

use crate::Diagnostic;
use std::fmt::{Debug, Display};

/// A value on its way to the output.
pub struct Shown<'a, T>(pub &'a T);

/// A value that may be a fault.
pub trait Fallible<'a, T> {
    /// The value or the fault.
    fn split(&self) -> Result<&'a T, &'a Diagnostic>;
}

impl<'a, T> Fallible<'a, T> for &Shown<'a, Result<T, Diagnostic>> {
    fn split(&self) -> Result<&'a T, &'a Diagnostic> {
        self.0.as_ref()
    }
}

/// Any other value.
pub trait Infallible<'a, T> {
    /// The value.
    fn split(&self) -> Result<&'a T, &'a Diagnostic>;
}

impl<'a, T> Infallible<'a, T> for Shown<'a, T> {
    fn split(&self) -> Result<&'a T, &'a Diagnostic> {
        Ok(self.0)
    }
}

/// The first choice.
pub trait ByDisplay {
    /// The text.
    fn text(&self) -> String;
}

impl<T: Display> ByDisplay for &&Shown<'_, T> {
    fn text(&self) -> String {
        self.0.to_string()
    }
}

/// The second choice.
pub trait ByDebug {
    /// The text.
    fn text(&self) -> String;
}

impl<T: Debug> ByDebug for &Shown<'_, T> {
    fn text(&self) -> String {
        format!("{:?}", self.0)
    }
}

/// The last resort.
pub trait ByPlaceholder {
    /// The text.
    fn text(&self) -> String {
        "<a value with neither Display nor Debug>".to_owned()
    }
}

impl<T> ByPlaceholder for Shown<'_, T> {}

/// The text of the value behind a reference, or its fault.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_of {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::run::show::{
            ByDebug as _, ByDisplay as _, ByPlaceholder as _, Fallible as _, Infallible as _,
        };
        (&&$crate::run::show::Shown($value))
            .split()
            .map(|value| (&&&$crate::run::show::Shown(value)).text())
    }};
}
pub use __text_of as text_of;

#[cfg(test)]
mod tests {
    use crate::{Diagnostic, Span};

    struct Opaque;

    #[test]
    fn display_comes_before_debug_and_a_placeholder() {
        assert_eq!(__text_of!(&"a").unwrap(), "a");
        assert_eq!(__text_of!(&Some("a")).unwrap(), r#"Some("a")"#);
        assert_eq!(__text_of!(&Opaque).unwrap(), "<a value with neither Display nor Debug>");
    }

    #[test]
    fn only_a_diagnostic_is_a_fault() {
        let fault = Diagnostic::error(Span::default(), "overflow");
        let (good, bad) = (Ok::<_, Diagnostic>("a"), Err::<Opaque, _>(fault.clone()));
        assert_eq!(__text_of!(&good).unwrap(), "a");
        assert_eq!(__text_of!(&bad), Err(&fault));
        assert_eq!(__text_of!(&Err::<u8, u8>(1)).unwrap(), "Err(1)");
    }
}
