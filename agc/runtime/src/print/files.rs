//! The nodes that stand for the files of a program, each of which is printed by itself.

use super::notation::Printable;
use crate::tree::{AnyNode, FileList, Forest, Items};

/// The list of files that `node` holds, if it is a program of files.
fn list_in<L: Printable>(forest: Forest<'_, '_, L>, node: AnyNode) -> Option<(FileList, Items)> {
    let list = L::NOTATION.reader.as_ref()?.files.filter(|_| node.sort == L::SHAPE.start)?;
    let mut fields = Vec::new();
    (forest.unpack(node, &mut fields) == list.variant).then(|| (list, Items(fields[0])))
}

/// The nodes of those files, and whether there are enough of them.
pub(super) fn files_of<L: Printable>(
    forest: Forest<'_, '_, L>,
    node: AnyNode,
) -> Option<(Vec<AnyNode>, bool)> {
    let (FileList { sort, at_least_one, .. }, items) = list_in(forest, node)?;
    let arena = forest.store.arenas.arena(sort);
    let files = (0..).map_while(|position| arena.item(items, position));
    Some((
        files.map(|index| AnyNode { sort, index }).collect(),
        items.0.is_present() || !at_least_one,
    ))
}

/// Whether `node` is a file of the tree, or was made in the place of one. Its sort does not tell,
/// since that may also occur inside a file.
pub(super) fn is_file<L: Printable>(forest: Forest<'_, '_, L>, node: AnyNode) -> bool {
    let store = forest.store;
    let Some((_, items)) = list_in(forest, store.root_node()).filter(|it| it.0.sort == node.sort)
    else {
        return false;
    };
    let (arena, span) = (store.arenas.arena(node.sort), forest.span(node));
    if node.index >= arena.count() {
        let file = arena.item(items, store.files().index(span));
        return file.is_some_and(|it| arena.span(it) == span);
    }
    // An arena is in postfix order, so the indices in a list rise.
    let (mut low, mut high) = (0, items.0.len as usize);
    while low < high {
        let middle = low.midpoint(high);
        let is_before = arena.item(items, middle) < Some(node.index);
        (low, high) = if is_before { (middle + 1, high) } else { (low, middle) };
    }
    arena.item(items, low) == Some(node.index)
}
