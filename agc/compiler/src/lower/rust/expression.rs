//! Expressions, patterns and statements.

use super::types::{Name, Type};
use crate::source::Place;

/// Patterns and attributes have the forms of expressions.
pub type Pattern = Expr;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Name(Name),
    Number(usize),
    /// A string literal with this value.
    Text(Name),
    /// The same, raw if it can be.
    RawText(Name),
    /// `path::<Types>`
    Generic(Box<Expr>, Vec<Type>),
    /// A type as the argument of a macro.
    Type(Type),
    /// Also of a macro, whose name ends in `!`.
    Call(Box<Expr>, Vec<Expr>),
    Field(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>),
    Try(Box<Expr>),
    Prefix(Prefix, Box<Expr>),
    Infix(Box<Expr>, Infix, Box<Expr>),
    /// The alternatives of a pattern.
    Either(Vec<Pattern>),
    Bracketed(Box<Expr>),
    Tuple(Vec<Expr>),
    Array(Vec<Expr>),
    Struct {
        path: Name,
        fields: Vec<(Name, Expr)>,
        /// What follows `..`, if it has that. In a pattern it is empty.
        rest: Option<Name>,
    },
    Closure {
        moves: bool,
        parameters: Vec<Pattern>,
        body: Box<Expr>,
    },
    Block(Block),
    /// `let pattern = value`, as a condition.
    Matches(Box<Pattern>, Box<Expr>),
    If(Box<Expr>, Block),
    For(Box<Pattern>, Box<Expr>, Block),
    Match(Box<Expr>, Vec<Arm>),
    Written(Written),
    /// It takes the place of the user's text, so errors in it are shown there.
    At(Place, Box<Expr>),
    /// With a comment at the end of its line.
    Remarked(Box<Expr>, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prefix {
    Borrow,
    BorrowMut,
    Dereference,
    Not,
    Mut,
    Return,
    Const,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Infix {
    Assign,
    As,
    Equal,
    NotEqual,
    Less,
    Add,
    Subtract,
    BitOr,
    Range,
    RangeInclusive,
    /// `field: value`, within the user's text.
    Colon,
    /// `pattern if condition`
    Guard,
}

/// The user's Rust, in which generated code may stand for some parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Written {
    pub place: Place,
    /// Each with the place that it replaces, in order.
    pub replacements: Vec<(Place, Option<Expr>)>,
    /// Whether it is a statement that needs no `;`.
    pub is_block: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub value: Option<Box<Expr>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Statement {
    Let(Pattern, Option<Type>, Expr),
    /// `let pattern = value else { otherwise };`
    LetElse(Pattern, Expr, Box<Expr>),
    Do(Expr),
}

pub fn name(name: impl Into<Name>) -> Expr {
    Expr::Name(name.into())
}

pub fn text(value: &str) -> Expr {
    Expr::Text(value.into())
}

pub fn boolean(value: bool) -> Expr {
    name(if value { "true" } else { "false" })
}

pub fn wildcard() -> Pattern {
    name("_")
}

pub fn unreachable() -> Expr {
    name("::core::unreachable!").call([])
}

/// The only one of `items`, or else their tuple.
pub fn tuple(mut items: Vec<Expr>) -> Expr {
    if items.len() == 1 { items.remove(0) } else { Expr::Tuple(items) }
}

/// `constructor(numbers)`
pub fn numbered(constructor: &str, numbers: impl IntoIterator<Item = usize>) -> Expr {
    name(constructor).call(numbers.into_iter().map(Expr::Number))
}

pub fn numbers(all: impl IntoIterator<Item = usize>) -> Vec<Expr> {
    all.into_iter().map(Expr::Number).collect()
}

/// `Some(value)` or `None`, where no item of the user's can hide them.
pub fn optional(value: Option<Expr>) -> Expr {
    value.map_or(name("None"), |value| name("Some").call([value]))
}

/// `&[items]`
pub fn slice(items: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Array(items.into_iter().collect()).borrowed()
}

pub fn record<'a>(
    path: impl Into<Name>,
    fields: impl IntoIterator<Item = (&'a str, Expr)>,
) -> Expr {
    let fields = fields.into_iter().map(|(name, value)| (name.into(), value)).collect();
    Expr::Struct { path: path.into(), fields, rest: None }
}

pub fn closure(parameters: impl IntoIterator<Item = Pattern>, body: impl Into<Expr>) -> Expr {
    let parameters = parameters.into_iter().collect();
    Expr::Closure { moves: false, parameters, body: Box::new(body.into()) }
}

pub fn move_closure(parameters: impl IntoIterator<Item = Pattern>, body: impl Into<Expr>) -> Expr {
    let parameters = parameters.into_iter().collect();
    Expr::Closure { moves: true, parameters, body: Box::new(body.into()) }
}

/// The user's text at `place`, unchanged.
pub fn written(place: Place) -> Expr {
    Expr::Written(Written { place, replacements: Vec::new(), is_block: false })
}

pub fn bind(pattern: Pattern, value: Expr) -> Statement {
    Statement::Let(pattern, None, value)
}

pub fn arm(pattern: Pattern, body: impl Into<Expr>) -> Arm {
    Arm { pattern, body: body.into() }
}

pub fn if_let(pattern: Pattern, value: Expr, then: impl Into<Block>) -> Expr {
    Expr::If(Expr::Matches(pattern.into(), value.into()).into(), then.into())
}

pub fn for_in(pattern: Pattern, items: Expr, body: impl Into<Block>) -> Expr {
    Expr::For(pattern.into(), items.into(), body.into())
}

impl Expr {
    pub fn call(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Call(self.into(), arguments.into_iter().collect())
    }

    pub fn field(self, name: impl Into<Name>) -> Self {
        Self::Field(self.into(), name.into())
    }

    pub fn method(self, name: impl Into<Name>, arguments: impl IntoIterator<Item = Self>) -> Self {
        self.field(name).call(arguments)
    }

    pub fn with_types(self, types: impl IntoIterator<Item = Type>) -> Self {
        Self::Generic(self.into(), types.into_iter().collect())
    }

    pub fn index(self, index: Self) -> Self {
        Self::Index(self.into(), index.into())
    }

    pub fn tried(self) -> Self {
        Self::Try(self.into())
    }

    pub fn prefixed(self, prefix: Prefix) -> Self {
        Self::Prefix(prefix, self.into())
    }

    pub fn borrowed(self) -> Self {
        self.prefixed(Prefix::Borrow)
    }

    pub fn dereferenced(self) -> Self {
        self.prefixed(Prefix::Dereference)
    }

    pub fn infix(self, operator: Infix, right: Self) -> Self {
        Self::Infix(self.into(), operator, right.into())
    }

    pub fn assign(self, value: Self) -> Statement {
        Statement::Do(self.infix(Infix::Assign, value))
    }

    pub fn matching(self, arms: impl IntoIterator<Item = Arm>) -> Self {
        Self::Match(self.into(), arms.into_iter().collect())
    }

    pub fn at(self, place: Place) -> Self {
        Self::At(place, self.into())
    }

    pub fn remarked(self, remark: String) -> Self {
        Self::Remarked(self.into(), remark)
    }

    /// Whether it ends a statement without a `;`.
    pub fn is_block(&self) -> bool {
        match self {
            Self::Block(_) | Self::If(..) | Self::For(..) | Self::Match(..) => true,
            Self::Written(written) => written.is_block,
            _ => false,
        }
    }
}

impl Block {
    pub fn new(statements: Vec<Statement>, value: Expr) -> Self {
        let mut block = Self::from(value);
        block.statements.splice(..0, statements);
        block
    }

    /// This block after `statements`.
    pub fn after(mut self, statements: impl IntoIterator<Item = Statement>) -> Self {
        self.statements.splice(..0, statements);
        self
    }
}

impl From<Vec<Statement>> for Block {
    fn from(statements: Vec<Statement>) -> Self {
        Self { statements, value: None }
    }
}

impl From<Statement> for Block {
    fn from(statement: Statement) -> Self {
        vec![statement].into()
    }
}

impl From<Expr> for Block {
    fn from(value: Expr) -> Self {
        match value {
            Expr::Block(block) => block,
            value => Self { statements: Vec::new(), value: Some(value.into()) },
        }
    }
}

impl From<Block> for Expr {
    fn from(block: Block) -> Self {
        match block.value {
            Some(value) if block.statements.is_empty() => *value,
            _ => Self::Block(block),
        }
    }
}
