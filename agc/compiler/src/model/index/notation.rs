//! The names in the declarations, apart from their Rust.

use super::indexer::{Indexer, within};
use super::names::{Spelling, Thing};
use super::strings;
use crate::model::ids::ProductionId;
use crate::model::printers::Origin;
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::modules::{Host, Kind, Piece, each_piece};
use crate::syntax::{Declarations, Renamed};
use rustc_hash::FxHashSet;

impl Indexer<'_, '_> {
    /// Gives the pieces of Rust.
    pub fn notation(&mut self, all: &mut Declarations) -> Vec<(Host, Place)> {
        let (mut rust, mut unnamed) = (Vec::new(), FxHashSet::default());
        each_piece(all, &mut |piece| match piece {
            Piece::Name(space, kind, name) => {
                self.named(space, name.place).declares = kind != Kind::Free;
                if space == Space::Symbol {
                    self.production_after(&name.text, name.place, kind == Kind::Sort);
                }
            }
            Piece::Unnamed(symbol) => _ = unnamed.insert(symbol.place),
            Piece::Rust(host, place) => rust.push((host, place)),
            Piece::Regex(regex) => {
                for part in strings::parts(self.scope.sources, regex.place) {
                    self.named(Space::Part, part);
                }
            }
            Piece::Variable(_) | Piece::TemplatePath(_) => {}
        });
        for precedence in &all.precedences {
            for name in precedence.levels.iter().flat_map(|it| &it.productions) {
                if let Some(id) = self.production(&precedence.sort.text, Some(&name.text)) {
                    self.add(Thing::Production(id), name.place);
                }
            }
        }
        self.children(&unnamed);
        all.renamed.iter().for_each(|it| self.renamed(it, all));
        for quote in self.scope.semantics.quotes.values() {
            for (_, sort) in strings::metavariables(self.scope.sources, quote.place) {
                sort.into_iter().for_each(|it| _ = self.named(Space::Symbol, it));
            }
        }
        for &(word, origin) in &self.scope.template_names {
            match origin {
                Origin::Child(production, child) => _ = self.child(production, child, word),
                Origin::Slot(slot) => self.slot(slot, word),
                Origin::Span => {}
            }
        }
        rust
    }

    pub fn production(&self, sort: &str, name: Option<&str>) -> Option<ProductionId> {
        let names = self.scope.names;
        names.productions.get(&(*names.sorts.get(sort)?, name.map(str::to_owned))).copied()
    }

    /// The `Name` of `Sort::Name`.
    fn production_after(&mut self, sort: &str, place: Place, declares: bool) {
        let tokens = self.tokens.clone();
        if let [_, colons, name, ..] = within(&tokens, Place { end: u32::MAX, ..place })
            && colons.text == "::"
            && let Some(id) = self.production(sort, Some(self.word(name.place)))
        {
            self.add(Thing::Production(id), name.place).declares = declares;
        }
    }

    fn children(&mut self, unnamed: &FxHashSet<Place>) {
        for (id, production) in self.scope.syntax.productions.iter() {
            for (child, data) in production.children.iter() {
                let new = self.child(id, child, data.place);
                new.declares = true;
                if unnamed.contains(&data.place) {
                    (new.spelling, new.name) = (Spelling::Implied, data.place.before());
                }
            }
        }
    }

    /// Both sides of `Old = New` mean one thing, in each space where the imported files have `Old`.
    fn renamed(&mut self, Renamed { old, new }: &Renamed, all: &Declarations) {
        let (sources, file) = (self.scope.sources, old.place.file);
        let imported = all.imported(file);
        let things = self.index.uses.iter().filter_map(|it| match &it.thing {
            Thing::Named(space, meant) if it.written == old.text => {
                let is_it = meant == sources.meant(file, *space, &new.text);
                (is_it && imported.contains(&it.word.file)).then_some(*space)
            }
            _ => None,
        });
        let mut spaces: Vec<_> = things.collect();
        // A declaration that two instances share is read only in the first.
        let renames = |&space: &Space| {
            imported.iter().any(|&it| sources.files[it].renaming.get(space, &old.text).is_some())
        };
        let others = [Space::Symbol, Space::Member, Space::Printer, Space::Part, Space::Function];
        spaces.extend(others.into_iter().chain([Space::Item]).filter(renames));
        spaces.sort();
        spaces.dedup();
        for space in spaces {
            let thing = self.part(space, new.place, new.place).thing.clone();
            self.add(thing, old.place).written = old.text.clone();
        }
    }
}
