//! Random grammars: their structure, how they are drawn, and their `.ag` text.
//!
//! Sorts, productions, attributes and children are known by their indices. Sort 0 is the start
//! sort. The build script includes this module too, so it uses nothing else of the crate.

mod declare;
mod define;
mod forwards;
mod order;
mod random;
mod remote;
mod text;

pub use random::{Random, seeds};

/// What to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// A non-circular grammar with none of the features that need evaluation on demand.
    Plain,
    /// Like `Plain`, with numbers that few equations hand down, so that visits can be sweeps.
    Uniform,
    /// A non-circular grammar with any feature.
    Dynamic,
    /// Like `Dynamic`, with most attributes in layers that allow cycles.
    Cyclic,
    /// A small plain grammar that may be circular.
    Reckless,
}

impl Flavour {
    fn is_dynamic(self) -> bool {
        matches!(self, Self::Dynamic | Self::Cyclic)
    }
}

/// An attribute grammar whose productions each begin with a keyword of their own.
#[derive(Debug, Default)]
pub struct Grammar {
    /// How many sorts it has.
    pub sorts: usize,
    /// The first production of a sort needs no child of that sort or an earlier one.
    pub productions: Vec<Production>,
    /// Declared attributes, then locals.
    pub attributes: Vec<Attribute>,
    /// An attribute reads only those of its own layer and earlier ones.
    pub layers: Vec<Layer>,
}

/// What a cycle means among the attributes of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// It is a mistake.
    Acyclic,
    /// The values are sets, the equations are unions, and the least solution counts.
    Fixpoint,
    /// The instances on it have the value [`ON_CYCLE`].
    Fallback,
}

/// The value after `cycle`.
pub const ON_CYCLE: u64 = 77;

/// The first operand of every fold.
pub const FOLD_START: u64 = 5;

/// An attribute.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// How it is declared.
    pub kind: Kind,
    /// The sorts that have it.
    pub sorts: Vec<usize>,
    /// Its Rust type.
    pub ty: Type,
    /// Its index in [`Grammar::layers`].
    pub layer: usize,
    /// How it is computed.
    pub mode: Mode,
    /// Whether it is `pub`.
    pub public: bool,
}

/// The declaration of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `inh`
    Inherited(Fill),
    /// `syn`
    Synthesized(Fill),
    /// The inherited half of a chain. The next attribute is the other half.
    ChainIn,
    /// The synthesized half of a chain.
    ChainOut,
    /// `collect`
    Collection,
    /// The root's diagnostics.
    Conditions,
    /// `let`
    Local,
}

/// Where missing equations come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// None is missing.
    Never,
    /// `by copy`
    Copy,
    /// `by fold`
    Fold,
}

/// When an attribute is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Whenever agc likes.
    Eager,
    /// `lazy`
    Lazy,
    /// It has a parameter.
    Called,
    /// It has a parameter, and is `memo`.
    Memo,
    /// `circular from` or `cycle`, as its layer has it.
    Cyclic,
}

/// A type of the module `value`, or another that a grammar needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// `u64`
    Number,
    /// `Light`
    Light,
    /// `Heavy`
    Heavy,
    /// `Unique`
    Unique,
    /// `Tied<'t>`
    Tied,
    /// `Vec<u64>`, for collections.
    Items,
    /// An optional node of this sort.
    Link(usize),
}

/// A production, with all its equations.
#[derive(Debug, Default)]
pub struct Production {
    /// Its sort.
    pub sort: usize,
    /// Whether a number `n` follows its keyword.
    pub has_token: bool,
    /// Computed children come last.
    pub children: Vec<Child>,
    /// Equations, contributions and conditions, in the order of the text.
    pub equations: Vec<Equation>,
    /// The production that it means, with its children in reverse order. It then has no equation.
    pub forward: Option<usize>,
}

/// A child that holds nodes.
#[derive(Clone, Copy, Debug)]
pub struct Child {
    /// The sort of its nodes.
    pub sort: usize,
    /// How many it holds.
    pub count: Count,
    /// For a computed child, the child that it is a copy of.
    pub copy_of: Option<usize>,
}

/// How many nodes a child holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// `X`
    One,
    /// `X?`
    Optional,
    /// `X*`
    Many,
}

/// An attribute of a child, or of `self` if there is no child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Occurrence {
    /// The child.
    pub child: Option<usize>,
    /// The attribute.
    pub attribute: usize,
}

/// Defines an occurrence, or adds to a collection or to the conditions.
#[derive(Debug)]
pub struct Equation {
    /// What it defines or adds to.
    pub target: Occurrence,
    /// Its value.
    pub body: Body,
    /// How it is written.
    pub form: Form,
}

/// How an equation is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `x.a = …`
    Plain,
    /// `_.a = …`
    EachChild,
    /// `x[i].a = …`
    PerElement,
    /// Not at all: a declaration asks for it, or an equation for `_` serves.
    Filled,
    /// As a statement.
    Statement {
        /// The child after which it contributes.
        after: Option<usize>,
        /// Whether it stands in an `if` that lets only even values through.
        guarded: bool,
        /// The nodes that it adds to.
        to: Recipient,
    },
}

/// Where a contribution goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recipient {
    /// To the nearest node that collects.
    Nearest,
    /// To `self`, or to each node of a child.
    Named(Option<usize>),
    /// To the node that attribute 0 of `self` refers to, if there is one.
    Linked,
}

/// The right side of an equation.
#[derive(Clone, Debug)]
pub enum Body {
    /// Another occurrence, alone.
    Copy(Occurrence),
    /// The fold over these occurrences.
    Fold(Vec<Occurrence>),
    /// A hash of a constant and some terms.
    Mix(u64, Vec<Term>),
    /// A clone of an occurrence, changed by some terms.
    Update(Occurrence, Vec<Term>),
    /// A set: one member for the hash of the first terms, and the members of the others.
    Union(u64, Vec<Term>, Vec<Term>),
    /// A reference to a child, or to `self`.
    Link(Option<usize>),
}

/// A number within an equation.
#[derive(Clone, Debug)]
pub enum Term {
    /// The production's token.
    Token,
    /// The index of the element that is being defined.
    Index,
    /// The parameter of the attribute that is being defined.
    Parameter,
    /// An occurrence.
    Read(Occurrence, Style),
    /// An attribute of the node that a link of `self` refers to, or 0 without one.
    Remote {
        /// The link.
        link: usize,
        /// The attribute that is read.
        attribute: usize,
    },
    /// The second term if the first is even, else the third.
    Choice(Box<[Term; 3]>),
}

/// How a read is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// By reference.
    Borrow,
    /// With `.clone()`.
    Clone,
    /// With `.clone()`, in a closure that runs twice.
    Closure,
    /// Through `attrs`.
    Attrs,
    /// Through a function that recurs, and then uses `attrs`.
    Function,
    /// `x[i].a`, by reference.
    Element,
    /// `x[i].a.clone()`
    ElementClone,
}

impl Grammar {
    /// The grammar for a seed.
    pub fn random(seed: u64, flavour: Flavour) -> Self {
        let mut random = Random::new(seed);
        let mut grammar = declare::declarations(&mut random, flavour);
        define::equations(&mut grammar, &mut random, flavour);
        if (flavour.is_dynamic() || flavour == Flavour::Reckless) && random.chance(60) {
            forwards::add(&mut grammar, &mut random);
        }
        grammar
    }

    /// The grammar on which the evaluators are tested for a seed.
    pub fn evaluated(seed: u64) -> Self {
        use Flavour::{Cyclic, Dynamic, Plain, Uniform};
        let flavour = [Plain, Plain, Plain, Dynamic, Cyclic][seed as usize % 5];
        let mut grammar = Self::random(seed, if seed % 10 == 2 { Uniform } else { flavour });
        remote::add(&mut grammar, &mut Random::new(!seed));
        grammar
    }

    /// Whether Rust can read an attribute at nodes of `sort`, or at least at the root.
    pub fn is_readable(&self, attribute: usize, sort: usize, at_root: bool) -> bool {
        let it = &self.attributes[attribute];
        let is_result = at_root && sort == 0 && !it.is_inherited();
        it.sorts.contains(&sort) && (it.public || is_result)
    }

    /// Whether a child's nodes are on the thread of this attribute.
    pub fn is_threaded(&self, child: Child, attribute: usize) -> bool {
        let kind = self.attributes[attribute].kind;
        child.count != Count::One && matches!(kind, Kind::ChainIn | Kind::ChainOut)
    }
}

impl Body {
    /// Its terms, those within choices among them.
    fn terms(&self) -> Vec<&Term> {
        let mut all: Vec<_> = match self {
            Self::Mix(_, terms) | Self::Update(_, terms) => terms.iter().collect(),
            Self::Union(_, terms, sets) => terms.iter().chain(sets).collect(),
            _ => Vec::new(),
        };
        let mut next = 0;
        while let Some(&term) = all.get(next) {
            if let Term::Choice(terms) = term {
                all.extend(terms.iter());
            }
            next += 1;
        }
        all
    }

    /// The occurrences that it names.
    fn reads(&self) -> Vec<Occurrence> {
        let mut reads = match self {
            Self::Copy(source) | Self::Update(source, _) => vec![*source],
            Self::Fold(operands) => operands.clone(),
            _ => Vec::new(),
        };
        reads.extend(self.terms().into_iter().filter_map(|term| match *term {
            Term::Read(it, _) => Some(it),
            Term::Remote { link, .. } => Some(Occurrence { child: None, attribute: link }),
            _ => None,
        }));
        reads
    }
}

impl Attribute {
    /// Whether a node's parent defines it.
    pub fn is_inherited(&self) -> bool {
        matches!(self.kind, Kind::Inherited(_) | Kind::ChainIn)
    }

    /// Whether it takes an argument.
    pub fn is_called(&self) -> bool {
        matches!(self.mode, Mode::Called | Mode::Memo)
    }
}
