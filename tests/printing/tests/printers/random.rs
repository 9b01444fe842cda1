//! Random trees of any grammar, made from its tables.

use crate::Syntax;
use agc_runtime::internal::{AnyNode, ChildKind, Count, Field, Forest, Language, Nursery};
use agc_runtime::internal::{Printable, Step, Store, Symbol, Token};
use fastrand::Rng;
use std::collections::HashMap;

/// Each token class must match one of these.
const WORDS: &[&str] = &[
    "a",
    "b",
    "e",
    "x1",
    "name",
    "some_long_name",
    "ж",
    "A",
    "Name",
    "0",
    "1",
    "42",
    "1.5",
    "0x1f",
    "\"\"",
    "\"a\"",
    "\"a b\"",
    "\"two\nlines\"",
    "'7'",
    "**",
    "'a'",
    "\n",
    "\n\n",
    "#a",
    "@a",
    "$a",
    "<a>",
    "/a b/",
    " a\n",
    "$",
    "[[a\n  b]]",
    "[=[]]]=]",
    "r#\"\"\n\"#",
    "<<A\n  a\nA",
];

pub struct Trees<G: Syntax> {
    random: Rng,
    store: Store<G::Language>,
    /// For each sort and variant, the height of its lowest tree, if it has a text.
    heights: Vec<Vec<Option<usize>>>,
    /// The words and then the literals, one after the other.
    text: String,
    tokens: Vec<Token>,
    /// The words of each class, with its terminal.
    classes: HashMap<u16, Vec<(u16, Token)>>,
}

impl<G: Syntax> Trees<G> {
    pub fn new(seed: u64) -> Self {
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for word in WORDS.iter().chain(G::Language::NOTATION.literals) {
            tokens.push(Token(Field { start: text.len() as u32, len: word.len() as u32 }));
            text += word;
        }
        let (random, store) = (Rng::with_seed(seed), Store::default());
        Self { random, store, heights: heights::<G>(), text, tokens, classes: HashMap::new() }
    }

    /// A tree that is at most `slack` higher than the lowest, unless it has no text.
    pub fn tree(&mut self, slack: usize) -> Option<Store<G::Language>> {
        let start = G::FILES.map_or(G::Language::SHAPE.start, |it| it.sort);
        let lowest = self.heights[usize::from(start)].iter().flatten().min().expect("a text");
        let height = lowest + slack;
        self.store = Store::new(&self.text);
        let root = self.node(start, height)?;
        self.store.root = root.start;
        // One text is a program of one file.
        G::FILES.into_iter().for_each(|list| self.store.add_program(list, &[root]));
        Some(std::mem::take(&mut self.store))
    }

    fn node(&mut self, sort: u16, height: usize) -> Option<Field> {
        let heights = self.heights[usize::from(sort)].iter().enumerate();
        let fitting: Vec<_> = heights.filter(|it| it.1.is_some_and(|it| it <= height)).collect();
        let variant = self.random.choice(fitting)?.0;
        let children = G::Language::SHAPE.production(sort, variant as u16).children;
        let mut items = vec![Vec::new(); children.len()];
        let steps = G::Language::NOTATION.sorts[usize::from(sort)].productions[variant];
        self.fill(steps, height - 1, &mut items)?;
        let pack = |(child, items): (&agc_runtime::internal::ChildShape, Vec<Field>)| match (
            child.count,
            child.kind,
        ) {
            _ if items.is_empty() => Field::absent(0),
            (Count::Many, ChildKind::Node(sort)) => {
                self.store.arenas.arena_mut(sort).pack_list(&items).0
            }
            (Count::Many, _) => self.store.pack_token_list(&items).0,
            _ => items[0],
        };
        let fields: Vec<_> = children.iter().zip(items).map(pack).collect();
        let arena = self.store.arenas.arena_mut(sort);
        Some(Field::index(arena.pack(variant as u16, &fields, Default::default())))
    }

    fn fill(&mut self, steps: &[Step], height: usize, items: &mut [Vec<Field>]) -> Option<()> {
        let mut least = 0;
        for step in steps {
            match *step {
                Step::Child(child, symbol) => {
                    let field = self.child(symbol, height)?;
                    items[usize::from(child)].push(field);
                }
                Step::Choice(child, _, literals) => {
                    let literal = usize::from(*self.random.choice(literals)?);
                    items[usize::from(child)].push(self.tokens[WORDS.len() + literal].0);
                }
                Step::Maybe(_, _, inner) if self.random.bool() && self.fits(inner, height) => {
                    self.fill(inner, height, items)?;
                }
                Step::Filled(_) => least = 1,
                Step::Each(_, item, _) if self.fits(item, height) => {
                    for _ in 0..self.random.usize(std::mem::take(&mut least)..4) {
                        self.fill(item, height, items)?;
                    }
                }
                _ => {}
            }
        }
        Some(())
    }

    fn fits(&self, steps: &[Step], height: usize) -> bool {
        below(steps, &self.heights).is_some_and(|it| it <= height)
    }

    fn child(&mut self, symbol: Symbol, height: usize) -> Option<Field> {
        let class = match symbol {
            Symbol::Sort(sort) => return self.node(sort, height),
            Symbol::Literal(_) => return Some(Field::index(0)),
            Symbol::Class(class) => class,
        };
        let words = self.classes.entry(class).or_insert_with(|| {
            let words = WORDS.iter().zip(&self.tokens);
            words
                .filter_map(|it| Some((G::Language::NOTATION.terminal(class, it.0)?, *it.1)))
                .collect()
        });
        let word = self.random.choice(&*words);
        let &(terminal, token) =
            word.unwrap_or_else(|| panic!("add a word of class {class} to WORDS"));
        G::convert(&mut self.store.arenas, terminal, self.store.text.get(token), token).ok()
    }
}

fn heights<G: Syntax>() -> Vec<Vec<Option<usize>>> {
    let mut heights = vec![Vec::new(); G::Language::NOTATION.sorts.len()];
    loop {
        let sorts = G::Language::NOTATION.sorts.iter();
        let height = |steps: &&[Step]| Some(below(steps, &heights)? + 1);
        let next: Vec<Vec<_>> =
            sorts.map(|it| it.productions.iter().map(height).collect()).collect();
        if next == heights {
            return heights;
        }
        heights = next;
    }
}

/// The height that the required children among `steps` need.
fn below(steps: &[Step], heights: &[Vec<Option<usize>>]) -> Option<usize> {
    let mut is_required = false;
    steps.iter().try_fold(0, |most, step| {
        let height = match *step {
            Step::Abstract => return None,
            Step::Child(_, Symbol::Sort(sort)) => {
                *heights[usize::from(sort)].iter().flatten().min()?
            }
            Step::Each(_, item, _) if std::mem::take(&mut is_required) => below(item, heights)?,
            _ => 0,
        };
        is_required |= matches!(step, Step::Filled(_));
        Some(height.max(most))
    })
}

/// A tree without its positions.
pub fn term<L: Language>(store: &Store<L>) -> String {
    fn write<L: Language>(forest: Forest<'_, '_, L>, node: AnyNode) -> String {
        let mut fields = Vec::new();
        let production = forest.open(node, &mut fields);
        let children = production.children.iter().zip(fields).map(|(child, field)| {
            let mut items = Vec::new();
            forest.elements(child, field, &mut items);
            let items = items.into_iter().map(|item| match child.kind {
                ChildKind::Node(sort) => write(forest, AnyNode { sort, index: item.start }),
                ChildKind::Flag => "true".to_owned(),
                kind => format!("{:?}", forest.store.text.get(forest.token(kind, item))),
            });
            items.collect::<Vec<_>>().join(" ")
        });
        format!("{}({})", production.name, children.collect::<Vec<_>>().join(", "))
    }
    write(Forest { store, nursery: &Nursery::default() }, store.root_node())
}
