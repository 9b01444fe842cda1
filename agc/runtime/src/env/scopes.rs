//! The public face of an environment: a place in a shared table, and a depth.

use super::binding::Link;
use super::table::Table;
use rustc_hash::FxHashSet;
use std::borrow::Borrow;
use std::cell::RefCell;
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
/// shallow binding). In a walk over a tree, a call takes constant time on average. Where calls jump
/// between distant environments, those get search trees that share their nodes, and a call takes
/// logarithmic time on average, in any order. The bindings are
/// freed together with the last environment, and never if a value holds one of them.
pub struct Env<K, V> {
    table: Rc<RefCell<Table<K, V>>>,
    last: Link,
    depth: u32,
}

impl<K, V> Env<K, V> {
    /// The empty environment, at depth 0.
    pub fn new() -> Self {
        Self { table: Rc::new(RefCell::new(Table::new())), last: None, depth: 0 }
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
}

impl<K: Eq + Hash, V> Env<K, V> {
    /// The same with `name` bound in the innermost scope, hiding any earlier binding of it.
    #[must_use]
    pub fn with(&self, name: K, value: V) -> Self {
        let last = Some(self.table.borrow_mut().extend(self.last, name, value, self.depth));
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
        let mut table = self.table.borrow_mut();
        let found = table.find(self.last, name)?;
        let binding = table.binding(found);
        Some((binding.value.clone(), binding.depth as usize))
    }
}

impl<K: Eq + Hash + Clone, V> Env<K, V> {
    /// Each name that it binds, once, the latest binding first.
    ///
    /// ```
    /// let env = agc_runtime::Env::new().with("x", 1).with("y", 2).nested().with("x", 3);
    /// assert_eq!(env.names().collect::<Vec<_>>(), ["x", "y"]);
    /// ```
    pub fn names(&self) -> impl Iterator<Item = K> + use<K, V> {
        let (table, mut seen) = (RefCell::borrow(&self.table), FxHashSet::default());
        let all = table.all(self.last).map(|id| &table.binding(id).name);
        let names: Vec<_> = all.filter(|&name| seen.insert(name)).cloned().collect();
        names.into_iter()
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
impl<K: fmt::Debug + Clone + Eq + Hash, V: fmt::Debug + Clone> fmt::Debug for Env<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (table, mut seen) = (RefCell::borrow(&self.table), FxHashSet::default());
        let all = table.all(self.last).map(|id| table.binding(id));
        let visible = all.filter(|it| seen.insert(&it.name));
        let visible: Vec<_> = visible.map(|it| (it.name.clone(), it.value.clone())).collect();
        // A value may hold an environment of this table.
        drop(table);
        f.debug_map().entries(visible.into_iter().rev()).finish()
    }
}
