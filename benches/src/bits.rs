//! A binary number whose tree is as deep as it is long. By hand, its two passes are loops.

use crate::measure::{baseline, compare, contender};
use fastrand::Rng;
use std::iter::successors;

agc_runtime::include_grammar!(bits);

pub fn run(length: usize) {
    let mut random = Rng::with_seed(1);
    let digits: Vec<_> = (0..length).map(|_| random.bool()).collect();
    let text: String = digits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
    let tree = bits::parse(&text).unwrap();
    let (boxed, arena) = (Boxed::new(&digits), Arena::new(&digits));
    compare(
        &format!("A number of {length} bits"),
        &[
            baseline("by hand, Box tree", || value(boxed.bits())),
            baseline("by hand, arena", || value(arena.bits())),
            baseline("by hand, arena, one loop", || value(arena.0.iter().map(Node::bit))),
            contender("agc", || *tree.attrs().val(tree.root())),
        ],
    );
}

fn value(bits: impl Iterator<Item = bool> + Clone) -> u64 {
    let positions = (0..bits.clone().count() as u32).rev();
    bits.zip(positions)
        .fold(0, |sum, (bit, pos)| sum.wrapping_add(u64::from(bit).unbounded_shl(pos)))
}

struct Boxed {
    bit: bool,
    tail: Option<Box<Boxed>>,
}

impl Boxed {
    fn new(digits: &[bool]) -> Box<Self> {
        let link = |tail, &bit| Some(Box::new(Self { bit, tail }));
        digits.iter().rev().fold(None, link).expect("a number has a bit")
    }

    fn bits(&self) -> impl Iterator<Item = bool> + Clone {
        successors(Some(self), |node| node.tail.as_deref()).map(|node| node.bit)
    }
}

impl Drop for Boxed {
    fn drop(&mut self) {
        while let Some(mut tail) = self.tail.take() {
            self.tail = tail.tail.take();
        }
    }
}

/// Parents come before their children.
struct Arena(Vec<Node>);

enum Node {
    Single(bool),
    Many(bool, u32),
}

impl Node {
    fn bit(&self) -> bool {
        let (Self::Single(bit) | Self::Many(bit, _)) = *self;
        bit
    }
}

impl Arena {
    fn new(digits: &[bool]) -> Self {
        let node = |(tail, &bit): (usize, _)| match tail < digits.len() {
            true => Node::Many(bit, tail as u32),
            false => Node::Single(bit),
        };
        Self((1..).zip(digits).map(node).collect())
    }

    fn bits(&self) -> impl Iterator<Item = bool> + Clone {
        let nodes = successors(self.0.first(), |node| match **node {
            Node::Single(_) => None,
            Node::Many(_, tail) => Some(&self.0[tail as usize]),
        });
        nodes.map(Node::bit)
    }
}
