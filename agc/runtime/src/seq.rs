//! A sequence that clones and joins in constant time.

use std::fmt;
use std::ops::{Add, AddAssign};
use std::sync::Arc;

/// A sequence that clones and joins in constant time, for putting code together in any order.
///
/// `+` joins two sequences, or a sequence and an array. `Display` shows one item a line.
///
/// ```
/// use agc_runtime::Seq;
///
/// let operands = Seq::from(["push 1", "push 2"]);
/// let sum = operands.clone() + ["add"];
/// assert_eq!(sum.to_string(), "push 1\npush 2\nadd");
/// assert_eq!(operands.len(), 2);
/// ```
pub struct Seq<T> {
    root: Option<Arc<Rope<T>>>,
    len: usize,
}

enum Rope<T> {
    Leaf(Vec<T>),
    Join(Seq<T>, Seq<T>),
}

impl<T> Seq<T> {
    /// The empty sequence.
    pub const fn new() -> Self {
        Self { root: None, len: 0 }
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds an item at the end.
    pub fn push(&mut self, item: T) {
        let last = match self.root.as_mut().and_then(Arc::get_mut) {
            Some(Rope::Join(_, right)) => {
                right.root.as_mut().and_then(Arc::get_mut).map(|rope| (rope, Some(&mut right.len)))
            }
            leaf => leaf.map(|rope| (rope, None)),
        };
        if let Some((Rope::Leaf(items), inner_len)) = last {
            items.push(item);
            inner_len.into_iter().for_each(|len| *len += 1);
            self.len += 1;
        } else {
            *self += [item];
        }
    }

    /// The items, from first to last.
    pub fn iter(&self) -> SeqIter<'_, T> {
        SeqIter { items: [].iter(), pending: vec![self] }
    }

    /// Clones of the items.
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.iter().cloned().collect()
    }
}

// A long run of joins is a deep tree, which must not be dropped by recursion.
impl<T> Drop for Seq<T> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        let mut next = self.root.take();
        while let Some(rope) = next.or_else(|| pending.pop()) {
            next = None;
            if let Some(Rope::Join(mut left, mut right)) = Arc::into_inner(rope) {
                next = left.root.take();
                pending.extend(right.root.take());
            }
        }
    }
}

impl<T> Clone for Seq<T> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), len: self.len }
    }
}

impl<T> Default for Seq<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<Vec<T>> for Seq<T> {
    fn from(items: Vec<T>) -> Self {
        Self { len: items.len(), root: (!items.is_empty()).then(|| Arc::new(Rope::Leaf(items))) }
    }
}

impl<T, const N: usize> From<[T; N]> for Seq<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T> FromIterator<T> for Seq<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T> Extend<T> for Seq<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T, R: Into<Seq<T>>> Add<R> for Seq<T> {
    type Output = Self;

    fn add(self, other: R) -> Self {
        let other = other.into();
        match (self.len, other.len) {
            (_, 0) => self,
            (0, _) => other,
            (left, right) => Self {
                len: left.saturating_add(right),
                root: Some(Arc::new(Rope::Join(self, other))),
            },
        }
    }
}

impl<T, R: Into<Seq<T>>> AddAssign<R> for Seq<T> {
    fn add_assign(&mut self, other: R) {
        *self = std::mem::take(self) + other;
    }
}

impl<'a, T> std::iter::Sum<&'a Seq<T>> for Seq<T> {
    fn sum<I: Iterator<Item = &'a Self>>(parts: I) -> Self {
        parts.fold(Self::new(), |all, part| all + part.clone())
    }
}

impl<T: PartialEq> PartialEq for Seq<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().eq(other)
    }
}

impl<T: Eq> Eq for Seq<T> {}

impl<T: fmt::Debug> fmt::Debug for Seq<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: fmt::Display> fmt::Display for Seq<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .enumerate()
            .try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { "\n" }))
    }
}

impl<'a, T> IntoIterator for &'a Seq<T> {
    type Item = &'a T;
    type IntoIter = SeqIter<'a, T>;

    fn into_iter(self) -> SeqIter<'a, T> {
        self.iter()
    }
}

/// The items of a [`Seq`].
pub struct SeqIter<'a, T> {
    items: std::slice::Iter<'a, T>,
    pending: Vec<&'a Seq<T>>,
}

impl<'a, T> Iterator for SeqIter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        loop {
            if let Some(item) = self.items.next() {
                return Some(item);
            }
            match self.pending.pop()?.root.as_deref() {
                Some(Rope::Leaf(items)) => self.items = items.iter(),
                Some(Rope::Join(left, right)) => self.pending.extend([right, left]),
                None => {}
            }
        }
    }
}
