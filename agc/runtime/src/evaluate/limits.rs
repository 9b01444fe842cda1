//! Where evaluation gives up.

const CALL_DEPTH: usize = 4_000_000;
/// Frames are several times as large without optimisation.
const CALL_STACK: usize = if cfg!(debug_assertions) { 768 << 20 } else { 256 << 20 };
const COMPUTED_NODES: usize = 1_000_000;

/// Where evaluation gives up, so that a program that never ends gets a report instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep calls of functions and of attributes with parameters may nest, beyond one call per
    /// node. With the default, they also stop once they fill 256 MiB of stack, or 768 MiB in a
    /// debug build.
    pub call_depth: usize,
    /// How many rounds a fixed point may take, beyond one per attribute instance in it.
    pub rounds: usize,
    /// How many nodes all computed children may hold together, beyond 16 per node of the tree.
    pub computed_nodes: usize,
    /// How many steps a rewrite may take, beyond 16 per node of the tree.
    pub rewrite_steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            call_depth: CALL_DEPTH,
            rounds: 10_000,
            computed_nodes: COMPUTED_NODES,
            rewrite_steps: 5_000_000,
        }
    }
}

impl Limits {
    /// How many bytes of stack the calls beyond one per node may fill. Whoever has chosen a depth
    /// means to reach it.
    pub(super) fn call_stack(&self) -> Option<usize> {
        (self.call_depth == CALL_DEPTH).then_some(CALL_STACK)
    }

    /// How many nested calls a report on too many of them can do without.
    pub(super) fn unnoted_calls(&self) -> usize {
        if self.call_depth >= 100_000 { 10_000 } else { 0 }
    }

    /// How many nodes fixed points may have discarded. They stay in memory.
    pub(super) fn discarded_nodes(&self) -> usize {
        self.computed_nodes.max(COMPUTED_NODES).saturating_mul(32)
    }

    /// These limits, with another [`call_depth`](Self::call_depth).
    #[must_use]
    pub fn with_call_depth(self, call_depth: usize) -> Self {
        Self { call_depth, ..self }
    }

    /// These limits, with another number of [`rounds`](Self::rounds).
    #[must_use]
    pub fn with_rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// These limits, with another number of [`computed_nodes`](Self::computed_nodes).
    #[must_use]
    pub fn with_computed_nodes(self, computed_nodes: usize) -> Self {
        Self { computed_nodes, ..self }
    }

    /// These limits, with another number of [`rewrite_steps`](Self::rewrite_steps).
    #[must_use]
    pub fn with_rewrite_steps(self, rewrite_steps: usize) -> Self {
        Self { rewrite_steps, ..self }
    }
}
