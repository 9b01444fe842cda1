//! From productions to plain rules.
//!
//! Options, choices and the empty case of lists are expanded in place, and equal lists share one
//! left-recursive nonterminal. So shorthand never makes the parser decide early.

use super::bnf::{Bnf, Effect, Nonterminal, NonterminalId, Rule, RuleId, Source, Symbol, Terminal};
use crate::ids::Table;
use crate::model::{
    ChildId, ChildKind, ClassId, Element, ListElement, LiteralId, Production, SortId, Syntax,
};
use crate::source::Place;
use rustc_hash::FxHashMap;

/// The most rules for one production. Past it, the earliest options become nonterminals.
const MAX_EXPANSIONS: usize = 64;

/// The rules of the sorts that an input can contain.
pub fn lower(syntax: &Syntax) -> Bnf {
    let mut lowering = Lowering {
        syntax,
        nonterminals: Table::default(),
        rules: Table::default(),
        sorts: syntax.sorts.map(|_, _| None),
        names: syntax.classes.map(|_, _| None),
        lists: FxHashMap::default(),
        pending: Vec::new(),
    };
    let left = lowering.nonterminals.push(Nonterminal::Input);
    for start in syntax.starts() {
        let right = vec![lowering.sort(start), lowering.terminal(Terminal::End)];
        let place = syntax.sorts[start].place;
        lowering.rules.push(Rule { left, right, effect: Effect::Pass(0), place });
    }
    let mut done = 0;
    while let Some(&(sort, left)) = lowering.pending.get(done) {
        lowering.define(sort, left);
        done += 1;
    }
    Bnf::new(Terminal::all(syntax), lowering.nonterminals, lowering.rules)
}

/// One way to write a run of elements.
#[derive(Clone, Default)]
struct Expansion {
    symbols: Vec<Symbol>,
    /// From left to right.
    sources: Vec<Source>,
}

impl Expansion {
    fn of(symbol: Symbol, sources: impl IntoIterator<Item = Source>) -> Self {
        Self { symbols: vec![symbol], sources: sources.into_iter().collect() }
    }

    fn absent(children: usize) -> Self {
        Self { symbols: Vec::new(), sources: vec![Source::Absent(0); children] }
    }

    fn then(&self, next: &Self) -> Self {
        let offset = self.symbols.len();
        let moved = next.sources.iter().map(|&source| match source {
            Source::Symbol(at) => Source::Symbol(offset + at),
            Source::Spelt(at, literal) => Source::Spelt(offset + at, literal),
            Source::Absent(at) => Source::Absent(offset + at),
            Source::Nodes(at, sort) => Source::Nodes(offset + at, sort),
            Source::Tokens(at) => Source::Tokens(offset + at),
            Source::Part(at, part) => Source::Part(offset + at, part),
        });
        Self {
            symbols: [&self.symbols[..], &next.symbols].concat(),
            sources: self.sources.iter().copied().chain(moved).collect(),
        }
    }
}

fn count_children(elements: &[Element]) -> usize {
    let count = |element: &Element| match element {
        Element::Child(_) | Element::List(_) => 1,
        Element::Optional(elements) => count_children(elements),
        Element::Literal(_) | Element::Hint(_) => 0,
    };
    elements.iter().map(count).sum()
}

#[derive(PartialEq, Eq, Hash)]
struct ListKey {
    entry: Vec<Symbol>,
    element: usize,
    separators: Vec<Symbol>,
}

struct Lowering<'a> {
    syntax: &'a Syntax,
    nonterminals: Table<NonterminalId, Nonterminal>,
    rules: Table<RuleId, Rule>,
    sorts: Table<SortId, Option<NonterminalId>>,
    names: Table<ClassId, Option<NonterminalId>>,
    lists: FxHashMap<ListKey, NonterminalId>,
    pending: Vec<(SortId, NonterminalId)>,
}

impl Lowering<'_> {
    fn define(&mut self, sort: SortId, left: NonterminalId) {
        let syntax = self.syntax;
        for &id in &syntax.sorts[sort].productions {
            let production = &syntax.productions[id];
            let Some(elements) = production.parsed() else { continue };
            for Expansion { symbols, sources } in self.sequence(production, elements) {
                let effect = Effect::Node(id, sources);
                self.rules.push(Rule { left, right: symbols, effect, place: production.place });
            }
        }
        for bracket in &syntax.sorts[sort].brackets {
            let right = self.between(&bracket.open, Symbol::Nonterminal(left), &bracket.close);
            let effect = Effect::Pass(bracket.open.len());
            self.rules.push(Rule { left, right, effect, place: bracket.place });
        }
    }

    /// Works from the right, so that a final option, such as an `else`, always stays in place
    /// where precedence can reach it.
    fn sequence(&mut self, production: &Production, elements: &[Element]) -> Vec<Expansion> {
        let mut tails = vec![Expansion::default()];
        for element in elements.iter().rev() {
            let mut heads = self.element(production, element);
            if tails.len() > 1 && heads.len() * tails.len() > MAX_EXPANSIONS {
                heads = vec![self.group(heads, production.place)];
            }
            tails = heads.iter().flat_map(|head| tails.iter().map(|it| head.then(it))).collect();
        }
        tails
    }

    fn element(&mut self, production: &Production, element: &Element) -> Vec<Expansion> {
        let is_empty = |child: ChildId| {
            matches!(production.children[child].kind,
                ChildKind::Node(sort) if self.syntax.sorts[sort].productions.is_empty())
        };
        match element {
            Element::Child(child) if is_empty(*child) => Vec::new(),
            Element::List(list) if is_empty(list.child) => {
                Vec::from_iter((!list.at_least_one).then(|| Expansion::absent(1)))
            }
            Element::Literal(literal) => vec![Expansion::of(self.literal(*literal), [])],
            Element::Hint(_) => vec![Expansion::default()],
            Element::Child(child) => match production.children[*child].kind {
                ChildKind::Token(class) if self.syntax.classes[class].is_choice() => {
                    let is_respelt = self.syntax.is_respelt(class);
                    let source =
                        |it| if is_respelt { Source::Spelt(0, it) } else { Source::Symbol(0) };
                    let literals = self.syntax.classes[class].keywords.iter();
                    literals.map(|&it| Expansion::of(self.literal(it), [source(it)])).collect()
                }
                _ => vec![Expansion::of(self.child(production, *child), [Source::Symbol(0)])],
            },
            Element::Optional(elements) => {
                let mut present = self.sequence(production, elements);
                let absent = Expansion::absent(count_children(elements));
                present.retain(|expansion| !expansion.symbols.is_empty());
                std::iter::once(absent).chain(present).collect()
            }
            Element::List(list) => {
                let source = match production.children[list.child].kind {
                    ChildKind::Node(sort) => Source::Nodes(0, sort),
                    _ => Source::Tokens(0),
                };
                let some = Expansion::of(self.list(production, list), [source]);
                let trailing = list.separators().filter(|_| list.trailing);
                let trailing = trailing.map(|it| some.then(&Expansion::of(self.literal(it), [])));
                let none = (!list.at_least_one).then(|| Expansion::absent(1));
                none.into_iter().chain([some.clone()]).chain(trailing).collect()
            }
        }
    }

    fn group(&mut self, mut expansions: Vec<Expansion>, place: Place) -> Expansion {
        if expansions.len() == 1 {
            return expansions.remove(0);
        }
        let left = self.nonterminals.push(Nonterminal::Group);
        let parts = (0..expansions[0].sources.len()).map(|part| Source::Part(0, part));
        for Expansion { symbols, sources } in expansions {
            self.rules.push(Rule { left, right: symbols, effect: Effect::Group(sources), place });
        }
        Expansion::of(Symbol::Nonterminal(left), parts)
    }

    fn list(&mut self, production: &Production, list: &ListElement) -> Symbol {
        let element = self.child(production, list.child);
        let mut separators: Vec<_> = list.separators().map(|it| self.literal(it)).collect();
        separators.sort_unstable();
        let key = ListKey {
            entry: self.between(&list.before, element, &list.after),
            element: list.before.len(),
            separators,
        };
        if let Some(&known) = self.lists.get(&key) {
            return Symbol::Nonterminal(known);
        }
        let (left, place) = (self.nonterminals.push(Nonterminal::List(element)), production.place);
        let effect = Effect::First(key.element);
        self.rules.push(Rule { left, right: key.entry.clone(), effect, place });
        for index in 0..key.separators.len().max(1) {
            let mut right = vec![Symbol::Nonterminal(left)];
            right.extend(key.separators.get(index));
            let effect = Effect::Next(right.len() + key.element);
            right.extend(&key.entry);
            self.rules.push(Rule { left, right, effect, place });
        }
        self.lists.insert(key, left);
        Symbol::Nonterminal(left)
    }

    fn between(&self, before: &[LiteralId], symbol: Symbol, after: &[LiteralId]) -> Vec<Symbol> {
        let literal = |&literal: &LiteralId| self.literal(literal);
        before.iter().map(literal).chain([symbol]).chain(after.iter().map(literal)).collect()
    }

    fn child(&mut self, production: &Production, child: ChildId) -> Symbol {
        match production.children[child].kind {
            ChildKind::Node(sort) => self.sort(sort),
            ChildKind::Token(class) => self.class(class),
            ChildKind::Flag(literal) => self.literal(literal),
        }
    }

    fn class(&mut self, id: ClassId) -> Symbol {
        let (class, token) = (&self.syntax.classes[id], self.terminal(Terminal::Class(id)));
        if class.keywords.is_empty() {
            return token;
        }
        let is_respelt = self.syntax.is_respelt(id);
        let effect = |it| if is_respelt { Effect::Spelt(it) } else { Effect::Pass(0) };
        let literals = class.keywords.iter().map(|&it| (self.literal(it), effect(it)));
        let own = (!class.is_choice()).then_some((token, Effect::Pass(0)));
        let rules: Vec<_> = literals.chain(own).collect();
        Symbol::Nonterminal(*self.names[id].get_or_insert_with(|| {
            let (left, place) = (self.nonterminals.push(Nonterminal::Name(id)), class.place);
            for (symbol, effect) in rules.into_iter().rev() {
                self.rules.push(Rule { left, right: vec![symbol], effect, place });
            }
            left
        }))
    }

    fn sort(&mut self, sort: SortId) -> Symbol {
        Symbol::Nonterminal(*self.sorts[sort].get_or_insert_with(|| {
            let nonterminal = self.nonterminals.push(Nonterminal::Sort(sort));
            self.pending.push((sort, nonterminal));
            nonterminal
        }))
    }

    fn literal(&self, literal: LiteralId) -> Symbol {
        self.terminal(Terminal::Literal(literal))
    }

    fn terminal(&self, terminal: Terminal) -> Symbol {
        Symbol::Terminal(terminal.id(self.syntax))
    }
}
