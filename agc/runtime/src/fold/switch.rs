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
        Self { chooser, contexts: Contexts { changes: Vec::new(), kept: 0 } }
    }
}

/// The contexts on the way from the root to a node. One that a child keeps is only counted.
#[derive(Clone, Debug)]
pub struct Contexts<C> {
    /// Each with what `kept` was before it.
    changes: Vec<(C, usize)>,
    /// How many children in a row have kept the last.
    kept: usize,
}

impl<C> Contexts<C> {
    /// Starts at a root, wherever an error or a panic has left the last fold.
    pub fn begin(&mut self, root: C) {
        self.changes.clear();
        self.enter(Some(root));
    }

    /// Goes down to a child, which has a context of its own or else keeps its parent's.
    #[inline]
    pub fn enter(&mut self, own: Option<C>) {
        match own {
            Some(context) => self.changes.push((context, std::mem::take(&mut self.kept))),
            None => self.kept += 1,
        }
    }

    /// Goes back to the parent.
    #[inline]
    pub fn leave(&mut self) {
        match self.kept {
            0 => self.kept = self.changes.pop().expect(UNDRIVEN).1,
            _ => self.kept -= 1,
        }
    }

    /// The context of the node at hand.
    #[inline]
    pub fn current(&self) -> &C {
        &self.changes.last().expect(UNDRIVEN).0
    }
}

const UNDRIVEN: &str =
    "a `Switch` has no context unless it is given to a fold, alone, in a pair or in a `Then`";
