//! From a name to its definition, and to its other mentions.

use super::place::Place;
use super::program::Program;
use crate::Span;

/// The way from a name to its definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The name that was asked about.
    pub origin: Span,
    pub name: Place,
    /// The node that defines it, in the file of `name`.
    pub extent: Span,
}

/// A name in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mention {
    pub place: Place,
    pub is_definition: bool,
}

impl Program {
    /// What the name at `offset` refers to, or else that name if it is a definition.
    pub fn definition(&self, file: usize, offset: u32) -> Vec<Link> {
        let Some(name) = self.name_at(file, offset) else { return Vec::new() };
        let links = self.index().targets(name).into_iter().map(|it| Link {
            origin: self.place(name).span,
            name: self.place(it.name),
            extent: self.extent_of(it),
        });
        links.collect()
    }

    /// All names that mean the same as that at `offset`, in order.
    pub fn references(&self, file: usize, offset: u32) -> Vec<Mention> {
        let index = self.index();
        let family = self.name_at(file, offset).map(|it| index.family(it)).unwrap_or_default();
        let mention =
            |it| Mention { place: self.place(it), is_definition: index.defined_at(it).is_some() };
        let mut all: Vec<_> = family.into_iter().map(mention).collect();
        all.sort();
        all
    }

    /// Those in the same file.
    pub fn highlights(&self, file: usize, offset: u32) -> Vec<Mention> {
        self.references(file, offset).into_iter().filter(|it| it.place.file == file).collect()
    }
}
