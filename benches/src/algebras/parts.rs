//! The algebras that are combined.

use super::staged::{Algebra, Chooser, Dependent};
use agc_runtime::Span;

/// The value, modulo 2^64.
#[derive(Default)]
pub struct Value;

impl Algebra<'_> for Value {
    type Exp = u64;

    fn exp_nat(&mut self, _: Span, nat: u64) -> u64 {
        nat
    }
    fn exp_mul(&mut self, _: Span, left: u64, right: u64) -> u64 {
        left.wrapping_mul(right)
    }
    fn exp_add(&mut self, _: Span, left: u64, right: u64) -> u64 {
        left.wrapping_add(right)
    }
    fn exp_sum(&mut self, _: Span, terms: Vec<u64>) -> u64 {
        terms.into_iter().fold(0, u64::wrapping_add)
    }
    fn exp_quote(&mut self, _: Span, body: u64) -> u64 {
        body
    }
    fn exp_unquote(&mut self, _: Span, body: u64) -> u64 {
        body
    }
}

/// The height of the tree.
#[derive(Default)]
pub struct Height;

impl Algebra<'_> for Height {
    type Exp = u64;

    fn exp_nat(&mut self, _: Span, _: u64) -> u64 {
        1
    }
    fn exp_mul(&mut self, _: Span, left: u64, right: u64) -> u64 {
        left.max(right).wrapping_add(1)
    }
    fn exp_add(&mut self, _: Span, left: u64, right: u64) -> u64 {
        left.max(right).wrapping_add(1)
    }
    fn exp_sum(&mut self, _: Span, terms: Vec<u64>) -> u64 {
        terms.into_iter().fold(0, u64::max).wrapping_add(1)
    }
    fn exp_quote(&mut self, _: Span, body: u64) -> u64 {
        body.wrapping_add(1)
    }
    fn exp_unquote(&mut self, _: Span, body: u64) -> u64 {
        body.wrapping_add(1)
    }
}

/// How many bits the operations read and write.
pub struct Bits;

pub fn width(value: u64) -> u64 {
    (u64::BITS - value.leading_zeros()).into()
}

/// The bits below a child, and those of its value.
pub fn read((value, bits): (u64, u64)) -> u64 {
    width(value) + bits
}

impl Dependent<'_, Value> for Bits {
    type Exp = u64;

    fn exp_nat(&mut self, _: Span, &own: &u64, _: u64) -> u64 {
        width(own)
    }
    fn exp_mul(&mut self, _: Span, &own: &u64, left: (u64, u64), right: (u64, u64)) -> u64 {
        width(own) + read(left) + read(right)
    }
    fn exp_add(&mut self, _: Span, &own: &u64, left: (u64, u64), right: (u64, u64)) -> u64 {
        width(own) + read(left) + read(right)
    }
    fn exp_sum(&mut self, _: Span, &own: &u64, terms: Vec<(u64, u64)>) -> u64 {
        width(own) + terms.into_iter().map(read).sum::<u64>()
    }
    fn exp_quote(&mut self, _: Span, _: &u64, body: (u64, u64)) -> u64 {
        body.1
    }
    fn exp_unquote(&mut self, _: Span, _: &u64, body: (u64, u64)) -> u64 {
        body.1
    }
}

/// What is not quoted has its value, and what is its height.
#[derive(Default)]
pub struct Levels(Value, Height);

impl<'t> Chooser<'t> for Levels {
    type Context = u32;
    type Algebra = dyn Algebra<'t, Exp = u64>;

    fn start(&mut self) -> u32 {
        0
    }
    fn choose(&mut self, &level: &u32) -> &mut Self::Algebra {
        if level == 0 { &mut self.0 } else { &mut self.1 }
    }
    fn exp_quote_body(&mut self, _: Span, level: &u32) -> Option<u32> {
        Some(level + 1)
    }
    fn exp_unquote_body(&mut self, _: Span, level: &u32) -> Option<u32> {
        Some(level - 1)
    }
}
