//! Turns a result of any type into text.
//!
//! Each choice is a trait on [`Shown`] behind one reference fewer than the one before, so method
//! lookup takes the first whose bounds hold (autoref specialisation).

use crate::Diagnostic;
use crate::print::{Printable, Printed};
use crate::tree::{Forest, Sort};
use std::fmt::{self, Debug, Display};

/// A value on its way to the output.
pub struct Shown<'a, T>(pub &'a T);

/// A value that can be written, or its fault.
pub type Value<'a> = Result<Text<'a>, &'a Diagnostic>;

/// The best way to write a value.
pub enum Text<'a> {
    /// The first choice.
    Display(&'a dyn Display),
    /// The second choice.
    Debug(&'a dyn Debug),
    /// The last resort.
    Placeholder,
}

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Display(value) => Display::fmt(value, f),
            Self::Debug(value) => Debug::fmt(value, f),
            Self::Placeholder => f.write_str("<a value with neither Display nor Debug>"),
        }
    }
}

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
pub trait ByDisplay<'a> {
    /// The text.
    fn text(&self) -> Text<'a>;
}

impl<'a, T: Display> ByDisplay<'a> for &&Shown<'a, T> {
    fn text(&self) -> Text<'a> {
        Text::Display(self.0)
    }
}

/// The second choice.
pub trait ByDebug<'a> {
    /// The text.
    fn text(&self) -> Text<'a>;
}

impl<'a, T: Debug> ByDebug<'a> for &Shown<'a, T> {
    fn text(&self) -> Text<'a> {
        Text::Debug(self.0)
    }
}

/// The last resort.
pub trait ByPlaceholder<'a> {
    /// The text.
    fn text(&self) -> Text<'a> {
        Text::Placeholder
    }
}

impl<'a, T> ByPlaceholder<'a> for Shown<'a, T> {}

/// The [`Value`] behind a reference.
#[doc(hidden)]
#[macro_export]
macro_rules! __value_of {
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
pub use __value_of as value_of;

/// A node's id, which stands for its text.
pub trait AsNode<L> {
    /// The text, by the default printer.
    fn printed(&self, forest: Forest<'_, '_, L>) -> Option<String>;
}

impl<L: Printable, T: Sort<Language = L>> AsNode<L> for &Shown<'_, T> {
    fn printed(&self, forest: Forest<'_, '_, L>) -> Option<String> {
        Some(Printed::new(forest.store, Some(forest.nursery), self.0.erase()).to_string())
    }
}

/// Any other value.
pub trait AsOther<L> {
    /// Nothing.
    fn printed(&self, _: Forest<'_, '_, L>) -> Option<String> {
        None
    }
}

impl<L, T> AsOther<L> for Shown<'_, T> {}

/// The same, as a `String`. Given the nodes, it prints an id as its node.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_of {
    ($value:expr) => {
        $crate::run::show::value_of!($value).map(|text| ::std::string::ToString::to_string(&text))
    };
    ($value:ident, $forest:expr) => {{
        #[allow(unused_imports)]
        use $crate::run::show::{AsNode as _, AsOther as _, Fallible as _, Infallible as _, Shown};
        let printed = (&&Shown($value)).split().ok().and_then(|it| (&&Shown(it)).printed($forest));
        printed.map_or_else(|| $crate::run::show::text_of!($value), ::core::result::Result::Ok)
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
