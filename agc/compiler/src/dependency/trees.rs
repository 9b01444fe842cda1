//! The trees that the exact test builds, with their sizes. They share their subtrees.

use super::grammar::Grammar;
use crate::ids::{Table, ids};
use crate::model::{
    ChildId, ChildKind, ClassId, Count, Element, ListElement, LiteralId, Owner, Production,
    ProductionId, SlotId, SortId,
};
use std::ops::{Add, Index};

ids! {
    /// A node, or the nodes of a list or an option.
    TreeId;
}

/// Pairs of a synthesized slot and an inherited slot that it needs, sorted.
pub type Relation = Vec<(SlotId, SlotId)>;

#[derive(Debug)]
pub struct Tree {
    pub shape: Shape,
    pub size: Size,
    /// Needs that it really has, though perhaps not all of them.
    pub relation: Relation,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// A node, with a tree for each member of its production's graph.
    Node(ProductionId, Vec<TreeId>),
    /// A list or option with no more nodes than its syntax demands.
    Empty,
    /// A list with one more node at its end.
    Append { front: TreeId, last: TreeId },
}

/// Orders examples: text before terms, then by length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    /// Abstract nodes and computed children.
    pub unwritten: u32,
    pub tokens: u32,
    pub nodes: u32,
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            unwritten: self.unwritten.saturating_add(other.unwritten),
            tokens: self.tokens.saturating_add(other.tokens),
            nodes: self.nodes.saturating_add(other.nodes),
        }
    }
}

/// A part of a node's text.
#[derive(Clone, Copy)]
pub enum Part {
    Literal(LiteralId),
    Token(ChildId, ClassId),
    /// The node with this index in a child.
    Node(ChildId, SortId, usize),
}

/// Where a sort stands in the smallest tree that holds it.
#[derive(Clone, Copy)]
pub struct Context {
    size: Size,
    /// A production and the index of a member.
    parent: Option<(ProductionId, usize)>,
}

pub struct Trees<'a> {
    pub grammar: Grammar<'a>,
    pub empty: TreeId,
    all: Table<TreeId, Tree>,
    smallest: Table<SortId, Option<TreeId>>,
}

impl<'a> Trees<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        let mut all = Table::default();
        let empty = all.push(Tree { shape: Shape::Empty, size: Size::default(), relation: vec![] });
        let mut trees =
            Self { grammar, empty, all, smallest: grammar.syntax.sorts.map(|_, _| None) };
        let mut shrunk = true;
        while std::mem::take(&mut shrunk) {
            for (id, production) in grammar.syntax.productions.iter().rev() {
                let known = |part: &Part| match part {
                    Part::Node(_, sort, _) => trees.smallest[*sort].is_some(),
                    _ => true,
                };
                if parts(production, &|_| 0).iter().all(known) {
                    let tree = trees.node(id, trees.smallest_members(id));
                    if trees.smallest[production.sort].is_none_or(|it| tree.size < trees[it].size) {
                        trees.smallest[production.sort] = Some(trees.add(tree));
                        shrunk = true;
                    }
                }
            }
        }
        trees
    }

    pub fn add(&mut self, tree: Tree) -> TreeId {
        self.all.push(tree)
    }

    pub fn smallest(&self, sort: SortId) -> TreeId {
        self.smallest[sort].expect("every sort derives a tree")
    }

    pub fn smallest_members(&self, production: ProductionId) -> Vec<TreeId> {
        let members = self.grammar.graphs[production].members.iter();
        members
            .map(|it| if it.may_be_empty() { self.empty } else { self.smallest(it.sort) })
            .collect()
    }

    /// The tree that `members` has for a child.
    pub fn child(&self, production: ProductionId, members: &[TreeId], child: ChildId) -> TreeId {
        let mut owners = self.grammar.graphs[production].members.iter();
        owners.position(|it| it.owner == Owner::Child(child)).map_or(self.empty, |it| members[it])
    }

    /// The nodes in `tree`, from left to right.
    pub fn nodes(&self, mut tree: TreeId) -> Vec<TreeId> {
        let mut nodes = Vec::new();
        while let Shape::Append { front, last } = self[tree].shape {
            nodes.push(last);
            tree = front;
        }
        nodes.extend((tree != self.empty).then_some(tree));
        nodes.reverse();
        nodes
    }

    /// A node whose relation is left empty.
    pub fn node(&self, id: ProductionId, members: Vec<TreeId>) -> Tree {
        let production = &self.grammar.syntax.productions[id];
        let is_filled = |child| self.child(id, &members, child) != self.empty;
        let mut size = Size { unwritten: production.is_abstract.into(), tokens: 0, nodes: 1 };
        for part in parts(production, &|child| is_filled(child).into()) {
            match part {
                Part::Node(child, ..) if is_filled(child) => {}
                Part::Node(_, sort, _) => size = size + self[self.smallest(sort)].size,
                _ => size = size + Size { tokens: 1, ..Size::default() },
            }
        }
        for (member, &tree) in self.grammar.graphs[id].members.iter().zip(&members) {
            let is_computed = matches!(member.owner, Owner::Computed(..)) && tree != self.empty;
            size =
                size + self[tree].size + Size { unwritten: is_computed.into(), ..Size::default() };
        }
        Tree { shape: Shape::Node(id, members), size, relation: Relation::new() }
    }

    /// A longer list for a member of a production, whose relation is left empty.
    pub fn append(&self, id: ProductionId, owner: Owner, front: TreeId, last: TreeId) -> Tree {
        let mut size = self[front].size + self[last].size;
        if front != self.empty {
            let production = &self.grammar.syntax.productions[id];
            let length =
                |n| parts(production, &|it| n * usize::from(Owner::Child(it) == owner)).len();
            size = size + Size { tokens: (length(2) - length(1) - 1) as u32, ..Size::default() };
        }
        Tree { shape: Shape::Append { front, last }, size, relation: Relation::new() }
    }

    /// The smallest node of `production` that has `tree` in a member.
    fn around(&self, production: ProductionId, member: usize, tree: TreeId) -> Tree {
        let mut members = self.smallest_members(production);
        members[member] = tree;
        self.node(production, members)
    }

    /// The context of each sort that can stand below the start sort.
    pub fn contexts(&mut self) -> Table<SortId, Option<Context>> {
        let Grammar { syntax, graphs, .. } = self.grammar;
        let hole = self.add(Tree { shape: Shape::Empty, size: Size::default(), relation: vec![] });
        let mut contexts = syntax.sorts.map(|_, _| None);
        contexts[syntax.start] = Some(Context { size: Size::default(), parent: None });
        let mut pending = std::collections::BTreeSet::from([(Size::default(), syntax.start)]);
        while let Some((outer, sort)) = pending.pop_first() {
            for &production in &syntax.sorts[sort].productions {
                for (index, member) in graphs[production].members.iter().enumerate() {
                    let size = outer + self.around(production, index, hole).size;
                    if contexts[member.sort].is_none_or(|it: Context| size < it.size) {
                        let parent = Some((production, index));
                        contexts[member.sort] = Some(Context { size, parent });
                        pending.insert((size, member.sort));
                    }
                }
            }
        }
        contexts
    }

    /// The smallest program around a node, or the node itself if no program can hold it.
    pub fn in_context(
        &mut self,
        mut node: TreeId,
        contexts: &Table<SortId, Option<Context>>,
    ) -> TreeId {
        while let Some((production, member)) = contexts[self.sort(node)].and_then(|it| it.parent) {
            node = self.add(self.around(production, member, node));
        }
        node
    }

    /// The production and the members of a node.
    pub fn open(&self, node: TreeId) -> (ProductionId, &[TreeId]) {
        match &self[node].shape {
            Shape::Node(production, members) => (*production, members),
            _ => unreachable!("a list is not a node"),
        }
    }

    pub fn sort(&self, node: TreeId) -> SortId {
        self.grammar.syntax.productions[self.open(node).0].sort
    }
}

impl Index<TreeId> for Trees<'_> {
    type Output = Tree;

    fn index(&self, id: TreeId) -> &Tree {
        &self.all[id]
    }
}

/// The shortest text of a production in which each child has at least `count` nodes.
pub fn parts(production: &Production, count: &dyn Fn(ChildId) -> usize) -> Vec<Part> {
    let part = |child, index| match production.children[child].kind {
        ChildKind::Node(sort) => Part::Node(child, sort, index),
        ChildKind::Token(class) => Part::Token(child, class),
        ChildKind::Flag(literal) => Part::Literal(literal),
    };
    let mut parts = Vec::new();
    let Some(elements) = &production.elements else {
        for (id, child) in production.children.iter() {
            let count = count(id).max((child.count == Count::One).into());
            parts.extend((0..count).map(|index| part(id, index)));
        }
        return parts;
    };
    let mut pending: Vec<_> = elements.iter().rev().collect();
    while let Some(element) = pending.pop() {
        match element {
            Element::Literal(literal) => parts.push(Part::Literal(*literal)),
            Element::Child(child) => parts.push(part(*child, 0)),
            Element::Optional(group) if is_wanted(group, count) => {
                pending.extend(group.iter().rev())
            }
            Element::Optional(_) | Element::Hint(_) => {}
            Element::List(list) => {
                for index in 0..count(list.child).max(list.at_least_one.into()) {
                    let separator = list.separator.iter().filter(|_| index > 0);
                    parts.extend(separator.chain(&list.before).copied().map(Part::Literal));
                    parts.push(part(list.child, index));
                    parts.extend(list.after.iter().copied().map(Part::Literal));
                }
            }
        }
    }
    parts
}

fn is_wanted(group: &[Element], count: &dyn Fn(ChildId) -> usize) -> bool {
    let mut pending: Vec<_> = group.iter().collect();
    while let Some(element) = pending.pop() {
        match element {
            Element::Child(child) | Element::List(ListElement { child, .. })
                if count(*child) > 0 =>
            {
                return true;
            }
            Element::Optional(inner) => pending.extend(inner),
            _ => {}
        }
    }
    false
}
