//! One node as a row of tokens, hints and children, in brackets if it needs them.
//!
//! A node needs brackets if the parser would hand its first child to the production on its left,
//! or would pull the symbol on its right into it. Both neighbours are passed down the spines of
//! the tree, and brackets stop them.

use super::notation::{Edge, Hint, Printable, Step, Symbol};
use crate::tree::{AnyNode, ChildKind, ChildShape, Field, Forest, Token};

/// What stands beside a node, as far as its brackets depend on it. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Surroundings {
    /// The edge of the production whose child starts with this node.
    leader: Option<u16>,
    follower: Option<Symbol>,
}

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Literal(u16),
    /// Any of these separators.
    Either(&'static [u16]),
    /// A token, with its class.
    Token(Token, u16),
    Hint(Hint),
    /// This many pieces after it may be left out.
    Spare(u32),
    Node {
        node: AnyNode,
        child: u16,
        around: Surroundings,
    },
}

/// Why the parser could not have built some nodes.
#[derive(Clone, Copy, Default)]
pub(super) struct Flaws {
    pub is_abstract: bool,
    pub lacks_child: bool,
    /// One seems to need brackets, and its sort declares none.
    pub lacks_brackets: bool,
}

/// The symbols at both ends of an outline.
#[derive(Default)]
struct Ends {
    first: Option<Symbol>,
    second: Option<Symbol>,
    /// The piece of the first symbol, if that is a node.
    first_node: Option<usize>,
    /// The piece of the last symbol, if that is a node.
    last_node: Option<usize>,
    edge: Option<u16>,
}

pub(super) struct Outliner<'a, 't, L> {
    pub forest: Forest<'a, 't, L>,
    /// The outlines so far, one after the other.
    pub pieces: Vec<Piece>,
    pub flaws: Flaws,
    /// That of the last node that was outlined.
    pub variant: u16,
    has_spares: bool,
    children: &'static [ChildShape],
    fields: Vec<Field>,
    items: Vec<Field>,
    ends: Ends,
}

impl<'a, 't, L: Printable> Outliner<'a, 't, L> {
    pub fn new(forest: Forest<'a, 't, L>) -> Self {
        let (pieces, fields, items) = (Vec::new(), Vec::new(), Vec::new());
        let (flaws, variant, has_spares, children, ends) = Default::default();
        Self { forest, pieces, flaws, variant, has_spares, children, fields, items, ends }
    }

    /// Appends the outline of `node` with all that may be left out, and returns its variant.
    pub fn outline_with_spares(&mut self, node: AnyNode) -> u16 {
        self.has_spares = true;
        let variant = self.expand(node);
        self.has_spares = false;
        variant
    }

    /// Appends the outline of `node` without brackets, and returns whether it needs them.
    #[inline]
    pub fn outline(&mut self, node: AnyNode, around: Surroundings) -> bool {
        self.variant = self.expand(node);
        let Ends { first, second, first_node, last_node, edge } = self.ends;
        let is_recursive = first == Some(Symbol::Sort(node.sort));
        let is_torn = around.leader.map(Self::edge).is_some_and(|leader| {
            is_recursive && has(leader.yields, second) || has(leader.bars, first)
        });
        if is_torn || around.follower.is_some() && self.takes(node, edge, last_node, around) {
            self.flaws.lacks_brackets |= !has_brackets::<L>(node);
            return true;
        }
        if let Some(first) = first_node.filter(|_| is_recursive) {
            let inner = self.around(first);
            inner.leader = around.leader.or(inner.leader);
        }
        if let Some(last) = last_node {
            self.around(last).follower = around.follower;
        }
        false
    }

    /// Whether `node` would take in its follower. It answers for the nodes at its right edge that
    /// have no brackets of their own.
    #[inline]
    fn takes(
        &mut self,
        node: AnyNode,
        mut edge: Option<u16>,
        mut last: Option<usize>,
        Surroundings { follower, .. }: Surroundings,
    ) -> bool {
        let len = self.pieces.len();
        loop {
            let takes = edge.is_some_and(|edge| has(Self::edge(edge).takes, follower));
            let last_piece = last.map(|last| self.pieces[last]);
            self.pieces.truncate(len);
            match last_piece {
                Some(Piece::Node { node: below, .. })
                    if !takes && has_brackets::<L>(node) && !has_brackets::<L>(below) =>
                {
                    self.expand(below);
                    (edge, last) = (self.ends.edge, self.ends.last_node);
                }
                _ => return takes,
            }
        }
    }

    fn edge(index: u16) -> &'static Edge {
        &L::NOTATION.edges[usize::from(index)]
    }

    #[inline]
    fn around(&mut self, piece: usize) -> &mut Surroundings {
        match &mut self.pieces[piece] {
            Piece::Node { around, .. } => around,
            _ => unreachable!("only the pieces of nodes are remembered"),
        }
    }

    #[inline]
    fn expand(&mut self, node: AnyNode) -> u16 {
        self.fields.clear();
        let variant = self.forest.unpack(node, &mut self.fields);
        self.children = L::SHAPE.production(node.sort, variant).children;
        self.ends = Ends::default();
        let sort = &L::NOTATION.sorts[usize::from(node.sort)];
        self.steps(sort.productions[usize::from(variant)], None);
        variant
    }

    fn steps(&mut self, steps: &[Step], item: Option<Field>) {
        for step in steps {
            match *step {
                Step::Word(literal) => {
                    self.symbol(Symbol::Literal(literal), Piece::Literal(literal))
                }
                Step::Either(all) => self.symbol(Symbol::Literal(all[0]), Piece::Either(all)),
                Step::Child(child, symbol) => {
                    self.child(child, symbol, item.unwrap_or(self.fields[usize::from(child)]));
                }
                Step::Choice(child, class, literals) => {
                    self.choice(item.unwrap_or(self.fields[usize::from(child)]), class, literals);
                }
                Step::Lay(hint) => self.pieces.push(Piece::Hint(hint)),
                Step::Unless(child, variants, hint) => {
                    if !self.is_among(child.into(), variants) {
                        self.pieces.push(Piece::Hint(hint));
                    }
                }
                Step::Edge(edge) => {
                    self.ends.edge = Some(edge);
                    if let Some(last) = self.ends.last_node {
                        self.around(last).leader = Some(edge);
                    }
                }
                Step::Maybe(from, to, steps) => {
                    if self.fields[from.into()..to.into()].iter().any(|it| it.is_present()) {
                        self.steps(steps, None);
                    } else if self.has_spares && !steps.iter().any(needs_child) {
                        self.spare(steps);
                    }
                }
                Step::Last(list, literal) => {
                    if self.fields[usize::from(list)].is_present() {
                        self.pieces.push(Piece::Hint(Hint::Separator(literal)));
                    }
                }
                Step::Trailing(list, _) if !self.fields[usize::from(list)].is_present() => {}
                Step::Spare(steps) | Step::Trailing(_, steps) => {
                    if self.has_spares {
                        self.spare(steps);
                    }
                }
                Step::Each(child, each, between) => self.list(child.into(), each, between),
                Step::Filled(child) => {
                    self.flaws.lacks_child |= !self.fields[usize::from(child)].is_present()
                }
                Step::Abstract => self.flaws.is_abstract = true,
            }
        }
    }

    fn spare(&mut self, steps: &[Step]) {
        let at = self.pieces.len();
        self.pieces.push(Piece::Spare(0));
        self.steps(steps, None);
        self.pieces[at] = Piece::Spare((self.pieces.len() - at - 1) as u32);
    }

    /// Whether a child is a node of one of these variants, or else one of these literals.
    fn is_among(&mut self, child: usize, numbers: &[u16]) -> bool {
        let field = self.fields[child];
        field.is_present()
            && match self.children[child].kind {
                ChildKind::Node(sort) => numbers.contains(
                    &self.forest.unpack(AnyNode { sort, index: field.start }, &mut self.items),
                ),
                _ => self.literal(field, numbers).is_some(),
            }
    }

    fn literal(&self, token: Field, literals: &[u16]) -> Option<u16> {
        let text = self.forest.store.text.get(Token(token));
        literals.iter().copied().find(|&it| L::NOTATION.literals[usize::from(it)] == text)
    }

    /// To precedence it is a literal, but it has a place in the input like any token.
    fn choice(&mut self, field: Field, class: u16, literals: &[u16]) {
        if !field.is_present() {
            self.flaws.lacks_child = true;
            return;
        }
        let symbol = self.literal(field, literals).map_or(Symbol::Class(class), Symbol::Literal);
        self.symbol(symbol, Piece::Token(Token(field), class));
    }

    fn list(&mut self, child: usize, each: &[Step], between: &[Step]) {
        self.items.clear();
        self.forest.elements(&self.children[child], self.fields[child], &mut self.items);
        for index in 0..self.items.len() {
            if index > 0 {
                self.steps(between, None);
            }
            self.steps(each, Some(self.items[index]));
        }
    }

    #[inline]
    fn child(&mut self, child: u16, symbol: Symbol, field: Field) {
        if !field.is_present() {
            self.flaws.lacks_child = true;
            return;
        }
        let piece = match symbol {
            Symbol::Literal(literal) => Piece::Literal(literal),
            Symbol::Class(class) => Piece::Token(
                self.forest.token(self.children[usize::from(child)].kind, field),
                class,
            ),
            Symbol::Sort(sort) => {
                let node = AnyNode { sort, index: field.start };
                Piece::Node { node, child, around: Surroundings::default() }
            }
        };
        self.symbol(symbol, piece);
    }

    #[inline(always)]
    fn symbol(&mut self, symbol: Symbol, piece: Piece) {
        if let Some(last) = self.ends.last_node {
            self.around(last).follower = Some(symbol);
        }
        let (ends, is_node) = (&mut self.ends, matches!(symbol, Symbol::Sort(_)));
        (ends.last_node, ends.edge) = (is_node.then_some(self.pieces.len()), None);
        if ends.first.is_none() {
            (ends.first, ends.first_node) = (Some(symbol), ends.last_node);
        } else if ends.second.is_none() {
            ends.second = Some(symbol);
        }
        self.pieces.push(piece);
    }
}

fn needs_child(step: &Step) -> bool {
    matches!(step, Step::Child(..) | Step::Choice(..) | Step::Filled(_))
}

fn has_brackets<L: Printable>(node: AnyNode) -> bool {
    L::NOTATION.sorts[usize::from(node.sort)].has_brackets
}

#[inline]
fn has(symbols: &[Symbol], symbol: Option<Symbol>) -> bool {
    symbol.is_some_and(|symbol| symbols.contains(&symbol))
}
