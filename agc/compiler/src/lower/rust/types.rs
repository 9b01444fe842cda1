//! Names and types.

use crate::source::Place;
use std::rc::Rc;

/// An identifier, a lifetime, or a path without generic arguments.
pub type Name = Rc<str>;

/// A type, a bound or a generic argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Path(Name, Vec<Type>),
    Reference {
        lifetime: Option<Name>,
        is_mutable: bool,
        to: Box<Type>,
    },
    Tuple(Vec<Type>),
    Slice(Box<Type>),
    Impl(Box<Type>),
    /// `Name = Type`, among the arguments of a trait.
    Binding(Name, Box<Type>),
    /// `Name: Bound + Bound`, as a generic parameter.
    Bounded(Name, Vec<Type>),
    /// The user's text.
    Written(Place),
    /// Errors in it are shown at this place.
    At(Place, Box<Type>),
}

impl Type {
    pub fn named(name: impl Into<Name>) -> Self {
        Self::Path(name.into(), Vec::new())
    }

    pub fn generic(name: impl Into<Name>, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Path(name.into(), arguments.into_iter().collect())
    }

    /// The only one of `types`, or else their tuple.
    pub fn tuple(mut types: Vec<Self>) -> Self {
        if types.len() == 1 { types.remove(0) } else { Self::Tuple(types) }
    }

    pub fn borrowed(self) -> Self {
        Self::Reference { lifetime: None, is_mutable: false, to: self.into() }
    }

    pub fn borrowed_for(self, lifetime: &str) -> Self {
        Self::Reference { lifetime: Some(lifetime.into()), is_mutable: false, to: self.into() }
    }

    pub fn borrowed_mut(self) -> Self {
        Self::Reference { lifetime: None, is_mutable: true, to: self.into() }
    }
}
