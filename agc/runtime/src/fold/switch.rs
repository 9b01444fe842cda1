//! One of several algebras, by a context that flows down the tree.

/// The algebra that leaves each node to the one which a `Chooser` picks for the node's context.
#[derive(Clone, Debug)]
pub struct Switch<S, C> {
    /// It holds the algebras, and so whatever they have gathered.
    pub chooser: S,
    #[doc(hidden)]
    pub contexts: Contexts<C>,
}

impl<S, C> Switch<S, C> {
    /// An algebra for any number of folds. Each starts in the chooser's `start` context.
    pub const fn new(chooser: S) -> Self {
        Self { chooser, contexts: Contexts(Vec::new()) }
    }
}

/// The contexts that productions have set on the way from the root to a node, each with its mark.
#[derive(Clone, Debug)]
pub struct Contexts<C>(Vec<(C, usize)>);

impl<C> Contexts<C> {
    /// Starts at a root, wherever an error or a panic has left the last fold.
    pub fn begin(&mut self, root: C) {
        self.0.clear();
        self.0.push((root, usize::MAX));
    }

    /// Goes down to a child, and tells whether that has a context of its own.
    #[inline]
    pub fn enter(&mut self, own: Option<C>, mark: usize) -> bool {
        own.map(|context| self.0.push((context, mark))).is_some()
    }

    /// Goes back to the parent. In a pair, only the other algebra may have set a context for the child.
    #[inline]
    pub fn leave(&mut self, mark: usize) {
        self.0.pop_if(|it| it.1 == mark);
    }

    /// The context of the node at hand.
    #[inline]
    pub fn current(&self) -> &C {
        &self.0.last().expect(UNDRIVEN).0
    }
}

const UNDRIVEN: &str =
    "a `Switch` has no context unless it is given to a fold, alone, in a pair or in a `Then`";
