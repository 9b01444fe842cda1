//! A grammar without shorthand, and what each of its rules does to the tree.

use crate::ids::{Id, Table, ids};
use crate::model::{ClassId, LiteralId, ProductionId, SortId, Syntax};
use crate::source::Place;
use fixedbitset::FixedBitSet;

ids! {
    /// The literals come first, then the token classes, then the end of the input.
    TerminalId;
    NonterminalId;
    RuleId;
}

/// A set of terminals, by index.
pub type Terminals = FixedBitSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    Literal(LiteralId),
    Class(ClassId),
    End,
}

impl Terminal {
    /// Every terminal, by its id.
    pub fn all(syntax: &Syntax) -> Table<TerminalId, Self> {
        let literals = syntax.input_literals().map(|(id, _)| Self::Literal(id));
        literals.chain(syntax.classes.ids().map(Self::Class)).chain([Self::End]).collect()
    }

    pub fn id(self, syntax: &Syntax) -> TerminalId {
        TerminalId::new(match self {
            Self::Literal(literal) => literal.index(),
            Self::Class(class) => syntax.lexed_literals + class.index(),
            Self::End => syntax.lexed_literals + syntax.classes.len(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nonterminal {
    /// A start sort, followed by the end of the input.
    Input,
    Sort(SortId),
    /// A token of this class, or a literal that may stand for one.
    Name(ClassId),
    /// One or more of this symbol.
    List(Symbol),
    /// An option that is not expanded in place.
    Group,
}

#[derive(Debug)]
pub struct Rule {
    pub left: NonterminalId,
    pub right: Vec<Symbol>,
    pub effect: Effect,
    /// The production or bracket that it came from. A shared list has that of its first use.
    pub place: Place,
}

/// What reducing by a rule yields. Numbers are positions in the rule's right side.
#[derive(Debug)]
pub enum Effect {
    /// A node, with a source for each child.
    Node(ProductionId, Vec<Source>),
    /// The value of one symbol.
    Pass(usize),
    /// The only token, as the grammar spells it.
    Spelt(LiteralId),
    /// A list of one element.
    First(usize),
    /// The list at position 0, with one more element.
    Next(usize),
    /// The children inside a [`Nonterminal::Group`].
    Group(Vec<Source>),
}

/// Where a child comes from, by position in a rule's right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Symbol(usize),
    /// That token, as the grammar spells it.
    Spelt(usize, LiteralId),
    /// It would have stood before this position.
    Absent(usize),
    Nodes(usize, SortId),
    Tokens(usize),
    /// The child with the second number, inside the group at the first.
    Part(usize, usize),
}

/// A rule, and how much of it has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub dot: usize,
}

#[derive(Debug)]
pub struct Bnf {
    pub terminals: Table<TerminalId, Terminal>,
    pub nonterminals: Table<NonterminalId, Nonterminal>,
    /// Those of [`Nonterminal::Input`] come first, one for each start sort.
    pub rules: Table<RuleId, Rule>,
    pub rules_of: Table<NonterminalId, Vec<RuleId>>,
    pub nullable: Table<NonterminalId, bool>,
    pub first: Table<NonterminalId, Terminals>,
}

impl Rule {
    pub fn production(&self) -> Option<ProductionId> {
        match self.effect {
            Effect::Node(production, _) => Some(production),
            _ => None,
        }
    }
}

impl Bnf {
    pub fn new(
        terminals: Table<TerminalId, Terminal>,
        nonterminals: Table<NonterminalId, Nonterminal>,
        rules: Table<RuleId, Rule>,
    ) -> Self {
        let mut rules_of = nonterminals.map(|_, _| Vec::new());
        rules.iter().for_each(|(id, rule)| rules_of[rule.left].push(id));
        let nullable = nonterminals.map(|_, _| false);
        let first = nonterminals.map(|_, _| Terminals::with_capacity(terminals.len()));
        let mut bnf = Self { terminals, nonterminals, rules, rules_of, nullable, first };
        while bnf.grow_first_sets() {}
        bnf
    }

    fn grow_first_sets(&mut self) -> bool {
        let mut changed = false;
        for id in self.rules.ids().rev() {
            let Rule { left, ref right, .. } = self.rules[id];
            let mut first = self.first[left].clone();
            let nullable = self.add_first(right, &mut first) || self.nullable[left];
            changed |= first != self.first[left] || nullable != self.nullable[left];
            (self.first[left], self.nullable[left]) = (first, nullable);
        }
        changed
    }

    /// The items that the parser can start at.
    pub fn starts(&self) -> impl ExactSizeIterator<Item = Item> {
        self.rules_of[NonterminalId::new(0)].iter().map(|&rule| Item { rule, dot: 0 })
    }

    /// Whether the rule is that of a whole input, and so makes no node.
    pub fn is_input(&self, rule: RuleId) -> bool {
        self.nonterminals[self.rules[rule].left] == Nonterminal::Input
    }

    pub fn no_terminals(&self) -> Terminals {
        Terminals::with_capacity(self.terminals.len())
    }

    /// The symbols after an item's dot.
    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.rules[item.rule].right[item.dot..]
    }

    /// Adds what `symbols` can start with to `set`, and returns whether they can be empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut Terminals) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal.index()),
                Symbol::Nonterminal(nonterminal) => set.union_with(&self.first[nonterminal]),
            }
            self.is_nullable(symbol)
        })
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// Whether `rule` cannot be empty.
    pub fn has_text(&self, rule: RuleId) -> bool {
        !self.rules[rule].right.iter().all(|&it| self.is_nullable(it))
    }
}
