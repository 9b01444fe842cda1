//! Items.

use super::expression::{Block, Expr, Pattern, name};
use super::types::{Name, Type};

/// A generated file.
#[derive(Debug)]
pub struct File {
    /// Its first line.
    pub comment: String,
    /// The macro that all the items stand in, with the tokens that go before them.
    pub wrapper: (Name, String),
    pub items: Vec<Item>,
}

/// What goes before an item, a field or a variant.
#[derive(Clone, Debug, Default)]
pub struct Head {
    pub docs: Vec<String>,
    pub attributes: Vec<Expr>,
    pub is_public: bool,
}

#[derive(Debug)]
pub struct Item {
    pub head: Head,
    pub kind: ItemKind,
}

#[derive(Debug)]
pub enum ItemKind {
    /// A line that says what the next items are.
    Comment(&'static str),
    /// A path, with all that is taken from it.
    Use(Name, Vec<String>),
    Function(Function),
    Struct(Type, Vec<Field>),
    Enum(Type, Vec<Variant>),
    /// It holds functions and associated types.
    Trait {
        name: Type,
        parent: Option<Type>,
        items: Vec<Item>,
    },
    /// It holds the same, and constants.
    Impl {
        generics: Vec<Type>,
        of: Option<Type>,
        target: Type,
        items: Vec<Item>,
    },
    AssociatedType(Name, Option<Type>),
    Module(Name, Vec<Item>),
    Static(Name, Type, Expr),
    Const(Name, Type, Expr),
    /// `const _: () = { items };`, which lets one attribute serve them all.
    Group(Vec<Item>),
    /// `path! { items }`
    Macro(Name, Vec<Item>),
    /// The call of a macro, or the user's items.
    Expression(Expr),
}

#[derive(Debug)]
pub struct Field {
    pub attributes: Vec<Expr>,
    pub name: Name,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Variant {
    pub head: Head,
    pub name: Name,
    pub fields: Vec<Field>,
    pub number: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    None,
    Shared,
    Mutable,
    Owned,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Whether no lint is to say that it is unused.
    pub may_be_unused: bool,
    pub pattern: Pattern,
    pub ty: Type,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub name: Name,
    pub generics: Vec<Type>,
    pub receiver: Receiver,
    pub parameters: Vec<Parameter>,
    pub returned: Option<Type>,
    /// Both sides of each bound after `where`.
    pub bounds: Vec<(Type, Type)>,
    pub body: Option<Block>,
}

pub fn parameter(pattern: Pattern, ty: Type) -> Parameter {
    Parameter { may_be_unused: false, pattern, ty }
}

pub fn field(name: impl Into<Name>, ty: Type) -> Field {
    Field { attributes: Vec::new(), name: name.into(), ty }
}

impl Function {
    /// One without `self`, and as yet without a body.
    pub fn new(name: impl Into<Name>, parameters: impl IntoIterator<Item = Parameter>) -> Self {
        Self {
            name: name.into(),
            generics: Vec::new(),
            receiver: Receiver::None,
            parameters: parameters.into_iter().collect(),
            returned: None,
            bounds: Vec::new(),
            body: None,
        }
    }

    /// One that takes `&self`.
    pub fn method(name: impl Into<Name>, parameters: impl IntoIterator<Item = Parameter>) -> Self {
        Self { receiver: Receiver::Shared, ..Self::new(name, parameters) }
    }

    /// One that takes `&mut self`.
    pub fn mutating(
        name: impl Into<Name>,
        parameters: impl IntoIterator<Item = Parameter>,
    ) -> Self {
        Self { receiver: Receiver::Mutable, ..Self::new(name, parameters) }
    }

    pub fn generic(mut self, generics: impl IntoIterator<Item = Type>) -> Self {
        self.generics.extend(generics);
        self
    }

    pub fn returning(self, ty: impl Into<Option<Type>>) -> Self {
        Self { returned: ty.into(), ..self }
    }

    pub fn body(self, body: impl Into<Block>) -> Self {
        Self { body: Some(body.into()), ..self }
    }

    pub fn item(self) -> Item {
        ItemKind::Function(self).item()
    }
}

impl ItemKind {
    pub fn item(self) -> Item {
        Item { head: Head::default(), kind: self }
    }
}

impl Item {
    pub fn public(mut self) -> Self {
        self.head.is_public = true;
        self
    }

    pub fn doc(mut self, line: impl Into<String>) -> Self {
        self.head.docs.push(line.into());
        self
    }

    /// With the user's doc comment, or else with `fallback`.
    pub fn docs(mut self, lines: &[String], fallback: impl FnOnce() -> String) -> Self {
        self.head.docs = if lines.is_empty() { vec![fallback()] } else { lines.to_vec() };
        self
    }

    pub fn attribute(mut self, attribute: Expr) -> Self {
        self.head.attributes.push(attribute);
        self
    }

    pub fn inline(self) -> Self {
        self.attribute(name("inline"))
    }

    pub fn allow<'a>(self, lints: impl IntoIterator<Item = &'a str>) -> Self {
        self.attribute(name("allow").call(lints.into_iter().map(name)))
    }
}
