//! What all of lowering reads, and the phrases that its parts share.

use super::names::Names;
use super::rust::{Expr, Name, Type, name};
use crate::model::{ChildId, ChildKind, ClassId, Count, ProductionId, RustType, Semantics};
use crate::model::{Owner, SortId, Spelling, Syntax};
use crate::source::Sources;

/// Who uses a module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Client {
    /// The user's own Rust.
    #[default]
    Library,
    /// The user's own Rust, which also has `agc_runtime::command!`.
    Command,
    /// `agc run`
    Run,
    /// `agc lsp`
    Editor,
    /// `agc explore`. The schedule must be one for a trace.
    Explore,
}

impl Client {
    /// Whether it has a language server.
    pub fn has_editor(self) -> bool {
        matches!(self, Self::Command | Self::Editor)
    }
}

pub struct Context<'a> {
    pub syntax: &'a Syntax,
    pub semantics: &'a Semantics,
    pub sources: &'a Sources,
    pub names: Names<'a>,
    pub client: Client,
    /// Whether an equation must stay on the stack during its last call, for the report of a panic.
    pub keeps_frames: bool,
}

impl<'a> Context<'a> {
    /// A generated or standard name, spelt so that none of the user's gets in its way.
    pub fn own(&self, path: &'static str) -> Expr {
        name(self.names.path(path))
    }

    /// The same for a type.
    pub fn own_type(&self, path: &'static str, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::generic(self.names.path(path), arguments)
    }

    pub fn some(&self, value: Expr) -> Expr {
        self.own("Some").call([value])
    }

    pub fn clone_of(&self, place: Expr) -> Expr {
        self.own("Clone::clone").call([place.borrowed()])
    }

    pub fn default(&self) -> Expr {
        self.own("Default::default").call([])
    }

    pub fn arenas(&self) -> Type {
        self.own_type("Arenas", [])
    }

    /// `Attrs<'t>`
    pub fn attrs(&self) -> Type {
        self.own_type("Attrs", [tree_lifetime()])
    }

    /// The bound on the id of any sort.
    pub fn any_sort(&self) -> Type {
        self.own_type("rt::Sort", [Type::Binding("Language".into(), self.arenas().into())])
    }

    /// The name of a node in the equations of `production`.
    pub fn owner_name(&self, production: ProductionId, owner: Owner) -> &'a str {
        self.semantics.owner_name(self.syntax, production, owner)
    }

    pub fn id(&self, sort: SortId) -> Type {
        Type::named(self.names.sorts[sort].id.clone())
    }

    pub fn ty(&self, ty: &RustType) -> Type {
        match ty.spelling {
            Spelling::Written(place) if place.range().is_empty() => Type::Tuple(Vec::new()),
            Spelling::Written(place) => Type::Written(place),
            Spelling::Optional(_) => self.own_type("Option", [self.plain_type(ty)]),
            Spelling::Child(production, child) => self.child_type(production, child),
            Spelling::Id(sort) => self.id(sort),
            Spelling::Ids(sort) => self.own_type("rt::List", [tree_lifetime(), self.id(sort)]),
            Spelling::Strategy => {
                Type::Impl(self.own_type("rt::strategy::Strategy", [Type::named("'a")]).into())
            }
            Spelling::Conditions => self.own_type("rt::Findings", []),
            Spelling::Facts => Type::named("::agc_runtime::facts::Facts"),
            Spelling::Survey(it) if self.semantics.survey(it).is_some_and(|it| it.is_late) => {
                self.own_type("rt::Survey", [self.own_type("rt::Senders", [])])
            }
            Spelling::Survey(it) => {
                self.own_type("rt::Survey", [self.ty(&self.semantics.attributes[it].ty)])
            }
            Spelling::Delivery(it) => {
                self.own_type("rt::Delivery", [self.ty(&self.semantics.attributes[it].ty)])
            }
        }
    }

    /// The type that an attribute of some productions has within them.
    pub fn plain_type(&self, ty: &RustType) -> Type {
        let Spelling::Optional(place) = ty.spelling else { return self.ty(ty) };
        self.ty(&RustType { spelling: Spelling::Written(place), ..ty.clone() })
    }

    /// The type of a token's value.
    pub fn class_type(&self, class: ClassId) -> Type {
        let ty = self.syntax.classes[class].ty.as_ref();
        ty.map_or_else(|| Type::named("str").borrowed_for("'t"), |ty| self.ty(ty))
    }

    /// The type of one node or token of a child.
    pub fn element_type(&self, kind: ChildKind) -> Type {
        match kind {
            ChildKind::Node(sort) => self.id(sort),
            ChildKind::Token(class) => self.class_type(class),
            ChildKind::Flag(_) => Type::named("bool"),
        }
    }

    /// The type of a child in a view, and of its name in an equation.
    pub fn child_type(&self, production: ProductionId, child: ChildId) -> Type {
        let child = &self.syntax.productions[production].children[child];
        let element = self.element_type(child.kind);
        match (child.count, child.kind) {
            (Count::One, _) | (_, ChildKind::Flag(_)) => element,
            (Count::Optional, _) => self.own_type("Option", [element]),
            (Count::Many, _) => self.own_type("rt::List", [tree_lifetime(), element]),
        }
    }

    /// `Enum::Variant { field: value, … }`, as a pattern or an expression. In a pattern, a field
    /// without a value is ignored.
    pub fn variant(
        &self,
        enumeration: &Name,
        production: ProductionId,
        mut value: impl FnMut(ChildId) -> Option<Expr>,
    ) -> Expr {
        let all = &self.names.fields[production];
        let path = format!("{enumeration}::{}", self.names.variants[production]).into();
        let fields: Vec<_> =
            all.iter().filter_map(|(child, field)| Some((field.clone(), value(child)?))).collect();
        match all.is_empty() {
            true => Expr::Name(path),
            false => {
                Expr::Struct { path, rest: (fields.len() < all.len()).then(Name::default), fields }
            }
        }
    }

    /// The same in the view of the production's sort.
    pub fn view(
        &self,
        production: ProductionId,
        value: impl FnMut(ChildId) -> Option<Expr>,
    ) -> Expr {
        let sort = self.syntax.productions[production].sort;
        self.variant(&self.names.sorts[sort].view, production, value)
    }
}

pub fn tree_lifetime() -> Type {
    Type::named("'t")
}

/// A primitive type, which the user's items cannot hide.
pub fn primitive(name: &str) -> Type {
    Type::named(format!("::core::primitive::{name}"))
}
