//! The values of an algebra that await their parent.

use super::parts::Parts;
use crate::Diagnostic;
use crate::tree::{Field, Language};
use std::cell::RefCell;

pub use crate::__carriers as carriers;

/// What generated code says about the algebra `A`, implemented on the struct of its stacks.
pub trait Dispatch<'t, A: ?Sized>: Default {
    /// The grammar.
    type Language: Language;

    /// Replaces the values of a node's children by its own. Fails if a token does not convert.
    fn apply(
        &self,
        algebra: &mut A,
        node: &Parts<'_, 't, Self::Language>,
    ) -> Result<Field, Diagnostic>;

    /// Starts a fold, and tells whether the algebra has contexts. Only then does it need `enter`
    /// and `leave`.
    #[inline]
    fn begin(_algebra: &mut A) -> bool {
        false
    }

    /// Comes before the nodes of a child that has any, and tells whether they get a context of their
    /// own. No child around it has the same `mark`. Fails if a token does not convert.
    #[inline]
    fn enter(
        _algebra: &mut A,
        _parent: &Parts<'_, 't, Self::Language>,
        _child: usize,
        _mark: usize,
    ) -> Result<bool, Diagnostic> {
        Ok(false)
    }

    /// Comes after them, if they did.
    #[inline]
    fn leave(_algebra: &mut A, _mark: usize) {}
}

/// Holds the values for the sort whose id is `S`.
pub trait Carrier<S> {
    /// The algebra's type for that sort.
    type Value;

    /// Their stack.
    fn stack(&self) -> &Stack<Self::Value>;
}

/// Declares the struct with a [`Stack`] for each sort.
#[doc(hidden)]
#[macro_export]
macro_rules! __carriers {
    (#[algebra($algebra:ident)] pub struct $stacks:ident { $(#[sort($id:ident)] $field:ident: $sort:ident,)* }) => {
        #[doc(hidden)]
        #[allow(dead_code)]
        pub struct $stacks<'t, A: $algebra<'t> + ?::core::marker::Sized> {
            $($field: $crate::internal::Stack<A::$sort>,)*
        }

        impl<'t, A: $algebra<'t> + ?::core::marker::Sized> ::core::default::Default for $stacks<'t, A> {
            fn default() -> Self {
                Self { $($field: ::core::default::Default::default(),)* }
            }
        }

        $(impl<'t, A: $algebra<'t> + ?::core::marker::Sized> $crate::internal::Carrier<$id> for $stacks<'t, A> {
            type Value = A::$sort;

            fn stack(&self) -> &$crate::internal::Stack<Self::Value> {
                &self.$field
            }
        })*
    };
}

/// The values of one sort. A child's field is a range of it.
///
/// A node takes its children from the left, which leaves holes until it has taken the last.
pub struct Stack<T>(RefCell<Vec<Option<T>>>);

impl<T> Stack<T> {
    /// Adds a node's value.
    #[inline]
    pub fn push(&self, value: T) -> Field {
        let mut values = self.0.borrow_mut();
        while let Some(None) = values.last() {
            values.pop();
        }
        values.push(Some(value));
        Field::index(values.len() as u32 - 1)
    }

    /// Takes the value of a plain child.
    #[inline]
    pub fn one(&self, child: Field) -> T {
        let mut values = self.0.borrow_mut();
        values[child.start as usize].take().expect("a node has one parent")
    }

    /// Takes the value of an option.
    #[inline]
    pub fn maybe(&self, child: Field) -> Option<T> {
        child.is_present().then(|| self.one(child))
    }

    /// Takes the values of a list.
    pub fn many(&self, child: Field) -> Vec<T> {
        child.range().map(|index| self.one(Field::index(index as u32))).collect()
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}
