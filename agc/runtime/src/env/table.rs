//! A hash table that shows one environment of a family at a time.
//!
//! Each bucket is a chain with the newest binding first. So a binding hides earlier ones by being
//! found before them, and taking it back is a pop that needs no search.
//!
//! Switching to another environment is paid from a budget that grows with the number of calls.
//! While that is spent, the others are read in their [`Tries`].

use super::binding::{Binding, BindingId, Link};
use super::tries::Tries;
use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::iter::successors;
use std::num::NonZeroU32;

/// Up to this many bindings there are no buckets, and an environment is its own chain.
const FEW: usize = 8;

/// How many steps of switching each binding pays for, which is more than a few walks over a tree
/// take, and how many each use of an environment that is not shown does.
const STEPS_PER_BINDING: u64 = 8;
const STEPS_PER_USE: u64 = 4;

pub struct Table<K, V> {
    bindings: Vec<Binding<K, V>>,
    /// None, or a power of two that is at least twice the length of what is shown.
    buckets: Vec<Link>,
    /// The environment that the buckets hold, and its length.
    shown: Link,
    length: usize,
    /// How many bindings switches have made or taken back, and how often one was wanted.
    steps: u64,
    uses: u64,
    tries: Tries,
}

impl<K, V> Table<K, V> {
    pub fn new() -> Self {
        Self {
            bindings: Vec::new(),
            buckets: Vec::new(),
            shown: None,
            length: 0,
            steps: 0,
            uses: 0,
            tries: Tries::default(),
        }
    }

    #[inline]
    pub fn binding(&self, id: BindingId) -> &Binding<K, V> {
        &self.bindings[id.index()]
    }

    /// The bindings of `env`, hidden ones too, the newest first.
    pub fn all(&self, env: Link) -> impl Iterator<Item = BindingId> {
        successors(env, |&id| self.binding(id).previous)
    }

    /// The visible binding of `name` in `env`.
    #[inline]
    pub fn find<Q: Eq + Hash + ?Sized>(&mut self, env: Link, name: &Q) -> Link
    where
        K: Borrow<Q>,
    {
        let (hash, mut link) = (hash(name), env);
        if !self.buckets.is_empty() {
            if !self.show(env) {
                return self.find_aside(env, hash, name);
            }
            link = *self.bucket(hash);
        }
        loop {
            let binding = self.binding(link?);
            if binding.hash == hash && binding.name.borrow() == name {
                return link;
            }
            link = binding.next;
        }
    }

    /// The same for an environment that is not shown.
    #[cold]
    fn find_aside<Q: Eq + ?Sized>(&mut self, env: Link, hash: u32, name: &Q) -> Link
    where
        K: Borrow<Q>,
    {
        let mut candidates = self.tries.with_hash(&self.bindings, env, hash);
        candidates.find(|id| self.bindings[id.index()].name.borrow() == name)
    }

    /// `env` with one more binding.
    pub fn extend(&mut self, env: Link, name: K, value: V, depth: u32) -> BindingId
    where
        K: Hash,
    {
        let count = u32::try_from(self.bindings.len() + 1).ok().and_then(NonZeroU32::new);
        let (id, hash) = (BindingId(count.expect("fewer than 2^32 bindings")), hash(&name));
        self.bindings.push(Binding { name, value, depth, hash, previous: env, next: env });
        if self.bindings.len() > FEW {
            if self.buckets.is_empty() {
                self.resize(4 * FEW);
            }
            if self.show(env) {
                self.push(id);
                self.make_room();
            }
        }
        id
    }

    #[inline]
    fn make_room(&mut self) {
        if self.buckets.len() < 2 * self.length {
            let shown = self.shown;
            self.resize((2 * self.length).next_power_of_two());
            self.switch(shown);
        }
    }

    fn resize(&mut self, buckets: usize) {
        (self.buckets, self.shown, self.length) = (vec![None; buckets], None, 0);
    }

    #[inline]
    fn bucket(&mut self, hash: u32) -> &mut Link {
        let index = hash as usize & (self.buckets.len() - 1);
        &mut self.buckets[index]
    }

    /// Whether the buckets hold `env` now.
    #[inline]
    fn show(&mut self, env: Link) -> bool {
        self.shown == env || self.switch_within_budget(env)
    }

    /// The last switch may overdraw the budget, but by no more than there are bindings.
    #[inline(never)]
    fn switch_within_budget(&mut self, env: Link) -> bool {
        self.uses += 1;
        let budget = STEPS_PER_BINDING * self.bindings.len() as u64 + STEPS_PER_USE * self.uses;
        let is_within = self.steps <= budget;
        if is_within {
            self.switch(env);
            self.make_room();
        }
        is_within
    }

    /// Takes bindings back as far as the two environments agree, and then makes the others. Those
    /// are in no bucket meanwhile, so they wait in a chain of their own, the oldest first.
    fn switch(&mut self, mut wanted: Link) {
        let mut waiting = None;
        while let Some(id) = self.shown.max(wanted).filter(|_| self.shown != wanted) {
            self.steps += 1;
            if self.shown > wanted {
                self.pop(id);
            } else {
                let binding = &mut self.bindings[id.index()];
                binding.next = waiting.replace(id);
                wanted = binding.previous;
            }
        }
        while let Some(id) = waiting {
            waiting = self.binding(id).next;
            self.push(id);
        }
    }

    /// `id` extends what is shown.
    fn push(&mut self, id: BindingId) {
        let hash = self.binding(id).hash;
        self.bindings[id.index()].next = self.bucket(hash).replace(id);
        self.shown = Some(id);
        self.length += 1;
    }

    /// `id` ends what is shown.
    fn pop(&mut self, id: BindingId) {
        let &Binding { hash, previous, next, .. } = self.binding(id);
        *self.bucket(hash) = next;
        self.shown = previous;
        self.length -= 1;
    }
}

#[inline]
fn hash<Q: Hash + ?Sized>(name: &Q) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}
