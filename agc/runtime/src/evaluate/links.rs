//! The way from a node to its parent, which only evaluation on demand needs.

use super::engine::Engine;
use crate::tree::{AnyNode, ChildKind, Count, Field, Language, Sort};
use std::cell::{OnceCell, RefCell};

/// Where a node hangs.
#[derive(Clone, Copy)]
pub struct Link {
    /// Which child of which production it is. Edges count the children of all productions, in the
    /// order of the grammar's shape, and then the computed children.
    pub edge: u32,
    /// The index of the parent.
    pub parent: u32,
    /// Its position, if the child is a list.
    pub position: u32,
}

const NO_PARENT: Link = Link { edge: u32::MAX, parent: 0, position: 0 };

/// The links of each sort, from the time when the first is needed.
#[derive(Default)]
pub(super) struct Links(OnceCell<RefCell<Table>>);

struct Table {
    links: Vec<Vec<Link>>,
    /// By sort and variant.
    first_edges: Vec<Vec<u32>>,
}

impl Table {
    fn set(&mut self, node: AnyNode, link: Link) {
        let links = &mut self.links[usize::from(node.sort)];
        if links.len() <= node.index as usize {
            links.resize(node.index as usize + 1, NO_PARENT);
        }
        links[node.index as usize] = link;
    }
}

impl<L: Language> Engine<'_, L> {
    /// Where `node` hangs. The root, and a node that is in no tree, have an edge of no production.
    #[inline]
    pub fn link(&self, node: impl Sort) -> Link {
        self.link_of(node.erase())
    }

    #[inline]
    pub(super) fn link_of(&self, node: AnyNode) -> Link {
        let table = self.table().borrow();
        table.links[usize::from(node.sort)].get(node.index as usize).copied().unwrap_or(NO_PARENT)
    }

    /// Reports that an inherited attribute was asked of a node without a parent.
    #[cold]
    pub fn orphan(&self, name: &str, node: impl Sort) -> ! {
        self.halt_outside_tree(&format!("`{name}`"), node.erase())
    }

    /// Copies the subtree at `root`, and hangs the copy below `parent` as a computed child.
    pub fn graft<S: Sort<Language = L>>(&self, root: S, edge: u32, parent: impl Sort) -> S {
        let mut table = self.table().borrow_mut();
        let first_new: Vec<_> =
            (0..L::SHAPE.sorts.len()).map(|sort| self.forest().count(sort as u16)).collect();
        let copy = S::from_index(self.forest().duplicate(root.erase()));
        self.link_from(&first_new, &mut table);
        table.set(copy.erase(), Link { edge, parent: parent.index() as u32, position: 0 });
        copy
    }

    #[inline]
    fn table(&self) -> &RefCell<Table> {
        self.links.0.get_or_init(|| {
            let mut edges = 0;
            let mut number = |children: usize| {
                edges += children as u32;
                edges - children as u32
            };
            let sorts = L::SHAPE.sorts;
            let first_edges = sorts
                .iter()
                .map(|sort| sort.productions.iter().map(|it| number(it.children.len())).collect());
            let count = |sort| self.store.arenas.arena(sort as u16).count();
            let mut table = Table {
                first_edges: first_edges.collect(),
                links: (0..sorts.len()).map(|sort| vec![NO_PARENT; count(sort) as usize]).collect(),
            };
            for sort in 0..sorts.len() {
                self.link_children(sort as u16, 0..count(sort), &mut table);
            }
            RefCell::new(table)
        })
    }

    fn link_from(&self, first: &[u32], table: &mut Table) {
        for (sort, &first) in (0..).zip(first) {
            self.link_children(sort, first..self.forest().count(sort), table);
        }
    }

    fn link_children(&self, sort: u16, parents: std::ops::Range<u32>, table: &mut Table) {
        let (mut fields, mut elements) = (Vec::<Field>::new(), Vec::new());
        for parent in parents {
            fields.clear();
            let variant = self.forest().unpack(AnyNode { sort, index: parent }, &mut fields);
            let edges = table.first_edges[usize::from(sort)][usize::from(variant)]..;
            for ((child, field), edge) in
                L::SHAPE.production(sort, variant).children.iter().zip(&fields).zip(edges)
            {
                let ChildKind::Node(sort) = child.kind else { continue };
                let mut link = |element: &Field, position| {
                    table.set(
                        AnyNode { sort, index: element.start },
                        Link { edge, parent, position },
                    );
                };
                if child.count == Count::One {
                    link(field, 0);
                } else {
                    elements.clear();
                    self.forest().elements(child, *field, &mut elements);
                    elements
                        .iter()
                        .zip(0..)
                        .for_each(|(element, position)| link(element, position));
                }
            }
        }
    }
}
