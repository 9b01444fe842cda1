//! The view of an attribute of a list child.

use std::fmt;
use std::ops::{Index, Range};

/// An attribute of each element of a list child: what `stats.ty` reads as in an equation.
pub struct Each<'a, T>(Repr<'a, T>);

enum Repr<'a, T> {
    Slice(&'a [T]),
    Lookup(usize, &'a dyn Fn(usize) -> &'a T),
}

impl<'a, T> Each<'a, T> {
    #[doc(hidden)]
    #[inline]
    pub fn of(values: &'a [T]) -> Self {
        Self(Repr::Slice(values))
    }

    #[doc(hidden)]
    #[inline]
    pub fn lookup(len: usize, get: &'a dyn Fn(usize) -> &'a T) -> Self {
        Self(Repr::Lookup(len, get))
    }

    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        match self.0 {
            Repr::Slice(values) => values.len(),
            Repr::Lookup(len, _) => len,
        }
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The value at `index`, if there is such an element.
    #[inline]
    pub fn get(self, index: usize) -> Option<&'a T> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The value at the first element, if there is one.
    pub fn first(self) -> Option<&'a T> {
        self.get(0)
    }

    /// The value at the last element, if there is one.
    pub fn last(self) -> Option<&'a T> {
        self.get(self.len().checked_sub(1)?)
    }

    /// The values, from left to right.
    #[inline]
    pub fn iter(self) -> EachIter<'a, T> {
        EachIter { each: self, rest: 0..self.len() }
    }

    /// Whether a value equals `value`.
    pub fn contains(self, value: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|element| element == value)
    }

    /// Clones of the values.
    pub fn to_vec(self) -> Vec<T>
    where
        T: Clone,
    {
        self.iter().cloned().collect()
    }

    #[inline]
    #[track_caller]
    fn at(self, index: usize) -> &'a T {
        match self.0 {
            Repr::Slice(values) => &values[index],
            Repr::Lookup(_, get) => get(index),
        }
    }
}

impl<T> Clone for Repr<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Repr<'_, T> {}

impl<T> Clone for Each<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Each<'_, T> {}

impl<T> Index<usize> for Each<'_, T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        self.at(index)
    }
}

impl<T: fmt::Debug> fmt::Debug for Each<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

impl<'a, T> IntoIterator for Each<'a, T> {
    type Item = &'a T;
    type IntoIter = EachIter<'a, T>;

    #[inline]
    fn into_iter(self) -> EachIter<'a, T> {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &Each<'a, T> {
    type Item = &'a T;
    type IntoIter = EachIter<'a, T>;

    #[inline]
    fn into_iter(self) -> EachIter<'a, T> {
        self.iter()
    }
}

/// The values of an [`Each`].
pub struct EachIter<'a, T> {
    each: Each<'a, T>,
    rest: Range<usize>,
}

impl<T> Clone for EachIter<'_, T> {
    fn clone(&self) -> Self {
        Self { each: self.each, rest: self.rest.clone() }
    }
}

impl<'a, T> Iterator for EachIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.rest.next().map(|index| self.each.at(index))
    }

    fn nth(&mut self, n: usize) -> Option<&'a T> {
        self.rest.nth(n).map(|index| self.each.at(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl<T> DoubleEndedIterator for EachIter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.rest.next_back().map(|index| self.each.at(index))
    }
}

impl<T> ExactSizeIterator for EachIter<'_, T> {}
