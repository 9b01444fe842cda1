//! Which name means which, by the facts of a program. Spans are those of its whole text.

use crate::Span;
use crate::facts::{Definition, Facts, Holder};
use rustc_hash::FxHashMap;
use std::cell::LazyCell;
use std::cmp::Reverse;

/// What a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Meaning {
    /// The definition with this index.
    Defined(usize),
    /// A node that defines it in no file.
    Elsewhere,
    Unknown,
}

#[derive(Default)]
pub(super) struct Index {
    /// One for each name that is defined, in order.
    pub definitions: Vec<Definition>,
    /// In order. A name may have several meanings.
    pub references: Vec<(Span, Meaning)>,
    /// For each definition, the first of those that it refers to or is referred to by, at any distance.
    families: Vec<usize>,
    /// Whether the facts are all there are.
    pub is_whole: bool,
}

impl Index {
    pub fn new(facts: &Facts, text: &str, is_whole: bool) -> Self {
        let spelling = |name: Span| &text[name.range()];
        let mut all = facts.definitions.clone();
        // Of several nodes that define one token, the outermost speaks for it.
        all.sort_by_key(|it| (it.name, Reverse((it.holder.span.range().len(), it.wraps)), it.kind));
        let (mut definitions, mut exact) = (Vec::<Definition>::new(), FxHashMap::default());
        for it in all {
            if definitions.last().is_none_or(|last| last.name.end <= it.name.start) {
                definitions.push(it);
            }
            for holder in [it.holder, Holder::token(it.name)] {
                exact.entry((holder, spelling(it.name))).or_insert(definitions.len() - 1);
            }
        }
        // For a language in which case does not matter.
        let loose = LazyCell::new(|| {
            let mut all: Vec<_> =
                exact.iter().map(|(key, &it)| ((key.0, key.1.to_lowercase()), it)).collect();
            all.sort_by_key(|it| Reverse(it.1));
            FxHashMap::from_iter(all)
        });
        let meaning = |name, holder: Holder| {
            let found =
                exact.get(&(holder, name)).or_else(|| loose.get(&(holder, name.to_lowercase())));
            found.map_or(Meaning::Elsewhere, |&it| Meaning::Defined(it))
        };
        let references = facts.references.iter().map(|&(name, holder)| {
            (name, holder.map_or(Meaning::Unknown, |it| meaning(spelling(name), it)))
        });
        let mut references: Vec<_> = references.collect();
        references.sort_unstable();
        references.dedup_by(|later, first| {
            later.0 == first.0 && [first.1, Meaning::Unknown].contains(&later.1)
        });
        let mut index = Self { definitions, references, families: Vec::new(), is_whole };
        index.families = index.unite();
        index
    }

    /// Union-find, in which a parent is never later than its child.
    fn unite(&self) -> Vec<usize> {
        fn root(parents: &mut [usize], mut member: usize) -> usize {
            while parents[member] != member {
                parents[member] = parents[parents[member]];
                member = parents[member];
            }
            member
        }
        let mut parents: Vec<_> = (0..self.definitions.len()).collect();
        for references in self.references.chunk_by(|a, b| a.0 == b.0) {
            let members: Vec<_> =
                self.defined_at(references[0].0).into_iter().chain(defined(references)).collect();
            for pair in members.windows(2) {
                let (a, b) = (root(&mut parents, pair[0]), root(&mut parents, pair[1]));
                parents[a.max(b)] = a.min(b);
            }
        }
        (0..parents.len()).map(|it| root(&mut parents, it)).collect()
    }

    /// The name that holds `offset`, or else ends there.
    pub fn name_at(&self, offset: u32) -> Option<Span> {
        let definitions =
            &self.definitions[..self.definitions.partition_point(|it| it.name.start <= offset)];
        let references =
            &self.references[..self.references.partition_point(|it| it.0.start <= offset)];
        let last = definitions.last().map(|it| it.name).max(references.last().map(|it| it.0));
        last.filter(|it| offset <= it.end)
    }

    /// The index of the definition whose name this is.
    pub fn defined_at(&self, name: Span) -> Option<usize> {
        self.definitions.binary_search_by_key(&name, |it| it.name).ok()
    }

    pub fn references_at(&self, name: Span) -> &[(Span, Meaning)] {
        let rest = &self.references[self.references.partition_point(|it| it.0 < name)..];
        &rest[..rest.iter().take_while(|it| it.0 == name).count()]
    }

    /// The definitions that a name refers to, or else its own.
    pub fn targets(&self, name: Span) -> Vec<Definition> {
        let mut all: Vec<_> = defined(self.references_at(name)).collect();
        all.extend(self.defined_at(name).filter(|_| all.is_empty()));
        all.into_iter().map(|it| self.definitions[it]).collect()
    }

    /// All names that mean the same as this one, in order. None do if it has no definition.
    pub fn family(&self, name: Span) -> Vec<Span> {
        let member = self.defined_at(name).or_else(|| defined(self.references_at(name)).next());
        let is_kin = |it: usize| Some(self.families[it]) == member.map(|it| self.families[it]);
        let definitions = self.definitions.iter().enumerate().filter(|it| is_kin(it.0));
        let references =
            self.references.iter().filter(|it| matches!(it.1, Meaning::Defined(it) if is_kin(it)));
        let mut all: Vec<_> =
            definitions.map(|it| it.1.name).chain(references.map(|it| it.0)).collect();
        all.sort();
        all.dedup();
        all
    }
}

fn defined(references: &[(Span, Meaning)]) -> impl Iterator<Item = usize> {
    references.iter().filter_map(|it| if let Meaning::Defined(it) = it.1 { Some(it) } else { None })
}
