//! Strategies as the arguments of rewrites.

use super::node::Node;
use super::strategy::Strategy;
use crate::evaluate::Engine;
use crate::tree::Language;
use std::cell::RefCell;

/// A strategy that several closures may hold at once. It has one type, so a rewrite can call itself
/// with another. It is never entered twice, since it can reach only those that were passed before it.
pub type Passed<'a, 's> = RefCell<dyn FnMut(Node<'a>) -> Option<Node<'a>> + 's>;

/// What a reference to a [`Passed`] is made from.
pub fn pass<'a, S: Strategy<'a>>(strategy: S) -> RefCell<S> {
    RefCell::new(strategy)
}

impl<L: Language> Engine<'_, L> {
    /// Applies a parameter. That takes a step, since arguments can be built up without end.
    pub fn passed<'a>(&self, node: Node<'a>, strategy: &Passed<'a, '_>) -> Option<Node<'a>> {
        node.each(|node| {
            self.count_step(node.id);
            self.deep(|| (strategy.borrow_mut())(node))
        })
    }
}
