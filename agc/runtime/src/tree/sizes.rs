//! Takes a tree that is being built back to an earlier size.

use super::shape::ChildKind;
use super::types::{Language, Store};

/// The sizes of a store's parts at some moments.
pub(crate) struct Sizes {
    /// The token classes that keep values.
    classes: Vec<u16>,
    /// A row for each moment.
    rows: Vec<u32>,
}

impl Sizes {
    pub fn new<L: Language>() -> Self {
        let children =
            L::SHAPE.sorts.iter().flat_map(|it| it.productions).flat_map(|it| it.children);
        let mut classes = Vec::new();
        for child in children {
            match child.kind {
                ChildKind::Value(class) if !classes.contains(&class) => classes.push(class),
                _ => {}
            }
        }
        Self { classes, rows: Vec::new() }
    }

    /// Adds a moment.
    pub fn save<L: Language>(&mut self, store: &Store<L>) {
        self.rows.extend([store.token_items.len() as u32, store.text.added()]);
        for sort in 0..L::SHAPE.sorts.len() {
            let arena = store.arenas.arena(sort as u16);
            self.rows.extend([arena.count(), arena.item_count()]);
        }
        self.rows.extend(self.classes.iter().map(|&it| store.arenas.values(it).count()));
    }

    /// Goes back to the moment with this number, and forgets the later ones.
    pub fn restore<L: Language>(&mut self, store: &mut Store<L>, number: usize) {
        let width = 2 + 2 * L::SHAPE.sorts.len() + self.classes.len();
        self.rows.truncate((number + 1) * width);
        let (pairs, values) = self.rows[number * width..].split_at(width - self.classes.len());
        store.token_items.truncate(pairs[0] as usize);
        store.text.truncate(pairs[1]);
        for (sort, pair) in (0..).zip(pairs[2..].chunks(2)) {
            store.arenas.arena_mut(sort).truncate(pair[0], pair[1]);
        }
        for (&class, &count) in self.classes.iter().zip(values) {
            store.arenas.values_mut(class).truncate(count);
        }
    }
}
