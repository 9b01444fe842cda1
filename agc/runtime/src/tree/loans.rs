//! References to the values of tokens that borrow from the text, which `list[i]` needs.
//!
//! Such values are otherwise made on each read. One that is lent is kept, in a cell together with
//! a share of the text.

use super::field::{Field, Token};
use super::text::{SharedText, Text};
use elsa::sync::FrozenMap;

pub use crate::__loan as loan;
pub use self_cell::self_cell;

/// The cells of the tokens of one type that have been lent so far.
pub struct Loans<C>(FrozenMap<Field, Box<C>>);

impl<C> Loans<C> {
    /// The cell of `token`, which `make` makes the first time.
    pub fn cell(&self, text: &Text, token: Token, make: impl FnOnce(SharedText) -> C) -> &C {
        let new = || self.0.insert(token.0, Box::new(make(text.share(token))));
        self.0.get(&token.0).unwrap_or_else(new)
    }
}

impl<C> Default for Loans<C> {
    fn default() -> Self {
        Self(FrozenMap::new())
    }
}

/// The copy has lent nothing.
impl<C> Clone for Loans<C> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// Declares the cell for values of a type, given the conversion that makes one from a text.
#[doc(hidden)]
#[macro_export]
macro_rules! __loan {
    ($cell:ident, $value:ident<$t:lifetime> = $ty:ty, $convert:ident) => {
        type $value<$t> = $ty;

        // In a module, where the user's items cannot hide the names of Rust's prelude.
        mod $convert {
            use super::$value;

            $crate::internal::self_cell! {
                pub(super) struct $cell {
                    owner: $crate::internal::SharedText,
                    #[covariant]
                    dependent: $value,
                }
            }
        }

        use $convert::$cell;

        impl $cell {
            fn lend<$t>(
                loans: &$t $crate::internal::Loans<Self>,
                text: &$t $crate::internal::Text,
                token: $crate::internal::Token,
            ) -> &$t $value<$t> {
                let make = |text| Self::new(text, |it| $crate::internal::converted($convert(it.as_str())));
                loans.cell(text, token, make).borrow_dependent()
            }
        }
    };
}

crate::__loan!(TextCell, Str<'t> = &'t str, unconverted);

fn unconverted(text: &str) -> Result<&str, String> {
    Ok(text)
}

/// The loans of tokens that have no type.
#[derive(Clone, Default)]
pub(super) struct TextLoans(Loans<TextCell>);

impl TextLoans {
    pub fn lend<'t>(&'t self, text: &'t Text, token: Token) -> &'t &'t str {
        TextCell::lend(&self.0, text, token)
    }
}
