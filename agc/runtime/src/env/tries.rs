//! A search tree for each environment, so that reading one disturbs no other.
//!
//! They are digital search trees over the hashes of names. Each is made when it is first needed,
//! from that of the environment which it extends, by copying one path.

use super::binding::{Binding, BindingId, Link};
use std::iter::successors;
use std::num::NonZeroU32;

/// How many bits of a hash choose a child.
const BITS: u32 = 2;
const WIDTH: u32 = 1 << BITS;

/// The place of a node, counted from 1. `None` is the empty tree.
type Trie = Option<NonZeroU32>;

#[derive(Clone, Copy)]
struct Node {
    /// The newest binding with its hash.
    binding: BindingId,
    children: [Trie; WIDTH as usize],
}

/// What is known of a binding once it has a tree.
#[derive(Clone, Copy, Default)]
struct Entry {
    root: Trie,
    /// The newest binding with the same hash in the environment that it extends.
    older: Link,
}

#[derive(Default)]
pub struct Tries {
    nodes: Vec<Node>,
    entries: Vec<Entry>,
}

impl Tries {
    /// The bindings of `env` that have this hash, the newest first.
    pub fn with_hash<K, V>(
        &mut self,
        bindings: &[Binding<K, V>],
        env: Link,
        hash: u32,
    ) -> impl Iterator<Item = BindingId> {
        let root = self.root(bindings, env);
        let newest = self.path(root, hash).find(|it| bindings[it.index()].hash == hash);
        successors(newest, |it| self.entries[it.index()].older)
    }

    /// The bindings on the way down to where `hash` belongs.
    fn path(&self, root: Trie, mut hash: u32) -> impl Iterator<Item = BindingId> {
        let below = move |node: &Node| {
            let child = node.children[(hash % WIDTH) as usize];
            hash >>= BITS;
            self.node(child)
        };
        successors(self.node(root), below).map(|node| node.binding)
    }

    fn node(&self, trie: Trie) -> Option<Node> {
        trie.map(|it| self.nodes[it.get() as usize - 1])
    }

    /// The tree of `env`. All that it extends get theirs too.
    fn root<K, V>(&mut self, bindings: &[Binding<K, V>], env: Link) -> Trie {
        self.entries.resize(bindings.len(), Entry::default());
        let all = successors(env, |it| bindings[it.index()].previous);
        let missing: Vec<_> =
            all.take_while(|it| self.entries[it.index()].root.is_none()).collect();
        for &id in missing.iter().rev() {
            self.entries[id.index()] = self.insert(bindings, id);
        }
        self.entries[env?.index()].root
    }

    /// Makes the tree of `id`, given that of the environment which it extends.
    fn insert<K, V>(&mut self, bindings: &[Binding<K, V>], id: BindingId) -> Entry {
        let Binding { hash, previous, .. } = bindings[id.index()];
        let (root, mut digits) = (self.place(0), hash);
        let mut old = self.node(previous.and_then(|it| self.entries[it.index()].root));
        while let Some(mut node) = old.filter(|it| bindings[it.binding.index()].hash != hash) {
            let child = &mut node.children[(digits % WIDTH) as usize];
            old = self.node(std::mem::replace(child, self.place(1)));
            self.nodes.push(node);
            digits >>= BITS;
        }
        self.nodes
            .push(Node { binding: id, children: old.map(|it| it.children).unwrap_or_default() });
        Entry { root, older: old.map(|it| it.binding) }
    }

    /// The place of the node that will be added after `skipped` others.
    fn place(&self, skipped: usize) -> Trie {
        let place = u32::try_from(self.nodes.len() + skipped + 1);
        NonZeroU32::new(place.expect("the search trees have fewer than 2^32 nodes"))
    }
}
