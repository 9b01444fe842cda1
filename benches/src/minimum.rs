//! Two passes over a balanced tree.

use crate::measure::{baseline, compare, contender};
use fastrand::Rng;
use minimum::{NodeId, NodeView, RootView, Tree};
use std::fmt::Write;

agc_runtime::include_grammar!(minimum);

pub fn run(nodes: usize) {
    let mut text = String::new();
    write_tree(nodes / 2, &mut Rng::with_seed(1), &mut text);
    let tree = minimum::parse(&text).unwrap();
    let RootView::Root { node } = tree.view(tree.root());
    let (boxed, mut arena) = (Boxed::new(&tree, node), Arena::default());
    arena.add(&tree, node);
    compare(
        &format!("The minimum of a balanced tree, {nodes} nodes"),
        &[
            baseline("by hand, Box tree", || boxed.excess(boxed.min())),
            baseline("by hand, arena", || arena.excess(0, arena.min(0))),
            baseline("by hand, arena, two loops", || arena.excess_by_loops()),
            contender("agc", || *tree.attrs().excess(tree.root())),
        ],
    );
}

fn write_tree(leaves: usize, random: &mut Rng, text: &mut String) {
    if leaves <= 1 {
        return write!(text, "{} ", random.u32(1000..)).unwrap();
    }
    text.push('(');
    write_tree(leaves / 2, random, text);
    write_tree(leaves - leaves / 2, random, text);
    text.push(')');
}

enum Boxed {
    Leaf(u64),
    Fork(Box<[Boxed; 2]>),
}

impl Boxed {
    /// A parent is allocated before its children, which is the order of the passes.
    fn new(tree: &Tree, node: NodeId) -> Self {
        match tree.view(node) {
            NodeView::Leaf { nat } => Self::Leaf(nat),
            NodeView::Fork { left, right } => {
                let mut pair = Box::new([Self::Leaf(0), Self::Leaf(0)]);
                *pair = [Self::new(tree, left), Self::new(tree, right)];
                Self::Fork(pair)
            }
        }
    }

    fn min(&self) -> u64 {
        match self {
            Self::Leaf(value) => *value,
            Self::Fork(pair) => pair[0].min().min(pair[1].min()),
        }
    }

    fn excess(&self, least: u64) -> u64 {
        match self {
            Self::Leaf(value) => value - least,
            Self::Fork(pair) => pair[0].excess(least) + pair[1].excess(least),
        }
    }
}

/// Parents come before their children, which is the order of the passes.
#[derive(Default)]
struct Arena(Vec<Node>);

enum Node {
    Leaf(u64),
    Fork(u32, u32),
}

impl Arena {
    fn add(&mut self, tree: &Tree, node: NodeId) -> u32 {
        let index = self.0.len();
        self.0.push(Node::Leaf(0));
        self.0[index] = match tree.view(node) {
            NodeView::Leaf { nat } => Node::Leaf(nat),
            NodeView::Fork { left, right } => {
                Node::Fork(self.add(tree, left), self.add(tree, right))
            }
        };
        index as u32
    }

    /// Neither pass needs the shape of the tree.
    fn excess_by_loops(&self) -> u64 {
        let leaves = self.0.iter().filter_map(|node| match *node {
            Node::Leaf(value) => Some(value),
            Node::Fork(..) => None,
        });
        let least = leaves.clone().fold(u64::MAX, u64::min);
        leaves.map(|value| value - least).sum()
    }

    fn min(&self, node: u32) -> u64 {
        match self.0[node as usize] {
            Node::Leaf(value) => value,
            Node::Fork(left, right) => self.min(left).min(self.min(right)),
        }
    }

    fn excess(&self, node: u32, least: u64) -> u64 {
        match self.0[node as usize] {
            Node::Leaf(value) => value - least,
            Node::Fork(left, right) => self.excess(left, least) + self.excess(right, least),
        }
    }
}
