//! The tags and expressions of a template, as they were written.

use super::text::Range;

/// How deep blocks may nest.
pub const MAX_BLOCKS: usize = 32;

/// The words that Tera lets no variable have.
pub const RESERVED: [&str; 16] = [
    "true", "True", "false", "False", "loop", "self", "and", "or", "not", "is", "in", "continue",
    "break", "none", "None", "null",
];

#[derive(Debug)]
pub struct Tag {
    /// With its delimiters.
    pub range: Range,
    pub kind: TagKind,
}

#[derive(Debug)]
pub enum TagKind {
    /// `{{ … }}`
    Output(Expression),
    /// `if` or `elif`.
    Condition(Expression),
    For(Binder),
    /// The `else` of a `for`, or its end if it has none.
    EndOfLoop,
    Set {
        target: Assigned,
        value: Expression,
    },
    /// `filter`, or `set` with a body.
    Capture(Vec<Call>),
    EndOfCapture(Option<Assigned>),
    /// A comment, or a tag that holds no expression and changes no scope.
    Other,
}

#[derive(Clone, Debug)]
pub struct Assigned {
    pub name: Range,
    pub is_global: bool,
}

/// `names in items`
#[derive(Debug)]
pub struct Binder {
    pub names: Vec<Range>,
    pub items: Expression,
}

#[derive(Debug)]
pub struct Expression {
    pub range: Range,
    pub kind: Box<ExpressionKind>,
}

#[derive(Debug)]
pub enum ExpressionKind {
    String,
    Name,
    /// `of.name` or `of?.name`
    Field(Expression, Range),
    Index(Expression, Expression),
    Slice(Expression, Vec<Expression>),
    Filter(Expression, Call),
    Test(Expression, Call),
    Function(Call),
    Group(Expression),
    Not(Expression),
    /// `and` or `or`.
    Logic(Expression, Expression),
    /// The operands of one or more `~`.
    Concatenation(Vec<Expression>),
    Choice {
        then: Expression,
        condition: Expression,
        otherwise: Expression,
    },
    List(Vec<Expression>),
    Comprehension {
        element: Expression,
        binder: Binder,
        condition: Option<Expression>,
    },
    /// Any other literal or operator, with its operands.
    Other(Vec<Expression>),
}

/// `name(key=value, …)`
#[derive(Debug)]
pub struct Call {
    pub name: Range,
    pub arguments: Vec<(Range, Expression)>,
}
