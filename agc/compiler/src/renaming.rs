//! What one file calls the things of a grammar, where that is not their name.

use std::collections::{BTreeMap, BTreeSet};

/// Names in different spaces never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Space {
    /// Sorts and tokens.
    Symbol,
    /// What can follow `attrs.`: attributes, rewrites and the methods of printers.
    Member,
    Printer,
    /// Parts of regular expressions.
    Part,
    /// Functions at the top level.
    Function,
    /// Rust's items, with the ids and views of sorts. The name of a macro ends in `!`.
    Item,
}

/// The grammar's name for each name of a file that is renamed or private.
#[derive(Clone, Debug, Default)]
pub struct Renaming {
    names: BTreeMap<Space, BTreeMap<String, String>>,
    given: BTreeMap<Space, BTreeSet<String>>,
}

impl Renaming {
    pub fn insert(&mut self, space: Space, written: String, meant: String) {
        if written != meant {
            self.given.entry(space).or_default().insert(meant.clone());
            self.names.entry(space).or_default().insert(written, meant);
        }
    }

    pub fn get(&self, space: Space, written: &str) -> Option<&str> {
        self.names.get(&space)?.get(written).map(String::as_str)
    }

    /// Whether some other name becomes `meant`.
    pub fn gives(&self, space: Space, meant: &str) -> bool {
        self.given.get(&space).is_some_and(|all| all.contains(meant))
    }

    /// Each written name of a space with the one that it means, in order.
    pub fn pairs(&self, space: Space) -> impl Iterator<Item = (&String, &String)> {
        self.names.get(&space).into_iter().flatten()
    }
}
