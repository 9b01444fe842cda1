//! Finds words by their places, and notes what they name.

use super::names::{Index, Spelling, Thing, Use};
use crate::ids::Table;
use crate::model::ids::{ChildId, ProductionId, SlotId};
use crate::model::scope::{Binding, Scope};
use crate::model::semantics::{Direction, Role};
use crate::renaming::Space;
use crate::source::{FileId, Place};
use crate::syntax::draft::{self, Token};
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub struct Indexer<'a, 'b> {
    pub scope: &'a Scope<'b>,
    pub index: Index,
    pub tokens: Rc<Table<FileId, Vec<Token<'a>>>>,
    /// The halves of all chains.
    halves: FxHashSet<&'a str>,
}

/// The tokens from the start of `place` to its end.
pub fn within<'t, 'a>(all: &'t Table<FileId, Vec<Token<'a>>>, place: Place) -> &'t [Token<'a>] {
    let all = &all[place.file];
    let rest = &all[all.partition_point(|it| it.place.start < place.start)..];
    &rest[..rest.partition_point(|it| it.place.start < place.end)]
}

/// `place` without so many bytes at its two ends.
pub fn trimmed(place: Place, front: usize, back: usize) -> Place {
    Place { start: place.start + front as u32, end: place.end - back as u32, ..place }
}

impl<'a, 'b> Indexer<'a, 'b> {
    pub fn new(scope: &'a Scope<'b>) -> Self {
        let files = &scope.sources.files;
        let tokens = Rc::new(files.ids().map(|id| draft::tokens(id, &files[id].text)).collect());
        let attributes = scope.semantics.attributes.values();
        let halves = attributes.filter(|it| matches!(it.role, Role::Chain { .. }));
        Self {
            scope,
            index: Index::default(),
            tokens,
            halves: halves.map(|it| &*it.name).collect(),
        }
    }

    pub fn word(&self, place: Place) -> &'a str {
        self.scope.sources.text(place).trim_start_matches("r#")
    }

    pub fn add(&mut self, thing: Thing, word: Place) -> &mut Use {
        let (spelling, written, declaration) = (Spelling::Plain, String::new(), None);
        let new = Use { thing, word, name: word, spelling, written, declares: false, declaration };
        self.index.uses.push(new);
        self.index.uses.last_mut().expect("one was just added")
    }

    /// Notes that the part `name` of `word` names something of a space.
    pub fn part(&mut self, space: Space, word: Place, name: Place) -> &mut Use {
        let written = self.word(name);
        let meant = self.scope.sources.meant(word.file, space, written);
        let new = self.add(Thing::Named(space, meant.to_owned()), word);
        (new.name, new.written) = (name, written.to_owned());
        new
    }

    pub fn named(&mut self, space: Space, word: Place) -> &mut Use {
        if space != Space::Member {
            return self.part(space, word, word);
        }
        let written = self.word(word);
        let meant = self.scope.sources.meant(word.file, space, written);
        match written.rfind('_') {
            Some(end) if self.halves.contains(meant) => {
                self.part(space, word, trimmed(word, 0, written.len() - end))
            }
            Some(_) if written.starts_with("print_") && self.scope.printers.contains_key(meant) => {
                self.part(Space::Printer, word, trimmed(word, "print_".len(), 0))
            }
            _ => self.part(space, word, word),
        }
    }

    pub fn child(&mut self, production: ProductionId, child: ChildId, word: Place) -> &mut Use {
        self.add(Thing::Child(production, child), word)
    }

    pub fn slot(&mut self, slot: SlotId, word: Place) {
        let (syntax, semantics) = (self.scope.syntax, &self.scope.semantics);
        let attribute = semantics.attribute(slot);
        match (attribute.role, attribute.direction) {
            (Role::Projection(child), _) => {
                self.child(syntax.sorts[semantics.slots[slot].sort].productions[0], child, word);
            }
            (_, Direction::Local(it)) => {
                _ = self.add(Thing::Local(it, attribute.name.clone()), word)
            }
            _ => self.named(Space::Member, word).declaration = Some(attribute.place),
        }
    }

    /// Notes the child or the local that `word` is, and tells whether it is one.
    pub fn bound(&mut self, production: ProductionId, word: Place) -> bool {
        match self.scope.binding(production, self.word(word)) {
            Some(Binding::Child(child)) => _ = self.child(production, child, word),
            Some(Binding::Local(slot)) => self.slot(slot, word),
            Some(Binding::This | Binding::Broken) | None => return false,
        }
        true
    }
}
