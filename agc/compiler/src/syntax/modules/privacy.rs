//! Chooses what the grammar calls each private name, and so completes each instance's renaming.
//!
//! A private name becomes one that no other file mentions. So no later stage checks who may see it.

use super::instances::{Instances, Target};
use super::mention::{Form, Key, Kind};
use super::outline::Outline;
use super::twins::changes;
use crate::ids::Table;
use crate::renaming::{Renaming, Space};
use crate::source::{FileId, Place, Sources};
use crate::syntax::ast::{Name, Private};
use heck::{ToSnakeCase, ToUpperCamelCase};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Sets the renaming of each file, and gives the private names.
pub fn name(
    outlines: &Table<FileId, Outline<'_>>,
    instances: &Instances,
    sources: &mut Sources,
) -> Vec<Private> {
    let mut copies = outlines.map(|id, _| vec![id]);
    for (id, file) in sources.files.iter() {
        file.original.into_iter().for_each(|original| copies[original].push(id));
    }
    let namer = Namer { outlines, copies: &copies, users: users(outlines, instances, sources) };
    // Instances share a private name until it turns out to mean different things in them.
    let mut apart = BTreeSet::new();
    loop {
        let privates = namer.choose(&apart, sources);
        complete(&privates, instances, sources);
        let known = apart.len();
        for (file, outline) in outlines.iter().filter(|it| copies[it.0].len() > 1) {
            for extent in &outline.extents {
                let of =
                    |file| changes(outline.within(extent.place), &sources.files[file].renaming);
                if copies[file].iter().any(|&it| of(it) != of(file)) {
                    apart.extend(shaped_by(outline, extent.place).map(|key| (file, key)));
                }
            }
        }
        if apart.len() == known {
            return privates;
        }
    }
}

/// What a renaming leads to, once the private names are chosen.
pub fn resolved<'a>(space: Space, target: &'a Target, sources: &'a Sources) -> &'a str {
    target.owner.map_or(&target.name, |owner| sources.meant(owner, space, &target.name))
}

/// The private names whose meaning depends on a declaration. Any use of a sort or an attribute may add to it.
fn shaped_by<'a>(outline: &'a Outline<'_>, extent: Place) -> impl Iterator<Item = &'a Key> {
    let mentions = outline.within(extent);
    let shaped = outline.privates.iter().filter(move |&(key, declared)| match declared.kind {
        Kind::Open | Kind::Sort | Kind::Attribute | Kind::Chain => {
            let spellings = declared.kind.spellings(key.0, &key.1);
            mentions.iter().any(|it| spellings.contains(&it.key))
        }
        _ => mentions.iter().any(|it| it.key == *key && it.declares().is_some()),
    });
    shaped.map(|it| it.0)
}

/// The only file that mentions a name, or `None` for several.
type Users = FxHashMap<Key, Option<FileId>>;

fn users(outlines: &Table<FileId, Outline<'_>>, instances: &Instances, sources: &Sources) -> Users {
    let mut users = Users::default();
    let mut add = |key, file| {
        _ = users.entry(key).and_modify(|it| *it = it.filter(|_| *it == file)).or_insert(file)
    };
    for (file, outline) in outlines.iter() {
        for it in
            outline.mentions.iter().filter(|it| !matches!(it.form, Form::Carrier | Form::Method))
        {
            match it.declares() {
                Some(kind) => kind
                    .spellings(it.key.0, &it.key.1)
                    .into_iter()
                    .for_each(|key| add(key, Some(file))),
                None => add(it.key.clone(), Some(file)),
            }
        }
    }
    for (key, target) in instances.targets.values().flatten() {
        let owner = target.owner.map(|it| sources.files[it].original.unwrap_or(it));
        add((key.0, target.name.clone()), owner);
        if key.0 == Space::Item {
            add((Space::Function, target.name.clone()), owner);
        }
    }
    users
}

struct Namer<'a> {
    outlines: &'a Table<FileId, Outline<'a>>,
    /// The instances of each file.
    copies: &'a Table<FileId, Vec<FileId>>,
    users: Users,
}

impl Namer<'_> {
    fn choose(&self, apart: &BTreeSet<(FileId, &Key)>, sources: &Sources) -> Vec<Private> {
        let (mut privates, mut taken) = (Vec::new(), BTreeSet::new());
        for (file, outline) in self.outlines.iter() {
            for (key @ (space, name), declared) in &outline.privates {
                let (is_apart, kind) = (apart.contains(&(file, key)), declared.kind);
                let written = kind.spellings(*space, name);
                let is_unique = !is_apart && written.iter().all(|it| self.is_only_in(file, it));
                let mut meant = written.clone();
                for &instance in &self.copies[file] {
                    if !is_unique && (is_apart || instance == file) {
                        let wanted = qualified(&sources.files[file].name, *space, name);
                        let numbered = (2..).map(|number| format!("{wanted}{number}"));
                        let mut candidates = [wanted.clone()]
                            .into_iter()
                            .chain(numbered)
                            .map(|it| kind.spellings(*space, &it));
                        let is_free =
                            |it: &Key| !taken.contains(it) && !self.users.contains_key(it);
                        meant = candidates
                            .find(|all| all.iter().all(is_free))
                            .expect("numbers do not end");
                        taken.extend(meant.clone());
                    }
                    let place = Place { file: instance, ..declared.place };
                    privates.extend(written.iter().zip(&meant).map(
                        |((space, text), (_, meant))| Private {
                            space: *space,
                            name: Name { text: text.clone(), place },
                            meant: meant.clone(),
                        },
                    ));
                }
            }
        }
        privates
    }

    fn is_only_in(&self, file: FileId, key: &Key) -> bool {
        let is_alone = |key: &Key| self.users.get(key).is_none_or(|&user| user == Some(file));
        // The template files of others have not been read yet.
        let templates = (Space::Member, String::new());
        is_alone(key) && (key.0 != Space::Member || is_alone(&templates))
    }
}

/// `name` after that of its file.
fn qualified(path: &str, space: Space, name: &str) -> String {
    let stem = path.rsplit('/').next().unwrap_or(path).trim_end_matches(".ag");
    let stem = stem.replace(|it: char| !it.is_ascii_alphanumeric(), " ");
    let stem = if stem.starts_with(char::is_alphabetic) { stem } else { format!("private {stem}") };
    match space {
        Space::Symbol => format!("{}{name}", stem.to_upper_camel_case()),
        _ => format!("{}_{name}", stem.to_snake_case()),
    }
}

fn complete(privates: &[Private], instances: &Instances, sources: &mut Sources) {
    let own: BTreeMap<_, _> = privates
        .iter()
        .map(|it| ((it.name.place.file, it.space, &it.name.text), &it.meant))
        .collect();
    for (file, targets) in instances.targets.iter() {
        let mut renaming = Renaming::default();
        for ((space, old), target) in
            targets.iter().filter(|((space, old), _)| !own.contains_key(&(file, *space, old)))
        {
            let new =
                target.owner.map_or(&target.name, |owner| own[&(owner, *space, &target.name)]);
            renaming.insert(*space, old.clone(), new.clone());
        }
        sources.files[file].renaming = renaming;
    }
    for Private { space, name, meant } in privates {
        sources.files[name.place.file].renaming.insert(*space, name.text.clone(), meant.clone());
    }
}
