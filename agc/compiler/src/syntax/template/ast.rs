//! The tags and expressions of a template, as they were written.

use super::text::{Range, TemplateText};
use crate::mistake::Mistake;
use crate::source::Place;
use std::sync::Arc;

/// How deep blocks may nest.
pub const MAX_BLOCKS: usize = 32;

/// The words that Tera lets no variable have.
pub const RESERVED: [&str; 16] = [
    "true", "True", "false", "False", "loop", "self", "and", "or", "not", "is", "in", "continue",
    "break", "none", "None", "null",
];

/// How deep templates, and their blocks and components, may stand in one another.
pub const MAX_NESTING: usize = 128;

#[derive(Debug)]
pub struct Template {
    pub text: TemplateText,
    /// In the order of the text. Blocks are closed, and nest.
    pub tags: Vec<Tag>,
    /// The white space that is not printed since its line holds only tags, in order.
    pub gaps: Vec<Range>,
}

impl Template {
    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.tags.iter().filter_map(|tag| match &tag.kind {
            TagKind::Link(link) => Some(link),
            _ => None,
        })
    }

    pub fn sections(&self) -> impl Iterator<Item = &Section> {
        self.tags.iter().filter_map(|tag| match &tag.kind {
            TagKind::Section(section) => Some(&**section),
            _ => None,
        })
    }

    /// Those of the tags with these indices that stand in no section among them.
    pub fn outermost(&self, mut indices: std::ops::Range<usize>) -> impl Iterator<Item = &Tag> {
        std::iter::from_fn(move || {
            let tag = &self.tags[indices.next()?];
            if let TagKind::Section(section) = &tag.kind {
                indices.start = section.close + 1;
            }
            Some(tag)
        })
    }
}

#[derive(Debug)]
pub struct Tag {
    /// With its delimiters.
    pub range: Range,
    pub kind: TagKind,
    /// How many blocks are open before it.
    pub depth: usize,
    /// Whether the blanks and the line break around it are gaps.
    pub is_alone: bool,
    /// Whether text or a value stands before it in its line.
    pub follows_text: bool,
}

#[derive(Debug)]
pub enum TagKind {
    /// `{{ … }}`
    Output(Expression),
    /// `if` or `elif`.
    Condition {
        value: Expression,
        /// The tag of the `if`.
        first: usize,
    },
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
    /// `include` or `extends`.
    Link(Link),
    Section(Box<Section>),
    Comment,
    /// A tag that holds no expression and changes no scope.
    Other,
}

/// The path of another template.
#[derive(Debug)]
pub struct Link {
    pub step: Step,
    pub path: String,
    pub place: Place,
    /// Absent until the file is read. No link leads back to its own template.
    pub target: Option<Arc<Template>>,
}

/// How one template leads to the text of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Include,
    Extend,
    Call,
}

/// The tags that led to a template, the outermost first.
#[derive(Clone, Debug, Default)]
pub struct Trail(Vec<(Step, Place)>);

impl Trail {
    pub fn then(&self, step: Step, place: Place) -> Self {
        Self([&self.0[..], &[(step, place)]].concat())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Labels the last few tags, and the first.
    pub fn explain(&self, mistake: Mistake) -> Mistake {
        let steps = self.0.iter().rev().enumerate();
        let shown = steps.filter(|&(index, _)| index < 3 || index + 1 == self.0.len());
        shown.fold(mistake, |mistake, (_, &(step, place))| {
            let text = match step {
                Step::Include => "included here",
                Step::Extend => "extended here",
                Step::Call => "called here",
            };
            let is_new = mistake.labels.iter().all(|label| label.place != place);
            if is_new { mistake.also(place, text) } else { mistake }
        })
    }
}

/// Text between two tags that may be printed in another place, or replaced.
#[derive(Debug)]
pub struct Section {
    pub kind: SectionKind,
    /// The indices of its tags.
    pub open: usize,
    pub close: usize,
    pub shape: Shape,
}

#[derive(Debug)]
pub enum SectionKind {
    Block {
        name: Range,
        calls_super: bool,
    },
    Component(Component),
    /// The body of a call.
    Call(ComponentCall),
}

/// How a section lies among the lines of its template.
#[derive(Debug, Default)]
pub struct Shape {
    pub body: Range,
    /// The indentation that its lines share.
    pub margin: Range,
    /// Whether the blanks before it are a gap, and whether a line ends with it.
    pub starts_line: bool,
    pub ends_line: bool,
    /// The blanks before its closing tag, if that starts a line that has more text.
    pub tail: Range,
}

/// `component name(parameters, ...rest)`
#[derive(Debug)]
pub struct Component {
    pub name: ComponentName,
    pub parameters: Vec<Parameter>,
    pub rest: Option<Range>,
}

#[derive(Clone, Debug)]
pub struct ComponentName {
    /// Its words, with dots between them.
    pub text: String,
    pub range: Range,
}

/// `@name: type = default`
#[derive(Debug)]
pub struct Parameter {
    pub name: Range,
    pub is_implicit: bool,
    pub has_default: bool,
    /// All that follows the name.
    pub details: Range,
}

/// `<name key="text" key={value} key {...spread} />`
#[derive(Debug)]
pub struct ComponentCall {
    pub name: ComponentName,
    /// A spread has no key. A key alone is also its own value.
    pub arguments: Vec<(Option<Range>, Expression)>,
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
    /// `true`, `false` or `none`, in any of their spellings.
    Constant,
    Name,
    /// `of.name` or `of?.name`
    Field(Expression, Range),
    Index(Expression, Expression),
    Slice(Expression, Vec<Expression>),
    Filter(Expression, Call),
    Test(Expression, Call),
    Function(Call),
    /// `super()`
    Super,
    Component(ComponentCall),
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
