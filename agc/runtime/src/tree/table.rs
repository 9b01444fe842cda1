//! A small value for each node of any sort.

use super::shape::AnyNode;

/// It holds the default for every node that has not been set.
#[derive(Default)]
pub(crate) struct NodeTable<T>(Vec<Vec<T>>);

impl<T: Copy + Default> NodeTable<T> {
    #[inline]
    pub fn get(&self, node: AnyNode) -> T {
        let column = self.0.get(usize::from(node.sort));
        column.and_then(|it| it.get(node.index as usize)).copied().unwrap_or_default()
    }

    #[inline]
    pub fn set(&mut self, node: AnyNode, value: T) {
        let (sort, index) = (usize::from(node.sort), node.index as usize);
        if sort >= self.0.len() {
            self.0.resize_with(sort + 1, Vec::new);
        }
        let column = &mut self.0[sort];
        if index >= column.len() {
            column.resize(index + 1, T::default());
        }
        column[index] = value;
    }
}
