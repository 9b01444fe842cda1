//! The user's Rust, with the places where it uses the notation.

use super::facts::Verb;
use super::ids::{
    AttributeId, ChildId, FunctionId, PrinterId, ProductionId, QuoteId, RewriteId, SlotId,
};
use super::occurrence::Occurrence;
use super::survey::{Chore, Phase};
use crate::mistake::Severity;
use crate::source::Place;

/// An expression or a statement of an equation block, as it reads in one production.
#[derive(Clone, Debug)]
pub struct Code {
    pub production: ProductionId,
    pub place: Place,
    /// The name of `i` in `child[i].a = …`.
    pub index: Option<Place>,
    /// The patterns in `self.a(x, y) = …`.
    pub parameters: Vec<Place>,
    /// In the order of the text. They may nest, in the places that they list.
    pub mentions: Vec<Mention>,
    /// Whether it is only a literal or the path of a constant.
    pub is_constant: bool,
    /// Whether it is a plain block that ends in a value.
    pub is_block: bool,
    /// The names of the index and the parameters that it surely uses.
    pub used_parameters: Vec<String>,
    /// Whether Rust would end it early where a statement can stand, as in `if a { 1 } else { 2 } + 3`.
    pub needs_brackets: bool,
    /// Whether a `?` leaves it.
    pub has_try: bool,
    /// Whether a `return` leaves it.
    pub has_return: bool,
    /// Whether it is a statement that serves several collections, and is run for each.
    pub is_split: bool,
    /// Whether it defines an attribute of some productions only, whose slot holds `Some` of its value.
    pub is_wrapped: bool,
}

/// A use of the notation within Rust.
#[derive(Clone, Debug)]
pub struct Mention {
    /// The text that it replaces. A name inside a format string has an empty place, as has what a
    /// called function reads.
    pub place: Place,
    pub kind: MentionKind,
    /// Whether it may run more than once: in a closure, a loop or an unknown macro.
    pub repeats: bool,
    /// Whether it is a field in a struct expression, written as its name alone.
    pub is_shorthand: bool,
    /// Whether it reads an attribute of some productions within one of them, where it is no `Option`.
    pub is_unwrapped: bool,
}

#[derive(Clone, Debug)]
pub enum MentionKind {
    /// `self`
    This,
    /// A variable whose name needs `r#` in Rust, and is written without it.
    Keyword,
    /// A last argument `..`, which passes on these variables.
    Rest(Vec<String>),
    /// A function of the grammar's Rust that has the name of a child.
    Function,
    /// The name of a function at the top level.
    Invoke(Invocation),
    /// All of an equation that a declaration asks for.
    Supplied(Supplied),
    /// The name of a child, or `child[element]`.
    Child { child: ChildId, element: Option<Place> },
    /// `child.a`, `child[element].a` or a local. `clone` is the place with a `.clone()` that
    /// follows; it is set only where the read gives one value.
    Read { occurrence: Occurrence, element: Option<Place>, clone: Option<Place> },
    /// `child.a(arguments)` or `child[element].a(arguments)`.
    Call { occurrence: Occurrence, element: Option<Place>, arguments: Place },
    /// `attrs.a(arguments)`, which may be any of these slots. The first argument is `node`.
    Remote { slots: Vec<SlotId>, node: Place, arguments: Place },
    /// `attrs.view(arguments)` and the like.
    Builtin { builtin: Builtin, arguments: Place },
    /// `attrs.name(arguments)`, for a rewrite.
    Rewrite { rewrite: RewriteId, arguments: Place },
    /// `attrs.print_NAME(arguments)`
    Print { printer: PrinterId, arguments: Place },
    /// `tree!(Sort, "…")`, or a string that is the right side of a rule.
    Quote(QuoteId),
    /// `x.span`
    Span(Location),
    /// `name += value`, or `attrs.name(target) += value`.
    Contribute { collection: AttributeId, target: Option<Place>, value: Place, phase: Phase },
    /// The whole of a piece of code that nobody wrote.
    Chore { collection: AttributeId, chore: Chore },
    /// `error!(at, message)` or `warning!(at, message)`. A `code = "…"` may precede the message.
    Condition { severity: Severity, at: Location, code: Option<Place>, message: Place },
    /// `diagnostics += value`
    Finding { value: Place },
    /// `fault!(at, message)`
    Fault { at: Location, code: Option<Place>, message: Place },
    /// `define!(at, rest)` and the like.
    Fact { verb: Verb, at: Location, rest: Place },
    /// A contribution, condition or fact that this copy of the statement does not make.
    Omitted,
}

#[derive(Clone, Debug)]
pub struct Invocation {
    pub function: FunctionId,
    /// What stands in `::<…>`.
    pub types: Option<Place>,
    /// Whether arguments follow. Otherwise it is passed by its name.
    pub is_call: bool,
    pub makes_nodes: bool,
    /// What the function surely reads of the nodes of this production that it is given.
    pub sure_reads: Vec<Occurrence>,
}

/// The value of a reference to a node above, or of an attribute that a production lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supplied {
    This,
    SomeThis,
    None,
}

impl MentionKind {
    /// Whether it may give a new node each time that it runs.
    pub fn makes_nodes(&self) -> bool {
        matches!(
            self,
            Self::Quote(_)
                | Self::Rewrite { .. }
                | Self::Invoke(Invocation { makes_nodes: true, .. })
                | Self::Builtin { builtin: Builtin::Make | Builtin::MakeAt | Builtin::Adopt, .. }
        )
    }
}

/// A method of `attrs` that is no attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    View,
    Span,
    Intern,
    Make,
    /// `make`, with the node whose position the new one takes.
    MakeAt,
    Adopt,
    Node,
    Print,
    SourcePath,
}

impl Builtin {
    pub const NAMED: [(&str, Self); 8] = [
        ("view", Self::View),
        ("span", Self::Span),
        ("intern", Self::Intern),
        ("adopt", Self::Adopt),
        ("make", Self::Make),
        ("node", Self::Node),
        ("print", Self::Print),
        ("source_path", Self::SourcePath),
    ];

    /// The lists of arguments that it takes.
    pub fn forms(self) -> &'static [&'static [&'static str]] {
        match self {
            Self::View | Self::Span | Self::Node | Self::Print | Self::SourcePath => &[&["node"]],
            Self::Intern => &[&["text"]],
            Self::Adopt => &[&["&tree"]],
            Self::Make | Self::MakeAt => &[&["view"], &["origin", "view"]],
        }
    }
}

/// Something that has a span.
#[derive(Clone, Copy, Debug)]
pub enum Location {
    This,
    Child {
        child: ChildId,
        element: Option<Place>,
    },
    /// A Rust expression that gives a node, a span or a token's text.
    Value(Place),
}

impl Mention {
    pub fn new(place: Place, kind: MentionKind) -> Self {
        Self { place, kind, repeats: false, is_shorthand: false, is_unwrapped: false }
    }
}

impl Code {
    /// The Rust at `place`, of which nothing is known yet.
    pub fn new(production: ProductionId, place: Place) -> Self {
        Self {
            production,
            place,
            index: None,
            parameters: Vec::new(),
            mentions: Vec::new(),
            is_constant: false,
            is_block: false,
            used_parameters: Vec::new(),
            needs_brackets: false,
            has_try: false,
            has_return: false,
            is_split: false,
            is_wrapped: false,
        }
    }

    pub fn invocations(&self) -> impl Iterator<Item = &Invocation> {
        self.mentions.iter().filter_map(|mention| match &mention.kind {
            MentionKind::Invoke(invocation) => Some(invocation),
            _ => None,
        })
    }

    /// What it [reads](Self::reads), and what functions surely read for it.
    pub fn needs(&self) -> impl Iterator<Item = Occurrence> {
        self.reads().chain(self.invocations().flat_map(|it| it.sure_reads.iter().copied()))
    }

    /// Its value, if nobody wrote it.
    pub fn supplied(&self) -> Option<Supplied> {
        match self.mentions.first()?.kind {
            MentionKind::Supplied(value) => Some(value),
            _ => None,
        }
    }

    /// The occurrences that it reads or calls, once per mention.
    pub fn reads(&self) -> impl Iterator<Item = Occurrence> {
        self.mentions.iter().filter_map(|mention| match mention.kind {
            MentionKind::Read { occurrence, .. } | MentionKind::Call { occurrence, .. } => {
                Some(occurrence)
            }
            _ => None,
        })
    }

    /// The occurrences that it reads, once each, in the order of the text.
    pub fn operands(&self) -> Vec<Occurrence> {
        let mut operands = Vec::new();
        for read in self.reads() {
            if !operands.contains(&read) {
                operands.push(read);
            }
        }
        operands
    }

    /// Whether nobody wrote it.
    pub fn is_chore(&self) -> bool {
        matches!(self.mentions[..], [Mention { kind: MentionKind::Chore { .. }, .. }])
    }

    /// Whether it runs again for one recipient of its contributions.
    pub fn delivers(&self) -> bool {
        (self.mentions.iter())
            .any(|it| matches!(it.kind, MentionKind::Contribute { phase: Phase::Deliver, .. }))
    }

    /// The template printers that it calls.
    pub fn printers(&self) -> impl Iterator<Item = PrinterId> {
        self.mentions.iter().filter_map(|mention| match mention.kind {
            MentionKind::Print { printer, .. } => Some(printer),
            _ => None,
        })
    }

    /// Whether it has a `define!` or the like.
    pub fn states_facts(&self) -> bool {
        self.mentions.iter().any(|mention| matches!(mention.kind, MentionKind::Fact { .. }))
    }

    /// Whether it calls a rewrite.
    pub fn rewrites(&self) -> bool {
        self.mentions.iter().any(|mention| matches!(mention.kind, MentionKind::Rewrite { .. }))
    }

    /// The slots that it may read through `attrs`.
    pub fn remote_reads(&self) -> impl Iterator<Item = SlotId> {
        self.mentions
            .iter()
            .flat_map(|mention| match &mention.kind {
                MentionKind::Remote { slots, .. } => slots.as_slice(),
                _ => &[],
            })
            .copied()
    }

    /// The mention of `occurrence`, if it has only one and that runs at most once.
    pub fn only_mention(&self, occurrence: Occurrence) -> Option<&Mention> {
        let mut mentions = self.mentions.iter().filter(|mention| {
            matches!(mention.kind, MentionKind::Read { occurrence: it, .. } if it == occurrence)
        });
        mentions.next().filter(|first| !first.repeats && mentions.next().is_none())
    }

    /// Whether all it does with `occurrence` is to clone it once, so that a move would do.
    pub fn takes(&self, occurrence: Occurrence) -> bool {
        self.only_mention(occurrence).is_some_and(|mention| {
            matches!(mention.kind, MentionKind::Read { clone: Some(_), element: None, .. })
        })
    }
}
