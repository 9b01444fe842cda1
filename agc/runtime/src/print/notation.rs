//! How a grammar's nodes are written, as generated code states it.

use super::style::Style;
use crate::parse::{Forms, Grammar, Lexicon, Listener, Stepper, Tables, is_line, scan};
use crate::tree::{FileList, Language, Store};

/// A grammar with a default printer.
pub trait Printable: Language {
    /// Its tables.
    const NOTATION: &'static Notation;

    /// The tree of a text, if the grammar has a parser and that takes it as this start sort.
    fn reparse(_text: &str, _sort: u16) -> Option<Store<Self>> {
        None
    }
}

/// Everything that the default printer knows of a grammar.
#[derive(Debug)]
pub struct Notation {
    /// What holds for all productions.
    pub style: Style,
    /// The grammar's literals, numbered as its terminals are, and then the words of terms.
    pub literals: &'static [&'static str],
    /// With the offside rule, the brackets in which lines do not count.
    pub offside: Option<&'static [[u16; 2]]>,
    /// The sorts, by index.
    pub sorts: &'static [SortNotation],
    /// What [`Step::Edge`] refers to.
    pub edges: &'static [Edge],
    /// The lexer, if the grammar has a parser.
    pub lexicon: Option<Lexicon>,
    /// The parser, if it has one.
    pub reader: Option<Reader>,
}

impl Notation {
    /// The terminal of a class, if `text` is one of its tokens.
    pub fn terminal(&self, class: u16, text: &str) -> Option<u16> {
        let reader = self.reader.as_ref()?;
        let terminal = Stepper::new((reader.tables)()).end - reader.keywords.len() as u16 + class;
        self.lexicon?.reads(text, &[terminal]).then_some(terminal)
    }

    /// Whether a literal is a token of the offside rule.
    #[inline]
    pub(super) const fn is_line(&self, literal: u16) -> bool {
        self.offside.is_some() && is_line(literal)
    }

    /// Whether a token depends on the parser's state.
    #[inline]
    pub(super) fn is_contextual(&self) -> bool {
        self.reader.as_ref().is_some_and(|it| it.forms.is_contextual())
    }
}

/// What tells how a text will be parsed.
#[derive(Debug)]
pub struct Reader {
    pub(super) scan: fn(&str, bool, &mut dyn Listener),
    pub(super) forms: &'static Forms,
    pub(super) files: Option<FileList>,
    pub(super) tables: fn() -> &'static Tables,
    /// Whether the parser has to run beside the printer.
    pub(super) is_needed: bool,
    pub(super) products: &'static [Product],
    pub(super) entries: &'static [Option<u16>],
    pub(super) keywords: &'static [&'static [u16]],
}

impl Reader {
    /// Takes whether `never` or precedence has settled a conflict, the product of each rule, a state in which each sort can start, and the literals that
    /// may stand for each token class.
    pub const fn of<G: Grammar>(
        has_settled: bool,
        products: &'static [Product],
        entries: &'static [Option<u16>],
        keywords: &'static [&'static [u16]],
    ) -> Self {
        let (forms, is_needed) = (G::FORMS, has_settled || G::FORMS.has_state());
        Self {
            scan: scan::<G>,
            forms,
            files: G::FILES,
            tables: G::tables,
            is_needed,
            products,
            entries,
            keywords,
        }
    }
}

/// What ending one of the parser's rules means for the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// A node of this sort and variant.
    Node(u16, u16),
    /// Brackets around a node.
    Bracket,
    /// A list, an option or a name inside a production.
    Part,
}

/// How the nodes of a sort are written.
#[derive(Debug)]
pub struct SortNotation {
    /// What stands before and after a node that needs brackets.
    pub brackets: [&'static [Step]; 2],
    /// Whether the parser knows those brackets.
    pub has_brackets: bool,
    /// The brackets that it knows besides.
    pub other_brackets: &'static [[&'static [Step]; 2]],
    /// The productions, by their variant number.
    pub productions: &'static [&'static [Step]],
}

impl SortNotation {
    /// That of a sort whose nodes never need brackets.
    pub const fn new(productions: &'static [&'static [Step]]) -> Self {
        Self { brackets: [&[], &[]], has_brackets: false, other_brackets: &[], productions }
    }

    /// The same with brackets.
    pub const fn with_brackets(
        self,
        brackets: [&'static [Step]; 2],
        has_brackets: bool,
        other_brackets: &'static [[&'static [Step]; 2]],
    ) -> Self {
        Self { brackets, has_brackets, other_brackets, ..self }
    }

    /// The bracket with this number, among those that the parser knows.
    pub(super) fn declared(&self, number: usize) -> Option<[&'static [Step]; 2]> {
        match number.checked_sub(1) {
            None => self.has_brackets.then_some(self.brackets),
            Some(other) => self.other_brackets.get(other).copied(),
        }
    }
}

/// A part of a production. Children are named by their numbers.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// This literal.
    Word(u16),
    /// Any of these separators, and the first if that will do.
    Either(&'static [u16]),
    /// A child that is no list, or the current item of one.
    Child(u16, Symbol),
    /// The same for a child of this class, which is a choice of these literals.
    Choice(u16, u16, &'static [u16]),
    /// A hint.
    Lay(Hint),
    /// A hint that is dropped if this child is a node of one of these variants, or one of these literals.
    Unless(u16, &'static [u16], Hint),
    /// Steps that are taken if a child from the first number up to the second is present.
    Maybe(u16, u16, &'static [Step]),
    /// A list, the steps for each item and those between two items.
    Each(u16, &'static [Step], &'static [Step]),
    /// Literals that the tree does not record. They are written only if the parse needs them.
    Spare(&'static [Step]),
    /// The same after the list with this number, unless it is empty.
    Trailing(u16, &'static [Step]),
    /// This literal after the list with this number, unless it is empty or on one line.
    Last(u16, u16),
    /// The list with this number needs an item.
    Filled(u16),
    /// The parser has a choice after the symbol before this step.
    Edge(u16),
    /// No input holds this production.
    Abstract,
}

/// A symbol of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// This literal.
    Literal(u16),
    /// A token of this class.
    Class(u16),
    /// A node of this sort.
    Sort(u16),
}

/// What goes between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// No space.
    Glue,
    /// A space, in spite of any glue.
    Space,
    /// A line break, if its group does not fit.
    Soft,
    /// A line break.
    Line,
    /// A blank line.
    Blank,
    /// The start of a group.
    Group,
    /// Its end.
    EndGroup,
    /// The start of an indented block.
    Block,
    /// Its end.
    EndBlock,
    /// No space, and none of the line breaks that were asked for.
    Tight,
    /// A line break, if what follows does not fit.
    Fill,
    /// The same, if that keeps what follows whole or nothing of it fits.
    Hang,
    /// A soft break that is also taken if the input has a line break here.
    Kept,
    /// The start of a group whose breaks all fill.
    FilledGroup,
    /// The start of a node that the groups around it hug.
    Hug,
    /// Its end.
    EndHug,
    /// The start of a group of such a node's own.
    HuggedGroup,
    /// A part of a chain.
    Chain(Joint),
    /// This literal, if the innermost group is broken.
    Separator(u16),
}

/// How a production takes part in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// The start of a node. Only those with the same number form a chain.
    Start(u16),
    /// The same for a node with an infix operator.
    Infix(u16),
    /// Its end.
    End,
    /// The next node may belong to the same chain.
    Share,
    /// The chain of the next node has the innermost group as its own.
    Lend,
    /// A soft break beside an operator.
    Operator,
    /// A soft break before a call.
    Call,
}

/// What precedence makes the parser do at a place where a production may end.
#[derive(Debug)]
pub struct Edge {
    /// Before these symbols it does not end the production.
    pub takes: &'static [Symbol],
    /// Before these it does not go on with the last child.
    pub yields: &'static [Symbol],
    /// The last child cannot start with these, which would be read as infix operators.
    pub bars: &'static [Symbol],
}

impl Hint {
    /// Whether it allows a line break.
    pub(super) fn is_soft(self) -> bool {
        matches!(
            self,
            Self::Soft
                | Self::Fill
                | Self::Hang
                | Self::Kept
                | Self::Chain(Joint::Operator | Joint::Call)
        )
    }
}
