//! What a file offers with its imports, and whether a renaming fits that.

use super::mention::{Form, Key, Kind};
use super::messages;
use super::outline::{Declared, Outline};
use crate::ids::Table;
use crate::mistake::{Mistake, Mistakes};
use crate::renaming::Space;
use crate::source::{FileId, Place};
use crate::syntax::ast::{Declarations, Import, Renamed};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const SPACES: [Space; 6] =
    [Space::Symbol, Space::Member, Space::Printer, Space::Part, Space::Function, Space::Item];

/// The names of a file and its imports, as an importer sees them.
#[derive(Default)]
pub struct Interface {
    /// Those that it can rename.
    pub names: BTreeMap<Key, Declared>,
    /// Those whose renaming may change anything.
    mentioned: BTreeSet<Key>,
    has_template_files: bool,
}

impl Interface {
    pub fn is_touched_by(&self, key: &Key) -> bool {
        self.mentioned.contains(key) || self.has_template_files && key.0 == Space::Member
    }

    /// The things that it calls `name`, one in each space at most.
    pub fn called(&self, name: &str) -> impl Iterator<Item = (Space, Declared)> {
        SPACES
            .into_iter()
            .filter_map(move |space| Some((space, *self.names.get(&(space, name.to_owned()))?)))
    }

    fn add(&mut self, key: Key, new: Declared) {
        let known = self.names.entry(key).or_insert(new);
        *known = if new.kind > known.kind { new } else { *known };
    }
}

/// The new spelling for each old one.
pub type Pairs = BTreeMap<Key, String>;

pub struct Interfaces<'a> {
    all: &'a Declarations,
    outlines: &'a Table<FileId, Outline<'a>>,
    known: BTreeMap<FileId, Rc<Interface>>,
    /// By the places of the imports.
    pairs: BTreeMap<Place, Rc<Pairs>>,
    tokens: BTreeSet<&'a str>,
    pub mistakes: Mistakes,
}

impl<'a> Interfaces<'a> {
    /// No renaming import may lead back to its own file.
    pub fn new(all: &'a Declarations, outlines: &'a Table<FileId, Outline<'a>>) -> Self {
        let tokens = all.tokens.iter().map(|it| &*it.name.text).collect();
        let (known, pairs, mistakes) = Default::default();
        Self { all, outlines, known, pairs, tokens, mistakes }
    }

    pub fn of(&mut self, file: FileId) -> Rc<Interface> {
        if let Some(known) = self.known.get(&file) {
            return known.clone();
        }
        let (mut interface, outlines) = (Interface::default(), self.outlines);
        let (mut seen, mut pending) = (BTreeSet::from([file]), vec![file]);
        while let Some(outline) = pending.pop().map(|it| &outlines[it]) {
            for it in outline.mentions.iter().filter(|it| !outline.hidden.contains(&it.key)) {
                interface.has_template_files |= it.form == Form::Template;
                interface.mentioned.insert(it.key.clone());
                if let Form::Sure(kind) = it.form {
                    interface.add(it.key.clone(), Declared { kind, place: it.place });
                }
            }
            for (import, target) in &outline.imports {
                if import.renamed.is_empty() {
                    pending.extend(seen.insert(*target).then_some(target));
                } else {
                    self.add_renamed(&mut interface, outline, import, *target);
                }
            }
        }
        self.known.entry(file).or_insert(Rc::new(interface)).clone()
    }

    fn add_renamed(
        &mut self,
        into: &mut Interface,
        importer: &Outline<'_>,
        import: &Import,
        target: FileId,
    ) {
        let (inner, pairs) = (self.of(target), self.pairs(import, target));
        let seen = |key: &Key| match pairs.get(key) {
            Some(new) => Some((key.0, new.clone())).filter(|it| !importer.hidden.contains(it)),
            None => Some(key.clone()),
        };
        into.has_template_files |= inner.has_template_files;
        into.mentioned.extend(inner.mentioned.iter().filter_map(seen));
        for (key, declared) in &inner.names {
            seen(key).into_iter().for_each(|key| into.add(key, *declared));
        }
    }

    /// What an import of `target` renames. Its mistakes are reported, and left out.
    pub fn pairs(&mut self, import: &Import, target: FileId) -> Rc<Pairs> {
        if import.renamed.is_empty() {
            return Rc::default();
        }
        if let Some(known) = self.pairs.get(&import.place) {
            return known.clone();
        }
        let (interface, mut pairs, mut firsts) = (self.of(target), Pairs::new(), BTreeMap::new());
        let mut sound = Vec::new();
        for it in &import.renamed {
            let first = firsts.entry(&it.old.text).or_insert(it);
            let twice =
                (first.old.place != it.old.place).then(|| messages::renamed_twice(it, first));
            match twice.or_else(|| self.refusal(it, import, target, &interface)) {
                Some(mistake) => self.mistakes.push(mistake),
                None => sound.push(it),
            }
        }
        for Renamed { old, new } in &sound {
            for (space, Declared { kind, .. }) in interface.called(&old.text) {
                let is_token = (kind, space) == (Kind::Free, Space::Symbol)
                    && self.tokens.contains(&*old.text);
                let kind = if is_token { Kind::Token } else { kind };
                let new = kind.spellings(space, &new.text).into_iter().map(|it| it.1);
                pairs.extend(kind.spellings(space, &old.text).into_iter().zip(new));
            }
        }
        self.check_collisions(&sound, &interface);
        self.pairs.entry(import.place).or_insert(Rc::new(pairs)).clone()
    }

    fn refusal(
        &self,
        it: &Renamed,
        import: &Import,
        target: FileId,
        interface: &Interface,
    ) -> Option<Mistake> {
        let (old, file) = (&it.old.text, &import.path);
        if matches!(&*it.new.text, "self" | "Self" | "super" | "crate" | "_") {
            return Some(messages::impossible_name(&it.new));
        }
        let chain = ["_in", "_out"].iter().find_map(|end| old.strip_suffix(end));
        if let Some(chain) =
            chain.filter(|&name| interface.called(name).any(|it| it.1.kind == Kind::Chain))
        {
            return Some(messages::half_of_chain(&it.old, chain));
        }
        if interface.called(old).next().is_some() {
            return None;
        }
        let files: BTreeSet<_> = self.all.imported(target).into_iter().chain([target]).collect();
        let outlines = || files.iter().map(|&it| &self.outlines[it]);
        let private = outlines().flat_map(|it| &it.privates).find(|((_, name), _)| name == old);
        Some(if let Some((_, declared)) = private {
            messages::renames_private(&it.old, declared.place)
        } else if outlines().any(|it| it.productions.contains(old)) {
            messages::keeps_its_name(&it.old, file, "a production")
        } else if outlines().any(|it| it.children.contains(old)) {
            messages::keeps_its_name(&it.old, file, "a child or a variable")
        } else {
            messages::nothing_to_rename(
                &it.old,
                file,
                interface.names.keys().map(|it| &*it.1).collect(),
            )
        })
    }

    /// Parameters may become anything. All else must stay apart.
    fn check_collisions(&mut self, renamed: &[&Renamed], interface: &Interface) {
        let new_names: BTreeMap<_, _> = renamed.iter().map(|&it| (&it.old.text, it)).collect();
        let (mut owners, mut reported) = (BTreeMap::new(), BTreeSet::new());
        for ((space, name), declared) in interface.names.iter().filter(|it| it.1.kind > Kind::Open)
        {
            let pair = new_names.get(name).copied().filter(|it| it.new.text != *name);
            for key in declared.kind.spellings(*space, pair.map_or(name, |it| &it.new.text)) {
                let Some((other, place, rival)) = owners.insert(key, (name, declared.place, pair))
                else {
                    continue;
                };
                let (pair, other, place) = match (pair, rival) {
                    (Some(pair), _) => (pair, other, place),
                    (None, Some(rival)) => (rival, name, declared.place),
                    (None, None) => continue,
                };
                if reported.insert(pair.old.place) {
                    self.mistakes.push(messages::collision(
                        pair,
                        other,
                        place,
                        new_names.get(other).copied(),
                    ));
                }
            }
        }
    }
}
