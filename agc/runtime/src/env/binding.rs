//! The bindings of a family of environments, which form a tree.

use std::num::NonZeroU32;

/// A binding, and so the environment that ends with it. It is greater than those that it extends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BindingId(pub NonZeroU32);

impl BindingId {
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// `None` is the empty environment, or the end of a chain.
pub type Link = Option<BindingId>;

pub struct Binding<K, V> {
    pub name: K,
    pub value: V,
    pub depth: u32,
    pub hash: u32,
    /// The environment that it extends.
    pub previous: Link,
    /// The next of its chain.
    pub next: Link,
}
