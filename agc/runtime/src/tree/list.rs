//! The view of a list child.

use super::field::Field;
use std::any::Any;
use std::fmt;
use std::ops::Range;

/// A list child: the ids of its nodes or the values of its tokens, which it hands out by value.
///
/// To make a node with a list, convert a reference to a slice, an array or a `Vec` with `into()`.
pub struct List<'t, T>(Repr<'t, T>);

enum Repr<'t, T> {
    Slice(&'t [T]),
    Tokens {
        fields: &'t [Field],
        store: &'t dyn Any,
        resolve: fn(&'t dyn Any, Field) -> T,
        lend: fn(&'t dyn Any, Field) -> &'t T,
    },
}

/// The elements of a list of nodes.
#[inline]
pub fn ids<S: Copy>(list: List<'_, S>) -> &[S] {
    match list.0 {
        Repr::Slice(nodes) => nodes,
        Repr::Tokens { .. } => unreachable!("only tokens are looked up"),
    }
}

impl<'t, T: Clone> List<'t, T> {
    /// A list whose elements `resolve` looks up in `store`. Only `[i]` needs `lend`.
    pub(super) fn resolved(
        fields: &'t [Field],
        store: &'t dyn Any,
        resolve: fn(&'t dyn Any, Field) -> T,
        lend: fn(&'t dyn Any, Field) -> &'t T,
    ) -> Self {
        Self(Repr::Tokens { fields, store, resolve, lend })
    }

    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        match self.0 {
            Repr::Slice(items) => items.len(),
            Repr::Tokens { fields, .. } => fields.len(),
        }
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, if there is one.
    #[inline]
    pub fn get(self, index: usize) -> Option<T> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The element at `index`.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    #[track_caller]
    pub fn at(self, index: usize) -> T {
        match self.0 {
            Repr::Slice(items) => items[index].clone(),
            Repr::Tokens { fields, store, resolve, .. } => resolve(store, fields[index]),
        }
    }

    /// The elements in `range`.
    ///
    /// # Panics
    /// If the list is shorter.
    #[must_use]
    #[track_caller]
    pub fn slice(self, range: Range<usize>) -> Self {
        Self(match self.0 {
            Repr::Slice(items) => Repr::Slice(&items[range]),
            Repr::Tokens { fields, store, resolve, lend } => {
                Repr::Tokens { fields: &fields[range], store, resolve, lend }
            }
        })
    }

    /// The first element, if there is one.
    pub fn first(self) -> Option<T> {
        self.get(0)
    }

    /// The last element, if there is one.
    pub fn last(self) -> Option<T> {
        self.get(self.len().checked_sub(1)?)
    }

    /// The elements, from left to right.
    #[inline]
    pub fn iter(self) -> ListIter<'t, T> {
        ListIter { list: self, rest: 0..self.len() }
    }

    /// Whether an element equals `item`.
    pub fn contains(self, item: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|element| element == *item)
    }

    /// The elements in a new `Vec`.
    pub fn to_vec(self) -> Vec<T> {
        self.iter().collect()
    }
}

impl<T> Clone for Repr<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Repr<'_, T> {}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self(Repr::Slice(&[]))
    }
}

impl<T: Clone + fmt::Debug> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

impl<T: Clone + PartialEq> PartialEq for List<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(*other)
    }
}

impl<T> std::ops::Index<usize> for List<'_, T> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        match self.0 {
            Repr::Slice(items) => &items[index],
            Repr::Tokens { fields, store, lend, .. } => lend(store, fields[index]),
        }
    }
}

impl<'t, T> From<&'t [T]> for List<'t, T> {
    #[inline]
    fn from(items: &'t [T]) -> Self {
        Self(Repr::Slice(items))
    }
}

impl<'t, T, const N: usize> From<&'t [T; N]> for List<'t, T> {
    fn from(items: &'t [T; N]) -> Self {
        Self(Repr::Slice(items))
    }
}

impl<'t, T> From<&'t Vec<T>> for List<'t, T> {
    fn from(items: &'t Vec<T>) -> Self {
        Self(Repr::Slice(items))
    }
}

impl<'t, T: Clone> IntoIterator for List<'t, T> {
    type Item = T;
    type IntoIter = ListIter<'t, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'t, T> {
        self.iter()
    }
}

impl<'t, T: Clone> IntoIterator for &List<'t, T> {
    type Item = T;
    type IntoIter = ListIter<'t, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'t, T> {
        self.iter()
    }
}

/// The elements of a [`List`], by value.
#[derive(Clone)]
pub struct ListIter<'t, T> {
    list: List<'t, T>,
    rest: Range<usize>,
}

impl<T> ListIter<'_, T> {
    /// The same iterator, so that code written for a slice works on a list.
    #[must_use]
    pub fn copied(self) -> Self {
        self
    }

    /// The same iterator, so that code written for a slice works on a list.
    #[must_use]
    pub fn cloned(self) -> Self {
        self
    }
}

impl<T: Clone> Iterator for ListIter<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.rest.next().map(|index| self.list.at(index))
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        self.rest.nth(n).map(|index| self.list.at(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl<T: Clone> DoubleEndedIterator for ListIter<'_, T> {
    fn next_back(&mut self) -> Option<T> {
        self.rest.next_back().map(|index| self.list.at(index))
    }
}

impl<T: Clone> ExactSizeIterator for ListIter<'_, T> {}
