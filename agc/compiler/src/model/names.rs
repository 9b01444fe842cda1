//! The names of sorts, productions and token classes.

use super::ids::{ClassId, LiteralId, ProductionId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the names of the context-free part stand for.
#[derive(Default)]
pub struct Names {
    pub sorts: FxHashMap<String, SortId>,
    pub classes: FxHashMap<String, ClassId>,
    /// The tokens of the offside rule.
    pub lines: FxHashMap<String, LiteralId>,
    pub productions: FxHashMap<(SortId, Option<String>), ProductionId>,
    /// Whether there is a `file` declaration, even one that does not count.
    pub has_files: bool,
    /// Children that were dropped after an error.
    pub broken_children: FxHashSet<(ProductionId, String)>,
}
