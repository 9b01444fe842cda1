//! The bindings of a family of environments, and a hash table of one environment at a time.
//!
//! Each bucket is a chain with the newest binding first. So a binding hides earlier ones by being
//! found before them, and taking it back is a pop that needs no search.

use rustc_hash::FxBuildHasher;
use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::iter::successors;
use std::num::NonZeroU32;

/// Up to this many bindings there are no buckets, and an environment is its own chain.
const FEW: usize = 8;

/// A binding, and so the environment that ends with it. It is greater than those that it extends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BindingId(NonZeroU32);

impl BindingId {
    #[inline]
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// `None` is the empty environment, or the end of a chain.
pub type Link = Option<BindingId>;

pub struct Binding<K, V> {
    pub name: K,
    pub value: V,
    pub depth: u32,
    hash: u32,
    /// The environment that it extends.
    previous: Link,
    /// The next of its chain.
    next: Link,
}

pub struct Table<K, V> {
    bindings: Vec<Binding<K, V>>,
    /// None, or a power of two that is at least twice the length of any environment.
    buckets: Vec<Link>,
    /// The environment that the buckets hold, and its length.
    shown: Link,
    length: usize,
}

impl<K, V> Table<K, V> {
    pub fn new() -> Self {
        Self { bindings: Vec::new(), buckets: Vec::new(), shown: None, length: 0 }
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
            self.show(env);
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
            self.show(env);
            self.push(id);
            if self.buckets.len() < 2 * self.length {
                self.resize(2 * self.buckets.len());
            }
        }
        id
    }

    fn resize(&mut self, buckets: usize) {
        (self.buckets, self.shown, self.length) = (vec![None; buckets], None, 0);
    }

    #[inline]
    fn bucket(&mut self, hash: u32) -> &mut Link {
        let index = hash as usize & (self.buckets.len() - 1);
        &mut self.buckets[index]
    }

    #[inline]
    fn show(&mut self, env: Link) {
        if self.shown != env {
            self.switch(env);
        }
    }

    /// Takes bindings back as far as the two environments agree, and then makes the others. Those
    /// are in no bucket meanwhile, so they wait in a chain of their own, the oldest first.
    #[inline(never)]
    fn switch(&mut self, mut wanted: Link) {
        let mut waiting = None;
        while let Some(id) = self.shown.max(wanted).filter(|_| self.shown != wanted) {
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
