//! A visit of all nodes of a sort in one loop, instead of recursion.
//!
//! An arena holds each node after its children, from left to right. So, as in a postfix expression,
//! the values of a node's children are the last ones that no parent has taken yet.

use crate::tree::{Arena, Sort};
use std::cell::{Cell, RefCell};

/// The values that a sweep has left: those of the nodes whose parent has another sort.
pub struct SweepValues<T> {
    values: RefCell<Vec<(u32, T)>>,
    /// Most passes ask for them from left to right.
    next: Cell<usize>,
}

impl<T: Copy> SweepValues<T> {
    /// The value of `node`. The first call runs `visit` on every node of `arena`.
    #[inline]
    pub fn get<S: Sort>(
        &self,
        node: S,
        arena: &Arena<S>,
        visit: impl FnMut(S, S::Node, &mut Below<T>) -> T,
    ) -> T {
        let (index, next) = (node.index() as u32, self.next.get());
        if let Some(&(owner, value)) = self.values.borrow().get(next)
            && owner == index
        {
            self.next.set(next + 1);
            return value;
        }
        if self.values.borrow().is_empty() {
            self.values.replace(sweep(arena, visit));
        }
        self.search(index)
    }

    #[inline(never)]
    fn search(&self, index: u32) -> T {
        let values = self.values.borrow();
        let place = values.partition_point(|&(owner, _)| owner < index);
        self.next.set(place + 1);
        values[place].1
    }

    /// Forgets the values.
    pub fn clear(&self) {
        self.values.take();
    }
}

impl<T> Default for SweepValues<T> {
    fn default() -> Self {
        Self { values: RefCell::default(), next: Cell::new(0) }
    }
}

#[inline(never)]
fn sweep<S: Sort, T: Copy>(
    arena: &Arena<S>,
    mut visit: impl FnMut(S, S::Node, &mut Below<T>) -> T,
) -> Vec<(u32, T)> {
    let mut below = Below { last: None, index: 0, rest: Vec::new(), len: 0 };
    for &node in arena.nodes() {
        let value = visit(arena.id(below.index), node, &mut below);
        below.settle();
        below.last = Some(Cell::new(value));
        below.index += 1;
    }
    below.settle();
    below.rest.truncate(below.len);
    below.rest
}

/// The values that wait for a parent. No pointer to it leaves the loop, so it stays in registers.
pub struct Below<T> {
    /// That of the node before `index`. The cell hides any niche, so the optimiser sees when it is set.
    last: Option<Cell<T>>,
    index: u32,
    /// The others, in its first `len` places.
    rest: Vec<(u32, T)>,
    len: usize,
}

impl<T: Copy> Below<T> {
    /// The value of the rightmost child that has not been taken.
    #[inline(always)]
    pub fn one(&mut self) -> T {
        if let Some(value) = self.last.take() {
            return value.get();
        }
        self.len -= 1;
        self.rest[self.len].1
    }

    /// The same for that many children, from left to right.
    #[inline(always)]
    pub fn many(&mut self, count: usize) -> impl FnMut() -> T + use<T> {
        self.settle();
        self.len -= count;
        let mut values = Vec::from(&self.rest[self.len..][..count]).into_iter();
        move || values.next().expect("each child is visited once").1
    }

    #[inline(always)]
    fn settle(&mut self) {
        let Some(value) = self.last.take() else { return };
        let entry = (self.index - 1, value.get());
        match self.rest.get_mut(self.len) {
            Some(place) => *place = entry,
            None => self.rest = longer(std::mem::take(&mut self.rest), entry),
        }
        self.len += 1;
    }
}

#[cold]
#[inline(never)]
fn longer<T: Copy>(mut values: Vec<T>, next: T) -> Vec<T> {
    values.resize(values.len() + values.len().clamp(16, 4096), next);
    values
}
