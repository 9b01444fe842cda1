//! The attribute types of random grammars. Each stands for a number, and they differ only in
//! what Rust lets an evaluator do with them.

/// Combines two numbers so that their order matters.
pub fn step(all: u64, item: u64) -> u64 {
    (all ^ item).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23).wrapping_add(all)
}

/// Combines any count of numbers.
pub fn mix(salt: u64, items: impl IntoIterator<Item = u64>) -> u64 {
    items.into_iter().fold(salt, step)
}

/// A set with one of 64 members.
pub fn bit(number: u64) -> u64 {
    1 << (number % 64)
}

/// Reads a value by taking it.
pub fn take(value: impl Number) -> u64 {
    value.num()
}

/// Reads a number twice, from a closure.
pub fn twice(read: impl Fn() -> u64) -> u64 {
    read() & read()
}

/// Something that stands for a number.
pub trait Number {
    /// The number.
    fn num(&self) -> u64;
}

/// The type of an attribute that equations define.
pub trait Value: Number + Sized {
    /// The value that stands for `number`.
    fn of(number: u64) -> Self;

    /// Takes the value and gives a changed one, as an update of a map does.
    fn plus(self, item: u64) -> Self {
        Self::of(step(self.num(), item))
    }
}

/// `Copy`, though its spelling does not show it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light(u64);

/// Not `Copy`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heavy(Box<u64>);

/// Not even `Clone`, so a copy of it has to share it.
#[derive(Debug)]
pub struct Unique(Box<u64>);

/// Not `Copy`, and tied to the tree's lifetime.
#[derive(Clone, Debug, PartialEq)]
pub struct Tied<'t>(Box<u64>, &'t str);

impl Heavy {
    /// Adds an item to a collection.
    pub fn absorb(&mut self, item: u64) {
        *self.0 = step(*self.0, item);
    }
}

macro_rules! values {
    ($($ty:ty: $number:ident => $value:expr, $this:ident => $back:expr;)*) => {$(
        impl Value for $ty {
            fn of($number: u64) -> Self {
                $value
            }
        }

        impl Number for $ty {
            fn num(&self) -> u64 {
                let $this = self;
                $back
            }
        }
    )*};
}

values! {
    u64: number => number, it => *it;
    Light: number => Self(number), it => it.0;
    Heavy: number => Self(Box::new(number)), it => *it.0;
    Unique: number => Self(Box::new(number)), it => *it.0;
    Tied<'_>: number => Self(Box::new(number), ""), it => *it.0;
}

impl Number for Vec<u64> {
    fn num(&self) -> u64 {
        mix(0, self.iter().copied())
    }
}
