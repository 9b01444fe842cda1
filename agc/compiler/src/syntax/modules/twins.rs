//! What comes out the same in several instances of a file counts once.

use super::mention::{Form, Mention};
use super::outline::Outline;
use crate::ids::Table;
use crate::renaming::{Renaming, Space};
use crate::source::{FileId, Place, Sources};
use crate::syntax::ast::{Attribute, Declarations, EffectKind, Head, Name, Token};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each offset at which a name may mean another, with both.
pub type Changes<'a> = Vec<(u32, &'a str, &'a str)>;

pub fn changes<'a>(mentions: &'a [Mention], renaming: &'a Renaming) -> Changes<'a> {
    let mut all = Changes::new();
    for Mention { key: (space, name), place, form } in mentions {
        if *form == Form::Template {
            all.extend(
                renaming.pairs(Space::Member).map(|(old, new)| (place.start, &**old, &**new)),
            );
        } else {
            all.extend(renaming.get(*space, name).map(|new| (place.start, &**name, new)));
        }
    }
    all
}

pub struct Twins<'a> {
    outlines: &'a Table<FileId, Outline<'a>>,
    sources: &'a Sources,
    seen: FxHashSet<Vec<(Place, Changes<'a>)>>,
}

impl<'a> Twins<'a> {
    pub fn new(outlines: &'a Table<FileId, Outline<'a>>, sources: &'a Sources) -> Self {
        Self { outlines, sources, seen: FxHashSet::default() }
    }

    /// Whether no instance has yet had the same at all these places.
    pub fn is_first(&mut self, places: &[Place]) -> bool {
        let meaning = |&place: &Place| {
            let (original, renaming) =
                (self.sources.original(place), &self.sources.files[place.file].renaming);
            (original, changes(self.outlines[original.file].within(original), renaming))
        };
        self.seen.insert(places.iter().map(meaning).collect())
    }

    /// Drops the same parts of declarations that differ as wholes. Their names are the grammar's.
    pub fn drop_parts(mut self, all: &mut Declarations) {
        let whole = |heads: &[Head]| heads[0].place.to(heads[heads.len() - 1].place);
        all.productions.retain(|it| {
            self.is_first(&[it
                .head
                .place
                .to(it.elements.last().map_or(it.head.place, |it| it.place))])
        });
        for block in &mut all.blocks {
            let heads = whole(&block.heads);
            block.definitions.retain(|it| self.is_first(&[heads, it.place]));
            block.effects.retain(|it| match it.kind {
                EffectKind::Rust(place) | EffectKind::Include(Name { place, .. }) => {
                    self.is_first(&[heads, place])
                }
            });
        }
        for printer in &mut all.printers {
            printer.entries.retain(|it| self.is_first(&[printer.name.place, it.place]));
        }
        drop_same_attributes(all, self.sources);
        drop_same_tokens(all, self.sources);
    }
}

fn is_renamed(name: &Name, sources: &Sources) -> bool {
    sources.files[name.place.file].renamed_at.is_some()
        && sources.text(name.place).trim_start_matches("r#") != name.text
}

/// Rust apart from its layout.
fn squeezed(place: Option<Place>, sources: &Sources) -> String {
    place.map(|it| sources.spelled(it).split_whitespace().collect()).unwrap_or_default()
}

/// A sort has an attribute once, however many instances and parameters give it that. And what a file
/// declares on a sort that it leaves open can be renamed to an attribute that the sort has.
fn drop_same_attributes(all: &mut Declarations, sources: &Sources) {
    let shape = |it: &Attribute| {
        let types = it.parameters.iter().flatten().map(|it| it.ty).chain([it.ty]);
        let types: Vec<_> = types.map(|it| squeezed(Some(it), sources)).collect();
        (it.name.text.clone(), it.kind, it.parameters.is_some(), types)
    };
    let defined: FxHashSet<_> =
        all.productions.iter().map(|it| (it.head.place.file, &it.head.sort.text)).collect();
    let is_wish = |it: &Attribute, sort: &Name| {
        is_renamed(&it.name, sources) && !defined.contains(&(sort.place.file, &sort.text))
    };
    let mut given = FxHashSet::default();
    for it in &all.attributes {
        given.extend(
            it.sorts
                .iter()
                .filter(|sort| !is_wish(it, sort))
                .map(|sort| (shape(it), sort.text.clone())),
        );
    }
    let mut firsts = FxHashMap::default();
    all.attributes.retain_mut(|it| {
        let (mut sorts, shape) = (std::mem::take(&mut it.sorts), shape(it));
        let rest = it.expressions().map(|place| squeezed(place, sources));
        sorts.retain(|sort| {
            let key =
                (sources.original(it.name.place), shape.clone(), rest.clone(), sort.text.clone());
            let written = (sort.place.file, sources.text(sort.place));
            *firsts.entry(key).or_insert(written) == written
                && (!is_wish(it, sort) || given.insert((shape.clone(), sort.text.clone())))
        });
        it.sorts = sorts;
        !it.sorts.is_empty() || !it.productions.is_empty()
    });
}

/// A token can be renamed to one that is declared the same.
fn drop_same_tokens(all: &mut Declarations, sources: &Sources) {
    let shape = |it: &Token| {
        let (pattern, until) =
            (it.pattern.value.clone(), it.until.as_ref().map(|it| it.value.clone()));
        (it.name.text.clone(), pattern, until, [it.ty, it.convert].map(|it| squeezed(it, sources)))
    };
    let mut given: FxHashSet<_> =
        all.tokens.iter().filter(|it| !is_renamed(&it.name, sources)).map(shape).collect();
    all.tokens.retain(|it| !is_renamed(&it.name, sources) || given.insert(shape(it)));
}
