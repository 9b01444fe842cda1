//! Small things that generated visits and equations call.

use crate::tree::Sort;
use std::cell::RefCell;

pub use std::borrow::{Borrow, Cow};
pub use std::cell::OnceCell;
pub use std::sync::Arc;

/// A value per node that one visit leaves for a later one.
pub struct Carried<T>(RefCell<Vec<Option<T>>>);

impl<T> Carried<T> {
    /// Leaves `value` at `node`.
    #[inline]
    pub fn put(&self, node: impl Sort, value: T) {
        let mut values = self.0.borrow_mut();
        if values.len() <= node.index() {
            values.resize_with(node.index() + 1, || None);
        }
        values[node.index()] = Some(value);
    }

    /// Takes what was left at `node`.
    #[inline]
    pub fn take(&self, node: impl Sort) -> T {
        self.0.borrow_mut()[node.index()].take().expect("an earlier visit has left it")
    }

    /// Gives the memory back.
    pub fn clear(&self) {
        self.0.take();
    }
}

impl<T> Default for Carried<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

/// Keeps `value` in `holder` for the rest of an equation, so that it reads like any attribute.
#[inline]
pub fn hold<T>(holder: &mut Option<T>, value: T) -> &T {
    holder.insert(value)
}

/// Adds to a collection that has no `with`.
#[inline]
pub fn extend<C: Extend<I>, I>(all: &mut C, item: I) {
    all.extend([item]);
}

/// Adds to a collection with a closure that changes it in place.
#[inline]
pub fn add_in_place<C, I, R>(all: &mut C, item: I, with: impl FnOnce(&mut C, I) -> R) {
    with(all, item);
}

/// Adds to a collection with a closure that returns the new one.
#[inline]
pub fn add_by_value<C: Default, I>(all: &mut C, item: I, with: impl FnOnce(C, I) -> C) {
    *all = with(std::mem::take(all), item);
}

/// One step of a fold. It tells the closure its types.
#[inline]
pub fn combine<T>(left: T, right: T, with: impl FnOnce(T, T) -> T) -> T {
    with(left, right)
}

/// The value of a metavariable, behind however many references.
#[inline]
pub fn spliced<T: Clone>(value: &T) -> T {
    value.clone()
}

/// The value of an attribute of some productions, within one of them.
#[inline]
pub fn present<T>(value: Option<T>) -> T {
    value.expect("each of these productions has an equation")
}
