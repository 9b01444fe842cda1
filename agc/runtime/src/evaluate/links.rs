//! The way from a node to its parent, which only inherited attributes on demand need.

use crate::tree::{Forest, Language, Sort};
use std::cell::{OnceCell, RefCell};

/// Where a node hangs.
#[derive(Clone, Copy)]
pub struct Link {
    /// Which child of which production it is, as generated code numbers them. With no parent, 0.
    pub edge: u32,
    /// The index of the parent.
    pub parent: u32,
}

/// Generated code that tells a [`Linker`] the children of each node that it has not seen yet.
pub type LinkAll<L> = fn(Forest<'_, '_, L>, &mut Linker);

/// The links, from the time when the first is needed.
pub(super) struct Links<L> {
    pub(super) link_all: LinkAll<L>,
    pub(super) linker: OnceCell<RefCell<Linker>>,
}

impl<L> Links<L> {
    pub fn new(link_all: LinkAll<L>) -> Self {
        Self { link_all, linker: OnceCell::new() }
    }
}

/// The links of each sort.
pub struct Linker(pub(super) Box<[SortLinks]>);

/// Both tables start as zeroed pages, which cost nothing where they stay untouched.
#[derive(Default)]
pub(super) struct SortLinks {
    /// How many nodes have had their children linked.
    seen: u32,
    pub(super) links: Vec<[u32; 2]>,
    pub(super) positions: Vec<u32>,
}

impl Linker {
    /// The nodes of a sort whose children are still to be linked.
    pub fn unseen<S: Sort>(
        &self,
        forest: Forest<'_, '_, S::Language>,
    ) -> impl Iterator<Item = S> + use<S> {
        (self.0[usize::from(S::INDEX)].seen..forest.count(S::INDEX)).map(S::from_index)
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

    pub(super) fn catch_up<L: Language>(
        &mut self,
        forest: Forest<'_, '_, L>,
        link_all: LinkAll<L>,
    ) {
        for (sort, index) in self.0.iter_mut().zip(0..) {
            let count = forest.count(index) as usize;
            if sort.links.is_empty() {
                (sort.links, sort.positions) = (vec![[0; 2]; count], vec![0; count]);
            }
            sort.links.resize(count, [0; 2]);
            sort.positions.resize(count, 0);
        }
        link_all(forest, self);
        self.skip(forest);
    }

    /// Passes over the nodes that were made but not copied: they may share their children.
    pub(super) fn skip<L: Language>(&mut self, forest: Forest<'_, '_, L>) {
        self.0.iter_mut().zip(0..).for_each(|(sort, index)| sort.seen = forest.count(index));
    }
}
