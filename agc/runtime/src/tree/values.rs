//! The converted values of a token class.

use super::field::{Field, Token, Value, to_index};
use super::stamp::FOREIGN;
use elsa::sync::FrozenVec;
use std::any::Any;

/// The tokens of one class, each with its value.
pub struct Values<T> {
    pub(super) parsed: Vec<T>,
    /// Apart from the values, since most passes never read them.
    pub(super) tokens: Vec<Token>,
    /// Their indices continue those of `parsed`.
    made: FrozenVec<Box<(T, Token)>>,
}

impl<T: Clone> Values<T> {
    /// Adds a token while the tree is built.
    #[inline]
    pub fn push(&mut self, value: T, token: Token) -> Value {
        self.parsed.push(value);
        self.tokens.push(token);
        Value(Field::index(to_index(self.parsed.len() - 1)))
    }

    /// Adds a token to a finished tree.
    pub fn make(&self, token: Token, value: T) -> Value {
        let index = self.made.push_get_index(Box::new((value, token)));
        Value(Field::index(to_index(self.parsed.len() + index)))
    }

    /// The value of a token that is present.
    #[inline]
    pub fn get(&self, value: Value) -> T {
        self.lend(value).clone()
    }

    /// A reference to it.
    #[inline]
    pub fn lend(&self, value: Value) -> &T {
        self.parsed.get(value.0.start as usize).unwrap_or_else(|| &self.made(value).0)
    }

    /// The value of an optional token.
    #[inline]
    pub fn maybe(&self, value: Value) -> Option<T> {
        value.0.is_present().then(|| self.get(value))
    }

    #[cold]
    fn made(&self, Value(field): Value) -> &(T, Token) {
        self.made.get(field.start as usize - self.parsed.len()).expect(FOREIGN)
    }
}

impl<T> Default for Values<T> {
    fn default() -> Self {
        Self { parsed: Vec::new(), tokens: Vec::new(), made: FrozenVec::new() }
    }
}

impl<T: Clone> Clone for Values<T> {
    fn clone(&self) -> Self {
        let made: Vec<_> = self.made.iter().cloned().map(Box::new).collect();
        Self { parsed: self.parsed.clone(), tokens: self.tokens.clone(), made: made.into() }
    }
}

/// [`Values`] of any type.
pub trait AnyValues: Any {
    /// The text that a value was converted from.
    fn token(&self, value: Value) -> Token;

    /// Copies a value from the same class in another tree, and gives it `token`.
    fn adopt(&mut self, other: &dyn AnyValues, value: Value, token: Token) -> Value;

    /// Like [`AnyValues::adopt`], for a finished tree.
    fn make_like(&self, other: &dyn AnyValues, value: Value, token: Token) -> Value;

    /// The number of values that were added while the tree was built.
    fn count(&self) -> u32;

    /// Keeps only so many of those.
    fn truncate(&mut self, count: u32);

    /// Frees spare capacity.
    fn shrink_to_fit(&mut self);
}

impl<T: Clone + 'static> AnyValues for Values<T> {
    fn token(&self, value: Value) -> Token {
        match self.tokens.get(value.0.start as usize) {
            _ if !value.0.is_present() => Token(value.0),
            Some(&token) => token,
            None => self.made(value).1,
        }
    }

    fn adopt(&mut self, other: &dyn AnyValues, value: Value, token: Token) -> Value {
        self.push(value_in(other, value), token)
    }

    fn make_like(&self, other: &dyn AnyValues, value: Value, token: Token) -> Value {
        self.make(token, value_in(other, value))
    }

    fn count(&self) -> u32 {
        to_index(self.parsed.len())
    }

    fn truncate(&mut self, count: u32) {
        self.parsed.truncate(count as usize);
        self.tokens.truncate(count as usize);
    }

    fn shrink_to_fit(&mut self) {
        self.parsed.shrink_to_fit();
        self.tokens.shrink_to_fit();
    }
}

fn value_in<T: Clone + 'static>(values: &dyn AnyValues, value: Value) -> T {
    let values: &Values<T> = (values as &dyn Any).downcast_ref().expect("a class has one type");
    values.get(value)
}
