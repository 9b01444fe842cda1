//! The context-free part of a grammar: tokens, sorts and productions.

pub use super::count::Count;
use super::ids::{ChildId, ClassId, LiteralId, ProductionId, SortId};
use super::occurrence::Owner;
use super::tokens::{Layout, Line, Literal, Offside, TokenClass, TokenRef};
use crate::ids::{Id, Table};
use crate::source::Place;

/// The trees of a language, and their text.
#[derive(Debug)]
pub struct Syntax {
    pub start: SortId,
    /// The other sorts that the parser can start at.
    pub entries: Vec<SortId>,
    /// Present if a program is many files.
    pub file: Option<FileList>,
    /// How the names of its files end, after a dot. One may have dots inside, as `d.ts` has.
    pub extensions: Vec<String>,
    /// Whether an input that is not UTF-8 is read as Latin-1.
    pub accepts_latin1: bool,
    pub sorts: Table<SortId, Sort>,
    pub productions: Table<ProductionId, Production>,
    /// In the order of their declarations, which settles ties. Choices come last.
    pub classes: Table<ClassId, TokenClass>,
    /// Those of inputs come first, and then those that only abstract productions have.
    pub literals: Table<LiteralId, Literal>,
    /// How many of the literals an input can hold.
    pub lexed_literals: usize,
    pub layout: Vec<Layout>,
    pub offside: Option<Offside>,
    /// Whether literals match in any letter case.
    pub ignores_case: bool,
    /// For the default printer, at most one of each kind.
    pub settings: Vec<Setting>,
    /// The first that applies words a syntax error.
    pub expectations: Vec<Expectation>,
}

/// The message for a text in which something else stands where `symbol` could.
#[derive(Debug)]
pub struct Expectation {
    pub symbol: Expected,
    /// Empty for anywhere.
    pub within: Vec<Site>,
    pub message: String,
    /// That of the symbol.
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Token(TokenRef),
    Sort(SortId),
}

#[derive(Clone, Copy, Debug)]
pub enum Site {
    /// Its productions and its brackets.
    Sort(SortId),
    Production(ProductionId),
}

/// `file S;`, which makes the start sort a list with one `S` for each file.
#[derive(Clone, Copy, Debug)]
pub struct FileList {
    pub sort: SortId,
    /// That of the start sort. The parser never reads it.
    pub production: ProductionId,
    pub at_least_one: bool,
}

#[derive(Debug)]
pub struct Sort {
    pub name: String,
    /// The name in its first production.
    pub place: Place,
    /// A production's index here is its *variant number*.
    pub productions: Vec<ProductionId>,
    pub brackets: Vec<Bracket>,
    /// What syntax errors call it.
    pub noun: Option<String>,
}

/// `bracket Exp = "(" Exp ")";`
#[derive(Debug)]
pub struct Bracket {
    pub place: Place,
    pub open: Vec<LiteralId>,
    pub close: Vec<LiteralId>,
    /// Both with their hints, around a child that stands for the node.
    pub written: Vec<Element>,
}

#[derive(Debug)]
pub struct Production {
    pub sort: SortId,
    /// The name after `::`. Beside a production without one, all others are abstract.
    pub name: Option<String>,
    /// `Sort::Name` in its declaration.
    pub place: Place,
    pub docs: Vec<String>,
    /// From left to right. Each stands once in `elements`.
    pub children: Table<ChildId, Child>,
    /// Its text form. An abstract production has one only if it has a literal or a hint.
    pub elements: Option<Vec<Element>>,
    /// Whether no input holds it.
    pub is_abstract: bool,
    pub precedence: Option<Precedence>,
    /// The tokens before which it does not end, if the parser can do anything else.
    pub never_before: Vec<TokenRef>,
    /// Whether the printer breaks its nodes before the groups around them.
    pub is_hugged: bool,
    /// The number of the `join` that names it.
    pub join: Option<usize>,
}

/// A production's line in the `precedence` declarations of its sort.
#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    /// 0 binds tightest. Levels compare only within a sort.
    pub level: usize,
    pub associativity: Associativity,
    pub place: Place,
}

pub use crate::syntax::{Associativity, Hint, Setting};

#[derive(Debug)]
pub struct Child {
    pub name: String,
    pub place: Place,
    pub kind: ChildKind,
    /// With its groups taken into account: a plain child of an optional group is optional.
    pub count: Count,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChildKind {
    Node(SortId),
    Token(ClassId),
    /// A named optional literal, read as a `bool`. Its count is [`Count::Optional`].
    Flag(LiteralId),
}

/// A piece of a production's text form.
#[derive(Debug)]
pub enum Element {
    Literal(LiteralId),
    /// One node or token of this child; for a flag, its literal.
    Child(ChildId),
    /// `X?` or `( … )?`.
    Optional(Vec<Element>),
    /// `X*`, `X+`, `X ** ","` or `X ++ ","`.
    List(ListElement),
    /// Only the printer reads it.
    Hint(Hint),
}

#[derive(Debug)]
pub struct ListElement {
    pub child: ChildId,
    /// Literals that come with each item, as in `items:(Stat ";")*`.
    pub before: Vec<LiteralId>,
    pub after: Vec<LiteralId>,
    pub at_least_one: bool,
    /// The one that is printed, and the rest of its choice.
    pub separator: Option<LiteralId>,
    pub other_separators: Vec<LiteralId>,
    /// Whether a separator may follow the last item.
    pub trailing: bool,
    /// Whether one is printed there, unless the list is on one line.
    pub ends_if_broken: bool,
    /// An item with its literals, and the separator, as written with their hints.
    pub item: Vec<Element>,
    pub between: Vec<Element>,
}

impl Element {
    pub fn is_hint(&self) -> bool {
        matches!(self, Self::Hint(_))
    }
}

impl ListElement {
    /// The literals of which one stands between two items.
    pub fn separators(&self) -> impl Iterator<Item = LiteralId> {
        self.separator.iter().chain(&self.other_separators).copied()
    }
}

impl Syntax {
    /// Whether a line end is a literal, and the grammar asks for indentation.
    pub fn indents_after_token(&self) -> bool {
        fn has_block(elements: &[Element]) -> bool {
            elements.iter().any(|it| match it {
                Element::Optional(inner) => has_block(inner),
                _ => matches!(it, Element::Hint(Hint::Block)),
            })
        }
        self.offside.is_none()
            && self.input_literals().any(|it| it.1.text == "\n")
            && (self.settings.iter().any(|it| matches!(it, Setting::Indent { .. }))
                || self.productions.values().filter_map(Production::parsed).any(has_block))
    }

    /// The columns of one level of indentation in printed text.
    pub fn indent(&self) -> u16 {
        let columns = |it: &Setting| {
            if let Setting::Indent { columns, .. } = *it { Some(columns) } else { None }
        };
        self.settings.iter().find_map(columns).unwrap_or(2)
    }

    /// The classes whose converted values borrow from the text, and which occur in a list.
    pub fn listed_borrowing_classes(&self) -> std::collections::BTreeSet<ClassId> {
        let children = self.productions.values().flat_map(|it| it.children.values());
        let classes = children.filter_map(|child| match (child.kind, child.count) {
            (ChildKind::Token(class), Count::Many) => Some(class),
            _ => None,
        });
        classes.filter(|&it| self.classes[it].ty.as_ref().is_some_and(|ty| ty.borrows)).collect()
    }

    /// `Sort::Name`, or `Sort`.
    pub fn production_name(&self, production: ProductionId) -> String {
        let Production { sort, name, .. } = &self.productions[production];
        let sort = &self.sorts[*sort].name;
        name.as_ref().map_or_else(|| sort.clone(), |name| format!("{sort}::{name}"))
    }

    /// A production's index in its sort.
    pub fn variant(&self, production: ProductionId) -> usize {
        let siblings = &self.sorts[self.productions[production].sort].productions;
        siblings.binary_search(&production).expect("a sort lists its productions in order")
    }

    /// How many nodes `owner` stands for.
    pub fn count(&self, production: ProductionId, owner: Owner) -> Count {
        match owner {
            Owner::Child(child) => self.productions[production].children[child].count,
            Owner::Computed(_, count) => count,
            Owner::Parent => Count::One,
        }
    }

    /// The literals that the lexer knows.
    pub fn input_literals(&self) -> impl Iterator<Item = (LiteralId, &Literal)> {
        self.literals.iter().take(self.lexed_literals)
    }

    /// Which token of the offside rule a literal is, if any.
    pub fn line(&self, literal: LiteralId) -> Option<Line> {
        self.offside.as_ref().and(Line::ALL.get(literal.index()).copied())
    }

    /// A literal as the grammar writes it.
    pub fn written(&self, literal: LiteralId) -> String {
        let name = self.offside.as_ref().and_then(|it| it.names.get(literal.index()));
        name.cloned().unwrap_or_else(|| format!("{:?}", self.literals[literal].text))
    }

    /// The literals of a child's choice, if it is one.
    pub fn choice(&self, kind: ChildKind) -> Option<&[LiteralId]> {
        let ChildKind::Token(class) = kind else { return None };
        self.classes[class].is_choice().then_some(&self.classes[class].keywords)
    }

    /// Whether an input can spell a literal of this choice otherwise than the grammar does.
    pub fn is_respelt(&self, class: ClassId) -> bool {
        let varies = |&it: &LiteralId| self.ignores_case || self.literals[it].text.contains('\n');
        self.choice(ChildKind::Token(class)).is_some_and(|it| it.iter().any(varies))
    }

    /// Whether a token depends on what the parser can take.
    pub fn has_contextual(&self) -> bool {
        self.classes.values().any(|it| it.is_contextual)
            || self.literals.values().any(|it| it.is_contextual)
    }

    /// The sort of one input.
    pub fn input_sort(&self) -> SortId {
        self.file.map_or(self.start, |it| it.sort)
    }

    /// The sorts that the parser can start at.
    pub fn starts(&self) -> impl Iterator<Item = SortId> {
        let first = self.input_sort();
        [first].into_iter().chain(self.entries.iter().copied().filter(move |&it| it != first))
    }

    /// Whether an input can hold a node of the start sort.
    pub fn has_parser(&self) -> bool {
        let productions = &self.sorts[self.start].productions;
        productions.iter().any(|&production| !self.productions[production].is_abstract)
    }

    /// The sorts of the nodes directly below a node of `sort`.
    pub fn child_sorts(&self, sort: SortId) -> impl Iterator<Item = SortId> {
        let productions = self.sorts[sort].productions.iter();
        productions.flat_map(|&it| self.productions[it].node_children().map(|(_, sort)| sort))
    }

    /// Which sorts occur in trees whose root is one of `roots`.
    pub fn reachable(&self, roots: impl IntoIterator<Item = SortId>) -> Table<SortId, bool> {
        let mut reached = self.sorts.map(|_, _| false);
        let mut pending: Vec<_> = roots.into_iter().collect();
        while let Some(sort) = pending.pop() {
            if !std::mem::replace(&mut reached[sort], true) {
                pending.extend(self.child_sorts(sort));
            }
        }
        reached
    }

    /// Whether a node of `sort` can lie below another.
    pub fn is_recursive(&self, sort: SortId) -> bool {
        self.reachable(self.child_sorts(sort))[sort]
    }
}

impl Production {
    /// Its text form, if the parser reads that.
    pub fn parsed(&self) -> Option<&[Element]> {
        self.elements.as_deref().filter(|_| !self.is_abstract)
    }

    /// The children that hold nodes, with their sorts.
    pub fn node_children(&self) -> impl Iterator<Item = (ChildId, SortId)> {
        self.children.iter().filter_map(|(id, child)| match child.kind {
            ChildKind::Node(sort) => Some((id, sort)),
            _ => None,
        })
    }
}
