//! Joins the trees of the files of a program into one.
//!
//! Their texts, arenas and lists are laid end to end, and each index and offset is moved by what
//! lies before it. So the arenas stay in postfix order, and the trees of the files stay usable.

use super::child::Stored;
use super::damage::Damage;
use super::field::{Field, Items, Token, to_index};
use super::shape::{AnyNode, ChildKind, Count, FileList};
use super::stamp::Stamp;
use super::text::{Shift, Text};
use super::types::{Arena, Language, Sort, Store};
use super::values::Values;
use crate::source::too_large;
use crate::{Diagnostic, Span};

/// What generated code says about a grammar that has a `file` declaration.
pub trait Join: Language {
    /// Asks `joiner` for all values, then tells it of all sorts, and then asks for their arenas.
    fn join(joiner: &mut Joiner<'_, Self>) -> Self;
}

/// A join under way.
pub struct Joiner<'a, L> {
    parts: Vec<Part<'a, L>>,
    text: &'a Text,
    token_items: Vec<Field>,
    stamp: Stamp,
}

/// The tree of one file, and how much of each kind lies before it.
struct Part<'a, L> {
    store: &'a Store<L>,
    shift: Shift,
    nodes: Vec<u32>,
    items: Vec<u32>,
    values: Vec<u32>,
}

/// Moves the children of the nodes of one file.
pub struct Mover<'a, L> {
    part: &'a Part<'a, L>,
    text: &'a Text,
    token_items: &'a mut Vec<Field>,
    stamp: Stamp,
}

impl<L: Join> Store<L> {
    /// The program of these files, each given as its path and its tree of the sort in `list`.
    ///
    /// # Errors
    /// Together they are too large for a [`Span`].
    pub fn join(list: FileList, files: &[(&str, &Self)]) -> Result<Self, Diagnostic> {
        let texts: Vec<_> = files.iter().map(|it| &it.1.text).collect();
        let (text, shifts) = Text::join(&texts).map_err(|index| too_large(files[index].0))?;
        let mut all = Self::new("");
        let parts = files.iter().zip(shifts).map(|(&(_, store), shift)| {
            let (nodes, items) = (vec![0; L::SHAPE.sorts.len()], vec![0; L::SHAPE.sorts.len()]);
            Part { store, shift, nodes, items, values: Vec::new() }
        });
        let mut joiner = Joiner {
            parts: parts.collect(),
            text: &text,
            token_items: Vec::new(),
            stamp: all.stamp,
        };
        all.arenas = L::join(&mut joiner);
        let mut roots = Vec::with_capacity(files.len());
        all.comments.reserve_exact(files.iter().map(|it| it.1.comments.len()).sum());
        for Part { store, shift, nodes, .. } in &joiner.parts {
            roots.push(Field::index(nodes[usize::from(list.sort)] + store.root));
            all.comments.extend(store.comments.iter().map(|&it| shift.span(it)));
        }
        all.damage = joiner.damage();
        all.token_items = joiner.token_items;
        all.files =
            text.files(files.iter().map(|it| (it.0, to_index(it.1.text.input().len())))).into();
        (all.text, all.is_parsed) = (text, files.iter().all(|it| it.1.is_parsed));
        all.add_program(list, &roots);
        Ok(all)
    }
}

impl<L: Language> Store<L> {
    /// Makes a new root, which lists these nodes of the sort of a file.
    pub fn add_program(&mut self, list: FileList, roots: &[Field]) {
        let arena = self.arenas.arena_mut(list.sort);
        let (files, span) = match roots.first().zip(roots.last()) {
            Some((first, last)) => {
                (arena.pack_list(roots).0, arena.span(first.start).to(arena.span(last.start)))
            }
            None => (Field::absent(0), Span::default()),
        };
        self.root_sort = L::SHAPE.start;
        self.root = self.arenas.arena_mut(self.root_sort).pack(list.variant, &[files], span);
    }
}

impl<L: Language> Joiner<'_, L> {
    /// All values of a class.
    pub fn values<T: Clone>(&mut self, class: usize, of: fn(&L) -> &Values<T>) -> Values<T> {
        let len = self.parts.iter().map(|it| of(&it.store.arenas).parsed.len()).sum();
        let mut all = Values::default();
        all.parsed.reserve_exact(len);
        all.tokens.reserve_exact(len);
        for Part { store, shift, values, .. } in &mut self.parts {
            values.resize(values.len().max(class + 1), 0);
            values[class] = to_index(all.parsed.len());
            let own = of(&store.arenas);
            all.parsed.extend_from_slice(&own.parsed);
            all.tokens
                .extend(own.tokens.iter().map(|&it| self.text.moved(&store.text, *shift, it)));
        }
        all
    }

    /// Counts the nodes of a sort, and the items of its lists.
    pub fn count<S: Sort<Language = L>>(&mut self) {
        let (sort, mut nodes, mut items) = (usize::from(S::INDEX), 0, 0);
        for part in &mut self.parts {
            let arena = S::arena(&part.store.arenas);
            (part.nodes[sort], part.items[sort]) = (to_index(nodes), to_index(items));
            (nodes, items) = (nodes + arena.nodes.len(), items + arena.items.len());
        }
    }

    /// The repairs in all files, once their nodes are counted.
    fn damage(&self) -> Damage {
        let (mut damaged, mut places) = (Vec::new(), Vec::new());
        for Part { store, shift, nodes, .. } in &self.parts {
            let moved =
                |it: &AnyNode| AnyNode { index: it.index + nodes[usize::from(it.sort)], ..*it };
            damaged.extend(store.damage.nodes().iter().map(moved));
            places.extend(store.damage.places().iter().map(|&it| shift.span(it)));
        }
        Damage::new(damaged, places)
    }

    /// All nodes of a sort. `moved` hands each child of a node to the mover.
    pub fn arena<S: Sort<Language = L>>(
        &mut self,
        moved: impl Fn(S::Node, &mut Mover<'_, L>) -> S::Node,
    ) -> Arena<S> {
        let Self { parts, text, token_items, stamp } = self;
        let arenas = || parts.iter().map(|it| S::arena(&it.store.arenas));
        let mut all = Arena::<S> { stamp: *stamp, ..Arena::default() };
        let len = arenas().map(|it| it.nodes.len()).sum();
        all.nodes.reserve_exact(len);
        all.spans.reserve_exact(len);
        all.items.reserve_exact(arenas().map(|it| it.items.len()).sum());
        for (part, own) in parts.iter().zip(arenas()) {
            let mut mover = Mover { part, text, token_items, stamp: *stamp };
            all.nodes.extend(own.nodes.iter().map(|&it| moved(it, &mut mover)));
            all.spans.extend(own.spans.iter().map(|&it| part.shift.span(it)));
            let before = part.nodes[usize::from(S::INDEX)];
            all.items
                .extend(own.items.iter().map(|it| S::stamped(before + it.index() as u32, *stamp)));
        }
        all
    }
}

impl<L: Language> Mover<'_, L> {
    /// The child as the joined tree holds it.
    #[inline]
    pub fn child<C: Stored<L>>(&mut self, child: C) -> C {
        let field = child.unpack();
        let moved = match (C::COUNT, C::KIND) {
            (Count::Optional | Count::Many, _) if !field.is_present() => {
                Field::absent(field.start + self.part.shift.input)
            }
            (Count::Many, ChildKind::Node(sort)) => {
                Field { start: field.start + self.part.items[usize::from(sort)], ..field }
            }
            (Count::Many, kind) => self.tokens(kind, Items(field)),
            (_, kind) => self.element(kind, field),
        };
        C::pack(moved, self.stamp)
    }

    #[inline]
    fn element(&self, kind: ChildKind, element: Field) -> Field {
        let Part { store, shift, nodes, values, .. } = self.part;
        match kind {
            ChildKind::Node(sort) => Field::index(element.start + nodes[usize::from(sort)]),
            ChildKind::Value(class) => {
                Field { start: element.start + values[usize::from(class)], ..element }
            }
            ChildKind::Text | ChildKind::Flag => {
                self.text.moved(&store.text, *shift, Token(element)).0
            }
        }
    }

    /// Only the child that holds a list of tokens knows their kind.
    fn tokens(&mut self, kind: ChildKind, list: Items) -> Field {
        let (start, own) = (self.token_items.len(), self.part.store.token_list(list));
        for &element in own {
            self.token_items.push(self.element(kind, element));
        }
        Field { start: to_index(start), len: to_index(own.len()) }
    }
}
