//! A grammar whose names are resolved, after its syntax errors were mended.

use super::answers::{Kind, Location};
use super::texts::identity;
use crate::Compiled;
use crate::ids::Table;
use crate::mistake::{Mistake, Mistakes, Severity};
use crate::model::index::{Index, Thing, Use};
use crate::model::{self, Grammar, ProductionId};
use crate::pipeline::{Compilation, on_large_stack};
use crate::renaming::Space;
use crate::source::{FileId, Place, Sources};
use crate::syntax::draft::{self, Mended};
use crate::syntax::{self, Declarations, Files};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct Resolved {
    /// The identity of each file.
    pub paths: Table<FileId, PathBuf>,
    /// Absent if there is no production.
    pub grammar: Option<Grammar>,
    pub index: Index,
    /// Whether a part of the text had to be left out.
    pub is_damaged: bool,
    /// The mended files and, with damage, the errors that it cannot have caused.
    pub rest: Compiled,
}

fn is_gap(it: char) -> bool {
    !it.is_alphanumeric() && it != '_'
}

/// Mends each `.ag` file that it reads, and notes what that has cost.
struct Mender<'a> {
    reader: &'a mut dyn Files,
    /// The files that a grammar imports. The others are templates.
    imported: FxHashSet<PathBuf>,
    damage: FxHashMap<PathBuf, Vec<Range<usize>>>,
    lost_words: FxHashSet<String>,
}

impl Files for Mender<'_> {
    fn read(&mut self, path: &Path) -> Result<String, String> {
        let (text, own) = (self.reader.read(path)?, identity(path));
        if !self.imported.contains(&own) {
            return Ok(text);
        }
        let Mended { text: mended, damage } = draft::mend(&text);
        let imports = draft::imports(&mended).into_iter();
        self.imported.extend(imports.map(|it| identity(&path.with_file_name("").join(it.0))));
        for lost in damage.iter().filter_map(|it| text.get(it.start..it.end.min(text.len()))) {
            // A stray quote hides words from the lexer, and a stray sign cuts one in two.
            let words: Vec<_> = lost.split(is_gap).filter(|it| !it.is_empty()).collect();
            self.lost_words.extend(words.windows(2).map(<[_]>::concat));
            self.lost_words.extend(words.into_iter().map(str::to_owned));
        }
        self.damage.extend((!damage.is_empty()).then_some((own, damage)));
        Ok(mended)
    }

    fn identity(&mut self, path: &Path) -> PathBuf {
        identity(path)
    }
}

impl Mender<'_> {
    /// A message names last what is missing, which the damaged text may have declared or defined.
    fn may_have_caused(&self, mistake: &Mistake, sources: &Sources) -> bool {
        let is_damaged = |place: Place| {
            let all = self.damage.get(&identity(&sources.files[place.file].path));
            all.into_iter()
                .flatten()
                .any(|it| (it.start..=it.end).contains(&(place.start as usize)))
        };
        let last = mistake.message.split('`').skip(1).step_by(2).last().unwrap_or_default();
        let last = last.rsplit(is_gap).find(|it| !it.is_empty());
        let is_lost = |name: &str| {
            let spaces = [Space::Symbol, Space::Member];
            let stem = ["_in", "_out"].iter().find_map(|it| name.strip_suffix(it));
            let is_renamed =
                |file| spaces.iter().any(|&it| sources.written(file, it, name) != name);
            [name].into_iter().chain(stem).any(|it| self.lost_words.contains(it))
                || sources.files.ids().any(is_renamed)
        };
        ["import", "start", "forward", "override"].iter().any(|&it| self.lost_words.contains(it))
            || mistake.labels.iter().any(|it| is_damaged(it.place))
            || last.is_none_or(is_lost)
    }
}

impl Resolved {
    pub fn new(root: &Path, reader: &mut dyn Files) -> Self {
        let (damage, lost_words, mut unmended) = Default::default();
        let imported = [root.to_owned()].into_iter().collect();
        let mut mender = Mender { reader, imported, damage, lost_words };
        let text = mender.read(root).unwrap_or_default();
        let (sources, mut all) = syntax::load(root, &text, &mut mender, &mut unmended);
        let mut found = Mistakes::default();
        let (grammar, index) =
            on_large_stack(|| model::resolve(&mut all, &sources, &mut found)).unzip();
        let (is_damaged, mut mistakes) = (!mender.damage.is_empty(), Vec::new());
        if is_damaged && unmended.error_count() == 0 {
            let mut kept = Mistakes::default();
            let errors =
                found.into_sorted().into_iter().filter(|it| it.severity == Severity::Error);
            errors.filter(|it| !mender.may_have_caused(it, &sources)).for_each(|it| kept.push(it));
            let kept = syntax::standard::at_imports(kept, &sources);
            mistakes = syntax::modules::explain(kept, &all, &sources).into_sorted();
        }
        let paths = sources.files.map(|_, it| identity(&it.path));
        let is_damaged = is_damaged || unmended.error_count() > 0;
        let (refusal, output, analysis) = Default::default();
        let rest = Compilation { sources, declarations: all, mistakes, refusal, output, analysis };
        let (rest, index) = (Compiled::new(rest, Vec::new()), index.unwrap_or_default());
        Self { paths, grammar, index, is_damaged, rest }
    }

    pub fn sources(&self) -> &Sources {
        &self.rest.compilation.sources
    }

    pub fn all(&self) -> &Declarations {
        &self.rest.compilation.declarations
    }

    /// The instances of a file.
    pub fn files<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = FileId> + 'a {
        self.paths.ids().filter(move |&it| self.paths[it] == path)
    }

    pub fn is_standard(&self, place: Place) -> bool {
        self.sources().files[place.file].standard_import.is_some()
    }

    pub fn location(&self, place: Place) -> Location {
        match self.is_standard(place) {
            true => Location::of(place, self.sources()),
            false => Location { path: self.paths[place.file].clone(), range: place.range() },
        }
    }

    /// The meanings of the name that the cursor is in or just after.
    pub fn uses_at(&self, path: &Path, offset: usize) -> Vec<&Use> {
        let holds = |place: Place| (place.start..=place.end).contains(&(offset as u32));
        let all =
            self.index.uses.iter().filter(|it| holds(it.word) && self.paths[it.word.file] == path);
        let all: Vec<_> = all.collect();
        // A word can hold several names, and one that shows goes before one that does not.
        let rank = |it: &Use| (!it.name.range().is_empty(), holds(it.name), it.name.start);
        let best = all.iter().map(|it| rank(it)).max();
        all.into_iter().filter(|it| Some(rank(it)) == best).collect()
    }

    /// Where the thing of a use is declared. For a sort that is the first place, in the use's own spelling if any.
    pub fn declarations(&self, of: &Use) -> Vec<Place> {
        if let Some(place) = of.declaration {
            return vec![place];
        }
        let mut all: Vec<_> =
            self.index.uses.iter().filter(|it| it.declares && it.thing == of.thing).collect();
        match of.thing {
            Thing::Named(Space::Symbol, _) => {
                all.sort_by_key(|it| it.written != of.written);
                all.truncate(1);
            }
            _ if of.declares => return vec![of.word],
            // The left side of an equation is known both by its name and by its slot.
            _ => {
                let twins =
                    self.index.uses.iter().filter(|it| it.word == of.word && it.thing == of.thing);
                let exact: Vec<_> = twins.filter_map(|it| it.declaration).collect();
                if !exact.is_empty() {
                    return exact;
                }
            }
        }
        all.into_iter().map(|it| it.word).collect()
    }

    /// The productions whose children can be named at the cursor.
    pub fn productions_at(&self, file: FileId, offset: usize) -> &[ProductionId] {
        let cursor = Place::new(file, offset..offset);
        self.index.scopes.iter().find(|it| it.0.contains(cursor)).map_or(&[], |it| &it.1)
    }

    pub fn kind(&self, thing: &Thing) -> Kind {
        let is_sort = |name: &str| {
            self.grammar.iter().flat_map(|it| it.syntax.sorts.values()).any(|it| it.name == name)
        };
        match thing {
            Thing::Named(Space::Symbol, name) if is_sort(name) => Kind::Sort,
            Thing::Named(Space::Symbol, _) => Kind::Token,
            Thing::Named(Space::Member, name) => {
                let is_rewrite = self.all().rewrites.iter().any(|it| it.name.text == *name);
                if is_rewrite { Kind::Rewrite } else { Kind::Attribute }
            }
            Thing::Named(Space::Printer, _) => Kind::Printer,
            Thing::Named(Space::Part, _) => Kind::Regex,
            Thing::Named(Space::Function, _) => Kind::Function,
            Thing::Named(Space::Item, _) => Kind::Item,
            Thing::Production(_) => Kind::Production,
            Thing::Child(..) => Kind::Child,
            Thing::Local(..) => Kind::Local,
        }
    }
}
