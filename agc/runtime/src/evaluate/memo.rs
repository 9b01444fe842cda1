//! The arguments of `memo` attributes.

use super::instance::Instance;
use crate::tree::Sort;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

/// Numbers the nodes and arguments that a `memo` attribute has been called with.
pub struct Memo<K> {
    keys: RefCell<FxHashMap<(u32, K), u32>>,
    /// By number, if a fixed point may have to repeat the calls.
    arguments: RefCell<Vec<K>>,
}

impl<K: Clone + Eq + Hash> Memo<K> {
    /// The attribute `slot` of `node`, for these arguments.
    pub fn instance(&self, slot: u32, node: impl Sort, arguments: K) -> Instance {
        let (mut keys, plain) = (self.keys.borrow_mut(), Instance::new(slot, node));
        let next = keys.len() as u32;
        Instance { key: *keys.entry((plain.node, arguments)).or_insert(next), ..plain }
    }

    /// The same, for an instance whose [`arguments`](Self::arguments) may be asked for.
    pub fn repeatable(&self, slot: u32, node: impl Sort, arguments: K) -> Instance {
        let instance = self.instance(slot, node, arguments.clone());
        let mut all = self.arguments.borrow_mut();
        if instance.key as usize == all.len() {
            all.push(arguments);
        }
        instance
    }

    /// What `instance` was called with.
    pub fn arguments(&self, instance: Instance) -> K {
        self.arguments.borrow()[instance.key as usize].clone()
    }

    /// Tells `instance` from the others of its node. Unlike its number, that does not depend on
    /// the order of the calls.
    pub fn fingerprint(&self, instance: Instance) -> u64 {
        FxBuildHasher.hash_one(&self.arguments.borrow()[instance.key as usize])
    }
}

impl<K> Default for Memo<K> {
    fn default() -> Self {
        Self { keys: RefCell::default(), arguments: RefCell::default() }
    }
}
