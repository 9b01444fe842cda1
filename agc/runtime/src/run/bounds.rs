//! What each kind of declaration needs of its type. Only rustc looks at these.

use std::hash::Hash;

/// A tree hands out copies of its tokens' values.
pub fn token<T: Clone>() {}

/// A collection starts from its default.
pub fn collection<T: Default>() {}

/// A fixed point compares each round with the last.
pub fn circular_attribute<T: Clone + PartialEq>() {}

/// A call returns a copy of the cached value.
pub fn memo_attribute<T: Clone>() {}

/// Arguments are the keys of the cache.
pub fn memo_argument<T: Clone + Eq + Hash>() {}
