//! The way from a node to its parent, which only inherited attributes on demand need.

use crate::tree::{Forest, Language, Sort};
use std::cell::OnceCell;

/// Where a node hangs.
#[derive(Clone, Copy)]
pub struct Link {
    /// Which child of which production it is, as generated code numbers them. With no parent, 0.
    pub edge: u32,
    /// The index of the parent.
    pub parent: u32,
}

/// Generated code that tells a [`Linker`] the children of each node of the tree.
pub type LinkAll<L> = fn(Forest<'_, '_, L>, &mut Linker);

/// The links, from the time when the first is needed.
pub(super) struct Links<L> {
    pub(super) link_all: LinkAll<L>,
    pub(super) linker: OnceCell<Linker>,
}

impl<L> Links<L> {
    pub fn new(link_all: LinkAll<L>) -> Self {
        Self { link_all, linker: OnceCell::new() }
    }
}

/// The links of each sort.
pub struct Linker(pub(super) Box<[SortLinks]>);

/// Both tables start as zeroed pages, which cost nothing where they stay untouched.
pub(super) struct SortLinks {
    pub(super) links: Vec<[u32; 2]>,
    pub(super) positions: Vec<u32>,
}

impl Linker {
    pub(super) fn new<L: Language>(forest: Forest<'_, '_, L>, link_all: LinkAll<L>) -> Self {
        let counts = (0..L::SHAPE.sorts.len()).map(|sort| forest.count(sort as u16) as usize);
        let sorts = counts.map(|it| SortLinks { links: vec![[0; 2]; it], positions: vec![0; it] });
        let mut linker = Self(sorts.collect());
        link_all(forest, &mut linker);
        linker
    }

    /// The nodes of a sort.
    pub fn nodes<S: Sort>(&self) -> impl Iterator<Item = S> + use<S> {
        (0..self.0[usize::from(S::INDEX)].links.len() as u32).map(S::from_index)
    }

    /// Hangs `child` below `parent`.
    #[inline]
    pub fn link<S: Sort>(&mut self, child: S, edge: u32, parent: impl Sort) {
        self.0[usize::from(S::INDEX)].links[child.index()] = [edge, parent.index() as u32];
    }

    /// Hangs the elements of a list below `parent`.
    #[inline]
    pub fn link_list<S: Sort>(&mut self, elements: &[S], edge: u32, parent: impl Sort) {
        for (&element, position) in elements.iter().zip(0..) {
            self.link(element, edge, parent);
            self.0[usize::from(S::INDEX)].positions[element.index()] = position;
        }
    }
}
