//! A tree as a row of items for each node, with the terminals that can come next at each item.

use super::context::Context;
use crate::parse::{DEDENT, Nesting};
use crate::print::notation::{Printable, Product, Step};
use crate::print::outline::{Outliner, Piece};
use crate::print::walk::Kept;
use crate::tree::{AnyNode, Forest};
use rustc_hash::{FxHashMap, FxHashSet};

/// Among the terminals that can come next: whichever follows the row.
pub const BEYOND: u16 = u16::MAX;

/// The position of an item. A row is named by that of its first.
pub type Position = u32;

#[derive(Clone, Copy)]
pub enum Item {
    Terminal(u16),
    /// Any of the terminals in the set with this number.
    Either(u32),
    /// This many items after it may be left out.
    Spare(u32),
    /// A child, which may be put in the brackets of this sort.
    Child(Position, u16),
    /// What a bracket holds.
    Inner(Position),
    /// The end of a row.
    End(Product),
}

#[derive(Default)]
pub struct Rows {
    /// Each item, with the number of its set.
    items: Vec<(Item, u32)>,
    /// Each distinct one once. The terminals that need the fewest additions come first.
    sets: Vec<Vec<u16>>,
    numbers: FxHashMap<Vec<u16>, u32>,
    /// For each sort and bracket, the literals before and after the node.
    brackets: Vec<Vec<[Vec<u16>; 2]>>,
    /// The rows of a node in a bracket, which are made as they are tried.
    bracketed: FxHashMap<(Position, usize), Position>,
    /// Under the offside rule, the items after which only the ends of blocks must come.
    pub tail: FxHashSet<Position>,
    /// The row that would be in that tail, but for the bracket that it keeps.
    last_bracketed: Option<Position>,
    /// Its brackets, and the items that stand inside such of their own row.
    pairs: &'static [[u16; 2]],
    pub enclosed: FxHashSet<Position>,
    /// The children that keep a bracket of the input, with its number.
    pub kept: FxHashMap<Position, u16>,
}

impl Rows {
    /// The row of `root` comes first.
    pub fn of<L: Printable>(
        forest: Forest<'_, '_, L>,
        root: AnyNode,
        kept: &Kept,
        context: &Context,
    ) -> Self {
        let mut rows = Self { pairs: L::NOTATION.offside.unwrap_or_default(), ..Self::default() };
        for sort in L::NOTATION.sorts {
            let all = (0..).map_while(|number| sort.declared(number));
            rows.brackets.push(all.map(|sides| sides.map(literals)).collect());
        }
        let (mut outliner, mut waiting) = (Outliner::new(forest), vec![(root, None)]);
        while let Some((node, parent)) = waiting.pop() {
            if let Some(parent) = parent {
                rows.items[parent] = (Item::Child(rows.items.len() as Position, node.sort), 0);
            }
            let mut is_last = parent.is_none_or(|it| rows.tail.contains(&(it as Position)));
            if is_last && kept.contains_key(&node) {
                rows.last_bracketed = Some(rows.items.len() as Position);
                is_last = false;
            }
            let start = rows.items.len() as Position;
            outliner.pieces.clear();
            let variant = outliner.outline_with_spares(node);
            for (at, piece) in outliner.pieces.iter().enumerate() {
                let item = match *piece {
                    Piece::Literal(literal) => Item::Terminal(literal),
                    Piece::Either(all) => Item::Either(rows.number(all)),
                    Piece::Token(token, class) => {
                        Item::Terminal(context.terminal(class, forest.store.text.get(token)))
                    }
                    Piece::Hint(_) => continue,
                    Piece::Spare(len) => {
                        let inner = outliner.pieces[at + 1..][..len as usize].iter();
                        Item::Spare(inner.filter(|it| !matches!(it, Piece::Hint(_))).count() as u32)
                    }
                    Piece::Node { node, .. } => {
                        let outermost = kept.get(&node).and_then(|it| it.last());
                        rows.kept.extend(outermost.map(|&it| (rows.items.len() as Position, it)));
                        waiting.push((node, Some(rows.items.len())));
                        Item::Child(0, node.sort)
                    }
                };
                rows.items.push((item, 0));
            }
            if is_last && context.has_offside() {
                rows.add_tail(start);
            }
            rows.items.push((Item::End(Product::Node(node.sort, variant)), 0));
        }
        rows.find_sets(0);
        rows.find_enclosed(0);
        rows
    }

    /// Takes the start of the last row, whose node is in the tail.
    fn add_tail(&mut self, start: Position) {
        let (mut at, mut last, end) = (start, start, self.items.len() as Position);
        while at < end {
            match self.item(at) {
                Item::Spare(len) => at += len,
                Item::Terminal(DEDENT) => {}
                _ => last = at,
            }
            at += 1;
        }
        self.tail.extend(last..end);
    }

    pub fn item(&self, at: Position) -> Item {
        self.items[at as usize].0
    }

    /// The terminals that can come next.
    pub fn next(&self, at: Position) -> &[u16] {
        &self.sets[self.items[at as usize].1 as usize]
    }

    pub fn count_brackets(&self, sort: u16) -> usize {
        self.brackets[usize::from(sort)].len()
    }

    /// The row of a node in the bracket with this number, if that can start with `first`.
    pub fn bracket(
        &mut self,
        row: Position,
        sort: u16,
        number: usize,
        first: u16,
    ) -> Option<Position> {
        let [open, close] = &self.brackets[usize::from(sort)][number];
        if open.first().is_some_and(|&it| it != first) {
            return None;
        }
        let start = self.items.len();
        let found = *self.bracketed.entry((row, number)).or_insert(start as Position);
        if found as usize == start {
            let [open, close] = [open, close].map(|it| it.iter().copied().map(Item::Terminal));
            let items = open.chain([Item::Inner(row)]).chain(close);
            self.items.extend(items.chain([Item::End(Product::Bracket)]).map(|it| (it, 0)));
            if self.last_bracketed == Some(row) {
                self.tail.insert(self.items.len() as Position - 2);
            }
            self.find_sets(start);
            self.find_enclosed(start);
        }
        Some(found)
    }

    /// Each row closes the brackets that it opens.
    fn find_enclosed(&mut self, start: usize) {
        let mut nesting = Nesting::default();
        for at in start as Position..self.items.len() as Position {
            self.enclosed.extend((nesting.brackets > 0).then_some(at));
            if let Item::Terminal(terminal) = self.item(at) {
                nesting = nesting.after(terminal, self.pairs);
            }
        }
    }

    /// Goes backwards, since a child's row comes after its parent's.
    fn find_sets(&mut self, start: usize) {
        let mut set = Vec::new();
        for at in (start as Position..self.items.len() as Position).rev() {
            let mut add = |terminals: &[u16]| {
                for terminal in terminals {
                    if !set.contains(terminal) {
                        set.push(*terminal);
                    }
                }
            };
            match self.item(at) {
                Item::Terminal(terminal) => add(&[terminal]),
                Item::Either(number) => add(&self.sets[number as usize]),
                Item::End(_) => add(&[BEYOND]),
                Item::Spare(len) => {
                    [at + 1 + len, at + 1].iter().for_each(|&it| add(self.next(it)))
                }
                item @ (Item::Child(row, _) | Item::Inner(row)) => {
                    for &first in self.next(row) {
                        if first == BEYOND { add(self.next(at + 1)) } else { add(&[first]) }
                    }
                    if let Item::Child(_, sort) = item {
                        for [open, _] in &self.brackets[usize::from(sort)] {
                            add(open.get(..1).unwrap_or_default());
                        }
                    }
                }
            }
            self.items[at as usize].1 = self.number(&set);
            set.clear();
        }
    }

    fn number(&mut self, set: &[u16]) -> u32 {
        self.numbers.get(set).copied().unwrap_or_else(|| {
            self.numbers.insert(set.to_vec(), self.sets.len() as u32);
            self.sets.push(set.to_vec());
            self.sets.len() as u32 - 1
        })
    }
}

fn literals(steps: &[Step]) -> Vec<u16> {
    steps
        .iter()
        .filter_map(|it| if let Step::Word(word) = *it { Some(word) } else { None })
        .collect()
}
