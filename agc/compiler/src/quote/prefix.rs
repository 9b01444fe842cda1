//! Which tokens can come next in a quotation, for a language with contextual ones.
//!
//! This is Earley's recognizer over all productions that have a text, without precedence. A
//! metavariable stands for any child that fits it.

use crate::ids::Id;
use crate::lr::Terminal;
use crate::model::{ChildKind, Count, Element, ListElement, LiteralId, Production, SortId, Syntax};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Terminal(Terminal),
    /// A metavariable for so many of this kind.
    Hole(ChildKind, Count),
    /// An index into the rules, where those of the sorts come first.
    Rules(usize),
}

/// The right sides of each nonterminal.
pub struct Rules<'a> {
    syntax: &'a Syntax,
    all: Vec<Vec<Vec<Symbol>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    left: usize,
    rule: usize,
    dot: usize,
    origin: usize,
}

/// What has been read of one quotation.
pub struct Prefix<'a> {
    rules: &'a Rules<'a>,
    /// The items after each token.
    sets: Vec<Vec<Item>>,
}

fn literals(all: &[LiteralId]) -> impl Iterator<Item = Symbol> {
    all.iter().map(|&it| Symbol::Terminal(Terminal::Literal(it)))
}

impl<'a> Rules<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        let mut this = Self { syntax, all: vec![Vec::new(); syntax.sorts.len()] };
        for (id, sort) in syntax.sorts.iter() {
            let mut own = vec![vec![Symbol::Hole(ChildKind::Node(id), Count::One)]];
            for bracket in &sort.brackets {
                let inner = [Symbol::Rules(id.index())];
                own.push(
                    literals(&bracket.open).chain(inner).chain(literals(&bracket.close)).collect(),
                );
            }
            for production in sort.productions.iter().map(|&it| &syntax.productions[it]) {
                own.extend(production.elements.as_ref().map(|it| this.sequence(production, it)));
            }
            this.all[id.index()] = own;
        }
        this
    }

    fn add(&mut self, rules: Vec<Vec<Symbol>>) -> Symbol {
        self.all.push(rules);
        Symbol::Rules(self.all.len() - 1)
    }

    fn sequence(&mut self, production: &Production, elements: &[Element]) -> Vec<Symbol> {
        let symbols = elements.iter().filter_map(|element| {
            Some(match element {
                Element::Literal(literal) => Symbol::Terminal(Terminal::Literal(*literal)),
                Element::Child(child) => {
                    self.child(production.children[*child].kind, production.children[*child].count)
                }
                Element::Optional(inner) => {
                    let present = self.sequence(production, inner);
                    self.add(vec![Vec::new(), present])
                }
                Element::List(list) => self.list(production, list),
                Element::Hint(_) => return None,
            })
        });
        symbols.collect()
    }

    fn child(&mut self, kind: ChildKind, count: Count) -> Symbol {
        let own = match kind {
            ChildKind::Node(sort) => vec![Symbol::Rules(sort.index())],
            ChildKind::Flag(literal) => literals(&[literal]).collect(),
            ChildKind::Token(class) => {
                let token =
                    [Symbol::Terminal(Terminal::Class(class)), Symbol::Hole(kind, Count::One)];
                literals(&self.syntax.classes[class].keywords).chain(token).collect()
            }
        };
        let option = (count == Count::Optional).then_some(Symbol::Hole(kind, count));
        self.add(own.into_iter().chain(option).map(|it| vec![it]).collect())
    }

    fn list(&mut self, production: &Production, list: &ListElement) -> Symbol {
        let kind = production.children[list.child].kind;
        let item = self.sequence(production, &list.item);
        let item = self.add(vec![item, vec![Symbol::Hole(kind, Count::Many)]]);
        let mut separators: Vec<_> =
            list.separators().map(|it| literals(&[it]).collect()).collect();
        separators.resize(separators.len().max(1), Vec::new());
        let separator = self.add(separators);
        let some = Symbol::Rules(self.all.len());
        self.add(vec![vec![item], vec![some, separator, item]]);
        let more =
            [(!list.at_least_one).then(Vec::new), list.trailing.then(|| vec![some, separator])];
        self.add([vec![some]].into_iter().chain(more.into_iter().flatten()).collect())
    }
}

impl<'a> Prefix<'a> {
    pub fn new(rules: &'a Rules<'a>, sort: SortId) -> Self {
        let mut this = Self { rules, sets: Vec::new() };
        this.close(this.predicted(sort.index()).collect());
        this
    }

    /// Whether `terminal` can come next.
    pub fn takes(&self, terminal: Terminal) -> bool {
        self.last().iter().any(|&it| self.next(it) == Some(Symbol::Terminal(terminal)))
    }

    /// Reads a token, which may also count as nothing if it `is_optional`.
    pub fn token(&mut self, terminal: Terminal, is_optional: bool) {
        let mut items = self.advanced(self.last(), |it| it == Symbol::Terminal(terminal));
        items.extend(self.last().iter().filter(|_| is_optional));
        self.close(items);
    }

    /// Reads a metavariable.
    pub fn variable(&mut self, fits: impl Fn(ChildKind, Count) -> bool) {
        self.close(self.advanced(
            self.last(),
            |it| matches!(it, Symbol::Hole(kind, count) if fits(kind, count)),
        ));
    }

    fn last(&self) -> &[Item] {
        self.sets.last().map_or(&[], |it| it)
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.rules.all[item.left][item.rule].get(item.dot).copied()
    }

    fn advanced(&self, items: &[Item], test: impl Fn(Symbol) -> bool) -> Vec<Item> {
        let moving = items.iter().filter(|&&it| self.next(it).is_some_and(&test));
        moving.map(|&it| Item { dot: it.dot + 1, ..it }).collect()
    }

    fn predicted(&self, left: usize) -> impl Iterator<Item = Item> + use<> {
        let origin = self.sets.len();
        (0..self.rules.all[left].len()).map(move |rule| Item { left, rule, dot: 0, origin })
    }

    /// Adds the set that grows from `pending`.
    fn close(&mut self, mut pending: Vec<Item>) {
        let (mut set, mut seen, mut empty) =
            (Vec::new(), FxHashSet::default(), FxHashSet::default());
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                continue;
            }
            set.push(item);
            match self.next(item) {
                Some(Symbol::Rules(inner)) => {
                    pending.extend(self.predicted(inner));
                    pending.extend(
                        empty.contains(&inner).then_some(Item { dot: item.dot + 1, ..item }),
                    );
                }
                Some(_) => {}
                None => {
                    empty.extend((item.origin == self.sets.len()).then_some(item.left));
                    let waiting = self.sets.get(item.origin).unwrap_or(&set);
                    pending.extend(self.advanced(waiting, |it| it == Symbol::Rules(item.left)));
                }
            }
        }
        self.sets.push(set);
    }
}
