//! Storage that grows behind a shared reference.

use elsa::sync::FrozenVec;
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

/// Holds what equations make and must borrow for as long as the tree lives. Equal items are
/// kept once, so evaluating a tree again does not make it grow.
pub(super) struct Interner<T> {
    items: FrozenVec<Box<T>>,
    indices: Mutex<FxHashMap<T, u32>>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn intern(&self, item: T) -> u32 {
        let mut indices = self.indices.lock().unwrap_or_else(PoisonError::into_inner);
        *indices.entry(item).or_insert_with_key(|item| {
            super::field::to_index(self.items.push_get_index(Box::new(item.clone())))
        })
    }

    #[cold]
    pub fn get(&self, index: u32) -> &T {
        self.items.get(index as usize).expect(super::stamp::FOREIGN)
    }
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: FrozenVec::new(), indices: Mutex::default() }
    }
}

impl<T: Clone + Eq + Hash> Clone for Interner<T> {
    fn clone(&self) -> Self {
        let copy = Self::default();
        for item in &self.items {
            copy.intern(item.clone());
        }
        copy
    }
}
