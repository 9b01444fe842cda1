//! Follows the imports again, and makes an instance of each file for each renaming that touches it.

use super::interface::Interfaces;
use super::mention::{Key, Kind};
use super::messages;
use super::outline::Outline;
use crate::ids::{Id, Table};
use crate::mistake::Mistake;
use crate::renaming::Space;
use crate::source::{FileId, Place, Sources};
use crate::syntax::ast::{Import, Name, Renamed};
use crate::syntax::limits::MAX_INSTANCES;
use std::collections::BTreeMap;

/// What a renaming leads to: a name of the grammar, or a private one of the instance `owner`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    pub owner: Option<FileId>,
    pub name: String,
}

pub type Targets = BTreeMap<Key, Target>;

/// A sort or a token that an import renames.
pub struct Symbol {
    pub renamed: Renamed,
    pub kind: Kind,
    pub target: Target,
}

pub struct Instances {
    /// The renaming that each is under.
    pub targets: Table<FileId, Targets>,
    pub imports: Table<FileId, Vec<FileId>>,
    /// The declarations, in the order in which an import counts as the text of its file.
    pub extents: Vec<Place>,
    pub renamed: Vec<Renamed>,
    pub symbols: Vec<Symbol>,
}

/// A file's first instance has its id. The others are added to `sources`.
pub fn expand(
    outlines: &Table<FileId, Outline<'_>>,
    interfaces: &mut Interfaces<'_>,
    sources: &mut Sources,
) -> Result<Instances, Mistake> {
    let (extents, renamed, symbols) = Default::default();
    let targets = outlines.map(|_, _| Targets::new());
    let all =
        Instances { targets, imports: outlines.map(|_, _| Vec::new()), extents, renamed, symbols };
    let root = FileId::new(0);
    let mut known = outlines.map(|_, _| BTreeMap::new());
    known[root].insert(Targets::new(), root);
    let mut expander = Expander { outlines, interfaces, sources, known, all };
    // Each instance that is being read, with the number of its next declaration.
    let mut open = vec![(root, root, 0)];
    while let Some((instance, file, next)) = open.pop() {
        let Some(extent) = outlines[file].extents.get(next) else { continue };
        open.push((instance, file, next + 1));
        let imports = &outlines[file].imports;
        match imports
            .binary_search_by_key(&extent.place.start, |it| it.0.place.start)
            .map(|it| imports[it])
        {
            Ok((import, target)) => {
                open.extend(expander.import(instance, import, *target)?.map(|it| (it, *target, 0)))
            }
            Err(_) => expander.all.extents.push(Place { file: instance, ..extent.place }),
        }
    }
    Ok(expander.all)
}

struct Expander<'a, 'b> {
    outlines: &'a Table<FileId, Outline<'a>>,
    interfaces: &'a mut Interfaces<'b>,
    sources: &'a mut Sources,
    known: Table<FileId, BTreeMap<Targets, FileId>>,
    all: Instances,
}

impl Expander<'_, '_> {
    /// Gives the instance of `file` that `importer` asks for, if it is new.
    fn import(
        &mut self,
        importer: FileId,
        import: &Import,
        file: FileId,
    ) -> Result<Option<FileId>, Mistake> {
        let targets = self.targets(importer, import, file);
        if let Some(&known) = self.known[file].get(&targets) {
            self.all.imports[importer].push(known);
            return Ok(None);
        }
        let mut instance = file;
        if !self.known[file].is_empty() {
            if self.sources.files.len() - self.outlines.len() == MAX_INSTANCES {
                return Err(messages::too_many_instances(import.place));
            }
            instance = self.sources.files.push(self.sources.files[file].clone());
            self.sources.files[instance].original = Some(file);
            self.all.imports.push(Vec::new());
            self.all.targets.push(Targets::new());
        }
        let (source, here) =
            (&mut self.sources.files[instance], |it| Place { file: importer, ..it });
        source.renamed_at = (!targets.is_empty()).then(|| here(import.place));
        source.standard_import = source.standard_import.map(|_| here(import.path.place));
        self.all.imports[importer].push(instance);
        self.all.targets[instance] = targets.clone();
        self.known[file].insert(targets, instance);
        Ok(Some(instance))
    }

    /// The import's own renaming and then the importer's, as far as they touch the file.
    fn targets(&mut self, importer: FileId, import: &Import, file: FileId) -> Targets {
        let outer = &self.all.targets[importer];
        if outer.is_empty() && import.renamed.is_empty() {
            return Targets::new();
        }
        let resolve = |key: Key| {
            if self.outlines[import.place.file].hidden.contains(&key) {
                return Target { owner: Some(importer), name: key.1 };
            }
            outer.get(&key).cloned().unwrap_or(Target { owner: None, name: key.1 })
        };
        let (interface, pairs) = (self.interfaces.of(file), self.interfaces.pairs(import, file));
        for Renamed { old, new } in &import.renamed {
            let here = |it: &Name| Name {
                text: it.text.clone(),
                place: Place { file: importer, ..it.place },
            };
            let renamed = Renamed { old: here(old), new: here(new) };
            if let Some(declared) = interface.names.get(&(Space::Symbol, old.text.clone())) {
                let target = resolve((Space::Symbol, new.text.clone()));
                self.all.symbols.push(Symbol {
                    renamed: renamed.clone(),
                    kind: declared.kind,
                    target,
                });
            }
            self.all.renamed.push(renamed);
        }
        let mut targets = outer.clone();
        targets.extend(pairs.iter().map(|(old, new)| (old.clone(), resolve((old.0, new.clone())))));
        targets.retain(|key, it| {
            interface.is_touched_by(key) && (it.owner.is_some() || it.name != key.1)
        });
        targets
    }
}
