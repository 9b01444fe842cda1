//! What all parts of the exact test read.

use super::graph::ProductionGraph;
use crate::ids::Table;
use crate::model::{ProductionId, Semantics, SlotId, Syntax};

/// A grammar that has failed the strong test.
#[derive(Clone, Copy)]
pub struct Grammar<'a> {
    pub syntax: &'a Syntax,
    pub semantics: &'a Semantics,
    pub graphs: &'a Table<ProductionId, ProductionGraph>,
    pub needs: &'a Table<SlotId, Vec<SlotId>>,
}
