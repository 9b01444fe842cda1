//! Attributes whose values lie by their nodes, with no handle in between.

use super::engine::Engine;
use super::instance::Instance;
use super::pool::Chunks;
use crate::tree::{Language, Sort};
use std::cell::OnceCell;

/// A value in a [`ByNode`]. Its field is a place that needs no brackets in an equation.
pub struct Kept<T> {
    /// The value.
    pub value: T,
}

/// The values of one attribute. Nothing is allocated until the first is set.
pub struct ByNode<T> {
    tree: OnceCell<Box<[OnceCell<Kept<T>>]>>,
    /// For the nodes that equations have made.
    made: OnceCell<Box<Chunks<Kept<T>>>>,
}

impl<T> Default for ByNode<T> {
    fn default() -> Self {
        Self { tree: OnceCell::new(), made: OnceCell::new() }
    }
}

impl<L: Language> Engine<'_, L> {
    #[inline(always)]
    fn cell<'a, T, S: Sort<Language = L>>(
        &self,
        values: &'a ByNode<T>,
        node: S,
    ) -> &'a OnceCell<Kept<T>> {
        match values.tree.get().and_then(|cells| cells.get(node.index())) {
            Some(cell) => cell,
            None => {
                cell_with_room(values, node.index(), S::arena(&self.store.arenas).nodes().len())
            }
        }
    }

    /// Records the value at `node`.
    #[inline(always)]
    pub fn put<T>(&self, values: &ByNode<T>, node: impl Sort<Language = L>, value: T) {
        let _ = self.cell(values, node).set(Kept { value });
    }

    /// Like [`Engine::by_pass`].
    #[inline(always)]
    pub fn by_pass_at_node<'a, T>(
        &self,
        values: &'a ByNode<T>,
        slot: u32,
        node: impl Sort<Language = L>,
        pass: impl Fn(),
    ) -> &'a Kept<T> {
        let cell = self.cell(values, node);
        cell.get().unwrap_or_else(|| self.run_pass(Instance::new(slot, node), &pass, || cell.get()))
    }

    /// Like [`Engine::on_demand`].
    #[inline(always)]
    pub fn on_demand_at_node<'a, T>(
        &self,
        values: &'a ByNode<T>,
        node: impl Sort<Language = L>,
        compute: impl FnOnce() -> T,
    ) -> &'a Kept<T> {
        let cell = self.cell(values, node);
        cell.get().unwrap_or_else(|| self.fill(cell, compute))
    }

    /// Like [`Engine::watched`], where no attribute says what a cycle means.
    #[inline(always)]
    pub fn watched_at_node<'a, T>(
        &self,
        values: &'a ByNode<T>,
        slot: u32,
        node: impl Sort<Language = L>,
        compute: impl FnOnce() -> T,
    ) -> &'a Kept<T> {
        let instance = Instance::new(slot, node);
        self.on_demand_at_node(values, node, move || self.acyclic(instance, compute))
    }

    /// Apart, so that what is left of a getter can be inlined.
    #[inline(never)]
    fn fill<'a, T>(&self, cell: &'a OnceCell<Kept<T>>, compute: impl FnOnce() -> T) -> &'a Kept<T> {
        let value = self.deep(compute);
        cell.get_or_init(|| Kept { value })
    }
}

#[cold]
fn cell_with_room<T>(values: &ByNode<T>, index: usize, in_tree: usize) -> &OnceCell<Kept<T>> {
    match index.checked_sub(in_tree) {
        None => &values.tree.get_or_init(|| (0..in_tree).map(|_| OnceCell::new()).collect())[index],
        Some(made) => values.made.get_or_init(Box::default).cell(made as u32),
    }
}
