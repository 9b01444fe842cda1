//! `drop NAME;`, by which an `override` block takes away what imported blocks add.

use super::written::{Stated, Written};
use crate::model::ids::AttributeId;
use crate::model::messages;
use crate::model::scope::Scope;
use crate::source::Place;
use crate::syntax::{Declarations, Name};
use rustc_hash::FxHashSet;

pub struct Drops<'a> {
    all: &'a Declarations,
    /// The names in those that have dropped something.
    used: FxHashSet<Place>,
}

impl<'a> Drops<'a> {
    pub fn new(all: &'a Declarations) -> Self {
        Self { all, used: FxHashSet::default() }
    }

    /// Whether the production keeps what the statement at `place` adds to `sink`, which is a
    /// collection or else the conditions. A block of defaults drops only defaults.
    pub fn keeps(
        &mut self,
        scope: &Scope<'_>,
        written: &Written<'_>,
        (place, is_default): (Place, bool),
        sink: Option<AttributeId>,
    ) -> bool {
        let name = sink.map_or("diagnostics", |it| &scope.semantics.attributes[it].name);
        let applies = |drop: &&Stated<'_, Name>| {
            let file = drop.statement.place.file;
            drop.statement.text == name
                && (is_default || !drop.is_default)
                && file != place.file
                && self.all.imported(file).contains(&place.file)
        };
        let found: Vec<_> = written.drops.iter().filter(applies).collect();
        self.used.extend(found.iter().map(|it| it.statement.place));
        found.is_empty()
    }

    /// Reports those that are misplaced, misspelt or of no use.
    pub fn check(self, scope: &mut Scope<'_>) {
        let is_sound = scope.mistakes.error_count() == 0;
        for block in &self.all.blocks {
            for name in &block.drops {
                scope.mistakes.push(if !block.is_override {
                    messages::drop_without_override(name)
                } else if name.text != "diagnostics" && !scope.collections.contains_key(&name.text)
                {
                    messages::unknown_collection(name, scope.collections.keys())
                } else if is_sound && !self.used.contains(&name.place) {
                    messages::needless_drop(name)
                } else {
                    continue;
                });
            }
        }
    }
}
