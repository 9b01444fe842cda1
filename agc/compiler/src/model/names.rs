//! The names of sorts, productions and token classes.

use super::ids::{ClassId, ProductionId, SortId};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the names of the context-free part stand for.
#[derive(Default)]
pub struct Names {
    pub sorts: FxHashMap<String, SortId>,
    pub classes: FxHashMap<String, ClassId>,
    pub productions: FxHashMap<(SortId, Option<String>), ProductionId>,
    /// Children that were dropped after an error.
    pub broken_children: FxHashSet<(ProductionId, String)>,
}
