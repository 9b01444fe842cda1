//! An environment that is cheap to extend and to keep.

use rustc_hash::FxHashMap;
use std::borrow::Borrow;
use std::cell::{RefCell, RefMut};
use std::fmt;
use std::hash::Hash;
use std::rc::Rc;

/// Maps names to what they stand for, in nested scopes. Binding a name gives a new environment and
/// leaves the old one as it was, and nothing is copied, so every node can have its own.
///
/// ```
/// use agc_runtime::Env;
///
/// let outer = Env::new().with("x", 1).with("y", 2);
/// let inner = outer.nested().with("x", 3);
/// assert_eq!((inner.get("x"), inner.get("y"), outer.get("x")), (Some(3), Some(2), Some(1)));
/// assert_eq!((inner.get_local("y"), inner.depth()), (None, 1));
/// ```
///
/// All that stem from one [`Env::new`] share a table, which shows one of them at a time (Baker's
/// shallow binding). A call takes constant time, and a step for each binding that this environment
/// and the last one used do not share. So a walk over a tree takes linear time. The bindings are
/// freed together with the last environment, and never if a value holds one of them.
pub struct Env<K, V> {
    table: Rc<RefCell<Table<K, V>>>,
    last: Link,
    depth: u32,
}

/// The index of a binding. `None` comes before all, and a binding after those that it extends.
type Link = Option<u32>;

struct Table<K, V> {
    bindings: Vec<Binding<V>>,
    /// The index of each name in `visible`.
    names: FxHashMap<K, u32>,
    /// The binding of each name, in the environment that ends with `shown`.
    visible: Vec<Link>,
    shown: Link,
}

struct Binding<V> {
    name: u32,
    value: V,
    depth: u32,
    previous: Link,
    hidden: Link,
}

impl<K, V> Table<K, V> {
    /// Takes bindings back as far as the two environments agree, and then makes the others.
    #[inline(never)]
    fn show(&mut self, last: Link) {
        let (mut wanted, mut missing) = (last, Vec::new());
        while let Some(index) = self.shown.max(wanted).filter(|_| self.shown != wanted) {
            let binding = &self.bindings[index as usize];
            if self.shown > wanted {
                self.visible[binding.name as usize] = binding.hidden;
                self.shown = binding.previous;
            } else {
                missing.push(index);
                wanted = binding.previous;
            }
        }
        for &index in missing.iter().rev() {
            self.visible[self.bindings[index as usize].name as usize] = Some(index);
        }
        self.shown = last;
    }
}

impl<K, V> Env<K, V> {
    /// The empty environment, at depth 0.
    pub fn new() -> Self {
        let (bindings, names, visible) = Default::default();
        let table = Table { bindings, names, visible, shown: None };
        Self { table: Rc::new(RefCell::new(table)), last: None, depth: 0 }
    }

    /// The same bindings, around a new and empty scope.
    #[must_use]
    pub fn nested(&self) -> Self {
        Self { depth: self.depth + 1, ..self.clone() }
    }

    /// How many scopes lie around the innermost.
    pub fn depth(&self) -> usize {
        self.depth as usize
    }

    #[inline]
    fn table(&self) -> RefMut<'_, Table<K, V>> {
        let mut table = self.table.borrow_mut();
        if table.shown != self.last {
            table.show(self.last);
        }
        table
    }
}

impl<K: Eq + Hash, V> Env<K, V> {
    /// The same with `name` bound in the innermost scope, hiding any earlier binding of it.
    #[must_use]
    pub fn with(&self, name: K, value: V) -> Self {
        let table = &mut *self.table();
        let last = Some(u32::try_from(table.bindings.len()).expect("fewer than 2^32 bindings"));
        let name = *table.names.entry(name).or_insert_with(|| {
            table.visible.push(None);
            table.visible.len() as u32 - 1
        });
        let hidden = std::mem::replace(&mut table.visible[name as usize], last);
        table.bindings.push(Binding {
            name,
            value,
            depth: self.depth,
            previous: self.last,
            hidden,
        });
        table.shown = last;
        Self { last, ..self.clone() }
    }

    /// The same with each of `bindings`, in order.
    #[must_use]
    pub fn with_all(&self, bindings: impl IntoIterator<Item = (K, V)>) -> Self {
        bindings.into_iter().fold(self.clone(), |env, (name, value)| env.with(name, value))
    }
}

impl<K: Eq + Hash, V: Clone> Env<K, V> {
    /// What `name` stands for.
    #[inline]
    pub fn get<Q: Eq + Hash + ?Sized>(&self, name: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.get_with_depth(name).map(|(value, _)| value)
    }

    /// What `name` stands for, if the innermost scope binds it.
    #[inline]
    pub fn get_local<Q: Eq + Hash + ?Sized>(&self, name: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.get_with_depth(name).filter(|found| found.1 == self.depth()).map(|(value, _)| value)
    }

    /// What `name` stands for, and the [depth](Env::depth) of the scope that binds it.
    #[inline]
    pub fn get_with_depth<Q: Eq + Hash + ?Sized>(&self, name: &Q) -> Option<(V, usize)>
    where
        K: Borrow<Q>,
    {
        let table = self.table();
        let binding = &table.bindings[table.visible[*table.names.get(name)? as usize]? as usize];
        Some((binding.value.clone(), binding.depth as usize))
    }
}

impl<K, V> Clone for Env<K, V> {
    fn clone(&self) -> Self {
        Self { table: Rc::clone(&self.table), ..*self }
    }
}

impl<K, V> Default for Env<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

/// Shows the visible bindings, the oldest first.
impl<K: fmt::Debug + Clone, V: fmt::Debug + Clone> fmt::Debug for Env<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let table = self.table();
        let visible = table.names.iter().filter_map(|(name, &index)| {
            let index = table.visible[index as usize]?;
            Some((index, name.clone(), table.bindings[index as usize].value.clone()))
        });
        let mut visible: Vec<_> = visible.collect();
        // A value may hold an environment of this table.
        drop(table);
        visible.sort_by_key(|&(index, ..)| index);
        f.debug_map().entries(visible.iter().map(|(_, name, value)| (name, value))).finish()
    }
}
