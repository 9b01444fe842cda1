//! Calls of the functions that a grammar declares with `fn`.

use super::engine::Engine;
use super::instance::{FunctionInfo, Origin};
use super::progress::Progress;
use crate::tree::{AnyNode, Language, NodeRef, Sort, Store};

/// The equation or the rule that a function works for.
#[derive(Clone, Copy)]
pub struct Caller {
    node: AnyNode,
    is_rule: bool,
}

impl Caller {
    /// An equation or a statement of `node`.
    #[inline]
    pub fn equation(node: impl Sort) -> Self {
        Self { node: node.erase(), is_rule: false }
    }

    /// A rule that has matched `node`.
    #[inline]
    pub fn rule(node: impl Sort) -> Self {
        Self { node: node.erase(), is_rule: true }
    }

    /// The node at which the caller would read an attribute of `node`.
    #[inline]
    pub fn reads_at<N: NodeRef>(self, node: N, in_rule: impl FnOnce(N::Id) -> N::Id) -> N::Id {
        if self.is_rule { in_rule(node.id()) } else { node.id() }
    }
}

impl Origin for Caller {
    #[inline]
    fn node_in<L: Language>(self, _: &Store<L>) -> AnyNode {
        self.node
    }
}

/// Lasts as long as a function runs.
pub struct FunctionCall<'a> {
    progress: &'a Progress,
    is_noted: bool,
}

impl<L: Language> Engine<'_, L> {
    /// Counts a call against the limit on depth, until the result is dropped.
    #[inline]
    pub fn begin_function(
        &self,
        function: &'static FunctionInfo,
        caller: Caller,
    ) -> FunctionCall<'_> {
        let call = FunctionCall { progress: &self.progress, is_noted: self.count_call().1 };
        if call.is_noted {
            self.progress.functions.borrow_mut().push((function, caller.node));
            self.limit_calls();
        }
        call
    }
}

impl Drop for FunctionCall<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.is_noted {
            self.progress.functions.borrow_mut().pop();
        }
        self.progress.calls.set(self.progress.calls.get() - 1);
    }
}
