//! The same combinations, each as one algebra.

use super::parts::{read, width};
use super::staged::Algebra;
use agc_runtime::Span;

type Pair = (u64, u64);

pub struct ValueAndHeight;

impl Algebra<'_> for ValueAndHeight {
    type Exp = Pair;

    fn exp_nat(&mut self, _: Span, nat: u64) -> Pair {
        (nat, 1)
    }
    fn exp_mul(&mut self, _: Span, left: Pair, right: Pair) -> Pair {
        (left.0.wrapping_mul(right.0), left.1.max(right.1) + 1)
    }
    fn exp_add(&mut self, _: Span, left: Pair, right: Pair) -> Pair {
        (left.0.wrapping_add(right.0), left.1.max(right.1) + 1)
    }
    fn exp_sum(&mut self, _: Span, terms: Vec<Pair>) -> Pair {
        terms
            .into_iter()
            .fold((0, 1), |all, term| (all.0.wrapping_add(term.0), all.1.max(term.1 + 1)))
    }
    fn exp_quote(&mut self, _: Span, body: Pair) -> Pair {
        (body.0, body.1 + 1)
    }
    fn exp_unquote(&mut self, _: Span, body: Pair) -> Pair {
        (body.0, body.1 + 1)
    }
}

pub struct ValueThenBits;

fn written(value: u64, bits: u64) -> Pair {
    (value, width(value) + bits)
}

impl Algebra<'_> for ValueThenBits {
    type Exp = Pair;

    fn exp_nat(&mut self, _: Span, nat: u64) -> Pair {
        written(nat, 0)
    }
    fn exp_mul(&mut self, _: Span, left: Pair, right: Pair) -> Pair {
        written(left.0.wrapping_mul(right.0), read(left) + read(right))
    }
    fn exp_add(&mut self, _: Span, left: Pair, right: Pair) -> Pair {
        written(left.0.wrapping_add(right.0), read(left) + read(right))
    }
    fn exp_sum(&mut self, _: Span, terms: Vec<Pair>) -> Pair {
        let add = |all: Pair, term: Pair| (all.0.wrapping_add(term.0), all.1 + read(term));
        let (value, bits) = terms.into_iter().fold((0, 0), add);
        written(value, bits)
    }
    fn exp_quote(&mut self, _: Span, body: Pair) -> Pair {
        body
    }
    fn exp_unquote(&mut self, _: Span, body: Pair) -> Pair {
        body
    }
}

/// The meaning of an operator at a level.
fn apply(
    level: u32,
    unquoted: fn(u64, u64) -> u64,
    operands: impl IntoIterator<Item = u64>,
) -> u64 {
    match level {
        0 => operands.into_iter().reduce(unquoted).unwrap_or(0),
        _ => operands.into_iter().fold(0, u64::max).wrapping_add(1),
    }
}

fn nat(level: u32, nat: u64) -> u64 {
    if level == 0 { nat } else { 1 }
}

/// The nodes, children first. One loop hands the levels down, and another the values up. That is
/// faster than closures over the level.
#[derive(Default)]
pub struct Recorded(Vec<(Node, u32)>);

#[derive(Clone, Copy)]
enum Node {
    Nat(u64),
    Mul,
    Add,
    Sum(usize),
    Quote,
    Unquote,
}

impl Algebra<'_> for Recorded {
    type Exp = ();

    fn exp_nat(&mut self, _: Span, nat: u64) {
        self.0.push((Node::Nat(nat), 0))
    }
    fn exp_mul(&mut self, _: Span, (): (), (): ()) {
        self.0.push((Node::Mul, 0))
    }
    fn exp_add(&mut self, _: Span, (): (), (): ()) {
        self.0.push((Node::Add, 0))
    }
    fn exp_sum(&mut self, _: Span, terms: Vec<()>) {
        self.0.push((Node::Sum(terms.len()), 0))
    }
    fn exp_quote(&mut self, _: Span, (): ()) {
        self.0.push((Node::Quote, 0))
    }
    fn exp_unquote(&mut self, _: Span, (): ()) {
        self.0.push((Node::Unquote, 0))
    }
}

impl Recorded {
    pub fn value(mut self) -> u64 {
        let mut levels = vec![0];
        for (node, level) in self.0.iter_mut().rev() {
            *level = levels.pop().unwrap();
            match *node {
                Node::Nat(_) => {}
                Node::Mul | Node::Add => levels.extend([*level; 2]),
                Node::Sum(count) => levels.resize(levels.len() + count, *level),
                Node::Quote => levels.push(*level + 1),
                Node::Unquote => levels.push(*level - 1),
            }
        }
        let mut values = Vec::new();
        for (node, level) in self.0 {
            let mut pop = || values.pop().unwrap();
            let value = match node {
                Node::Nat(value) => nat(level, value),
                Node::Mul => apply(level, u64::wrapping_mul, [pop(), pop()]),
                Node::Add => apply(level, u64::wrapping_add, [pop(), pop()]),
                Node::Sum(count) => apply(level, u64::wrapping_add, (0..count).map(|_| pop())),
                Node::Quote | Node::Unquote => apply(level, u64::wrapping_add, [pop()]),
            };
            values.push(value);
        }
        values[0]
    }
}
