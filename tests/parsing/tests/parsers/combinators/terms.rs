//! A value that shows all that an algebra was given, and what each combinator should make of it.

use agc_runtime::combinators::Summarize;
use agc_runtime::Span;
use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

/// It is not `Clone`, which no combinator may need.
#[derive(Debug, Hash, PartialEq)]
pub enum Term {
    Node(Node),
    Token(String),
    /// Also an option.
    List(Vec<Term>),
}

#[derive(Debug, Hash, PartialEq)]
pub struct Node {
    pub method: &'static str,
    pub span: Span,
    /// What the algebra knew besides the children.
    pub notes: [u64; 2],
    pub children: Vec<(&'static str, Term)>,
}

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Summarize for Node {
    type Summary = u64;

    fn summarize(&self) -> u64 {
        digest(self)
    }
}

impl From<Node> for Term {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}

/// A child as a `Dependent` gets it.
impl From<(u64, Node)> for Term {
    fn from((seen, node): (u64, Node)) -> Self {
        Self::Node(Node { notes: [node.notes[0], seen], ..node })
    }
}

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(all: Vec<T>) -> Self {
        Self::List(all.into_iter().map(T::into).collect())
    }
}

impl<T: Into<Term>> From<Option<T>> for Term {
    fn from(one: Option<T>) -> Self {
        Vec::from_iter(one).into()
    }
}

macro_rules! tokens {
    ($($ty:ty),*) => {$(
        impl From<$ty> for Term {
            fn from(token: $ty) -> Self {
                Self::Token(token.to_string())
            }
        }
    )*};
}

tokens!(bool, u8, u32, u64, &str, String, Cow<'_, str>);

/// The context that a chooser gives to a child. For a third of them that is the parent's.
pub fn inner(outer: u64, method: &str, span: Span, tokens: &[&Term]) -> Option<u64> {
    Some(digest((outer, method, span, tokens))).filter(|it| it % 3 != 0)
}

/// The methods that a chooser overrides, each with the names of its tokens.
pub type Overrides = [(&'static str, &'static [&'static str])];

impl Term {
    fn map(&self, node: &impl Fn(&Node) -> Node) -> Self {
        match self {
            Self::Node(it) => Self::Node(node(it)),
            Self::Token(text) => Self::Token(text.clone()),
            Self::List(all) => Self::List(all.iter().map(|it| it.map(node)).collect()),
        }
    }
}

impl Node {
    fn with(&self, notes: [u64; 2], child: impl Fn(&str, &Node) -> Node) -> Self {
        let each = |(name, term): &(&'static str, Term)| (*name, term.map(&|it| child(name, it)));
        Self { notes, children: self.children.iter().map(each).collect(), ..*self }
    }

    /// What the algebra with these notes gives.
    pub fn noted(&self, notes: [u64; 2]) -> Self {
        self.with(notes, |_, child| child.noted(notes))
    }

    /// What the dependent algebra gives after the one that gave this.
    pub fn seen(&self) -> Self {
        let child = |_: &str, it: &Node| Self { notes: [digest(it); 2], ..it.seen() };
        self.with([digest(self), 0], child)
    }

    /// What a switch between three algebras gives.
    pub fn switched(&self, context: u64, overrides: &Overrides) -> Self {
        self.with([context % 3, context], |name, child| {
            let method = format!("{}_{name}", self.method);
            let own = overrides.iter().find(|it| it.0 == method).and_then(|(_, tokens)| {
                let tokens = self.children.iter().filter(|it| tokens.contains(&it.0));
                inner(context, &method, self.span, &Vec::from_iter(tokens.map(|it| &it.1)))
            });
            child.switched(own.unwrap_or(context), overrides)
        })
    }
}
