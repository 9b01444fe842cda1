//! What is known of a Rust value without rustc: where it holds the ids of which sorts.
//!
//! A shape is never a guess. A name such as `Vec` or `get` counts only if nothing in the grammar's
//! Rust can have given it another meaning.

use super::parse::{self, word};
use crate::mistake::Mistakes;
use crate::model::ids::SortId;
use crate::model::scope::Scope;
use crate::model::syntax::{Child, ChildKind, Count};
use crate::model::types::{RustType, Spelling};
use proc_macro2::{TokenStream, TokenTree};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use syn::{GenericArgument, PathArguments, Type};

/// A type, without its references.
#[derive(Clone, Default)]
pub enum Shape {
    #[default]
    Unknown,
    Id(SortId),
    Option(Rc<Shape>),
    /// A list, a slice, a vector or a set.
    List(Rc<Shape>),
    Iterator(Rc<Shape>),
    /// Its keys and its values.
    Map(Rc<Shape>, Rc<Shape>),
    Tuple(Rc<[Shape]>),
}

impl Shape {
    pub fn of_child(child: &Child) -> Self {
        let ChildKind::Node(sort) = child.kind else { return Self::Unknown };
        Self::Id(sort).times(child.count)
    }

    pub fn times(self, count: Count) -> Self {
        match count {
            Count::One => self,
            Count::Optional => Self::Option(self.into()),
            Count::Many => Self::List(self.into()),
        }
    }

    /// One of two shapes of the same type.
    pub fn or(self, other: Self) -> Self {
        if matches!(self, Self::Unknown) { other } else { self }
    }

    /// What a loop over it gives.
    pub fn item(&self) -> Self {
        match self {
            Self::Option(it) | Self::List(it) | Self::Iterator(it) => Self::clone(it),
            Self::Map(key, value) => Self::Tuple([Self::clone(key), Self::clone(value)].into()),
            _ => Self::Unknown,
        }
    }

    /// What an index or a key leads to. A range would lead to a slice, of which no attribute can be
    /// read, but which must not be taken for a container inside the list.
    pub fn entry(&self) -> Self {
        match self {
            Self::List(it) if matches!(**it, Self::Id(_)) => Self::clone(it),
            Self::Map(_, value) => Self::clone(value),
            _ => Self::Unknown,
        }
    }

    /// What its method `name` gives to a closure that is its last argument.
    pub fn given(&self, name: &str) -> Self {
        match (self, name) {
            (Self::Option(_) | Self::Iterator(_), "map" | "filter" | "inspect")
            | (
                Self::Option(_),
                "and_then" | "is_some_and" | "is_none_or" | "map_or" | "map_or_else",
            )
            | (Self::Iterator(_), "any" | "all" | "find" | "position" | "for_each" | "fold")
            | (Self::Iterator(_), "filter_map" | "find_map" | "flat_map" | "map_while")
            | (Self::Iterator(_), "take_while" | "skip_while" | "max_by_key" | "min_by_key") => {
                self.item()
            }
            _ => Self::Unknown,
        }
    }

    /// What its method `name` gives. `last` is its last argument, or what that gives if it is a closure.
    pub fn result(&self, name: &str, last: Self) -> Self {
        let option = |it: Self| Self::Option(it.into());
        let iterator = |it: Self| Self::Iterator(it.into());
        match (self, name) {
            (_, "clone")
            | (Self::Option(_) | Self::Iterator(_), "copied" | "cloned" | "filter" | "inspect")
            | (Self::Option(_), "as_ref" | "or" | "or_else")
            | (Self::List(_), "to_vec" | "as_slice")
            | (
                Self::Iterator(_),
                "rev" | "skip" | "take" | "skip_while" | "take_while" | "chain",
            ) => self.clone(),
            (Self::Option(_), "unwrap" | "expect" | "unwrap_or" | "unwrap_or_else" | "flatten") => {
                self.item()
            }
            (Self::Option(_), "map") => option(last),
            (Self::Option(_), "and_then") | (Self::Iterator(_), "find_map") => option(last.item()),
            (Self::Option(_) | Self::List(_) | Self::Map(..), "iter" | "into_iter") => {
                iterator(self.item())
            }
            (Self::List(_), "at") => self.item(),
            (Self::List(_), "first" | "last")
            | (Self::Iterator(_), "next" | "last" | "nth" | "find" | "max_by_key" | "min_by_key") => {
                option(self.item())
            }
            (Self::List(_), "get") | (Self::Map(..), "get" | "get_local") => option(self.entry()),
            (Self::Map(key, _), "keys") => Self::Iterator(key.clone()),
            (Self::Map(_, value), "values") => Self::Iterator(value.clone()),
            (Self::Iterator(_), "map") => iterator(last),
            (Self::Iterator(_), "filter_map" | "flat_map" | "map_while") => iterator(last.item()),
            (Self::Iterator(_), "flatten") => iterator(self.item().item()),
            (Self::Iterator(_), "enumerate") => {
                iterator(Self::Tuple([Self::Unknown, self.item()].into()))
            }
            (Self::Iterator(_), "zip") => iterator(Self::Tuple([self.item(), last.item()].into())),
            _ => Self::Unknown,
        }
    }
}

/// Which names have their usual meaning.
pub struct Vocabulary<'a> {
    pub scope: &'a Scope<'a>,
    /// The identifiers of the grammar's Rust items.
    words: FxHashSet<String>,
    /// Those that it declares, or imports under another name.
    declared: FxHashSet<String>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        let (mut all, sections) = (Vec::new(), scope.prelude.sections.iter());
        let sections =
            sections.filter_map(|&it| parse::tokens(it, scope.sources, &mut Mistakes::default()));
        sections.for_each(|tokens| identifiers(tokens, &mut all));
        let declares = ["struct", "enum", "union", "type", "as", "macro_rules"];
        let declared =
            all.windows(2).filter(|it| declares.contains(&&*it[0])).map(|it| it[1].clone());
        Self { scope, declared: declared.collect(), words: all.into_iter().collect() }
    }

    /// Whether the name of a type, constructor or macro means what it does in `std` or the runtime.
    pub fn is_standard(&self, name: &str) -> bool {
        let prelude = self.scope.prelude;
        let may_be_foreign = prelude.imports_unknown || name == "Some";
        !(prelude.is_open
            || self.declared.contains(name)
            || may_be_foreign && prelude.defined.contains(name))
    }

    /// Whether no trait of the user's can have a method of this name.
    pub fn is_standard_method(&self, name: &str) -> bool {
        let prelude = self.scope.prelude;
        let may_be_own = self.words.contains("impl")
            && self.words.contains("trait")
            && self.words.contains(name);
        !(prelude.is_open || prelude.imports_unknown || may_be_own)
    }

    /// Whether `*` and `[…]` do only what they do in `std`.
    pub fn has_standard_operators(&self) -> bool {
        !self.words.contains("Deref") && !self.words.contains("Index")
    }

    /// The sort whose name, with `suffix`, is `name`.
    pub fn sort(&self, name: &str, suffix: &str) -> Option<SortId> {
        self.scope.names.sorts.get(name.strip_suffix(suffix)?).copied()
    }

    pub fn declared_type(&self, ty: &RustType) -> Shape {
        match ty.spelling {
            Spelling::Id(sort) => Shape::Id(sort),
            Spelling::Ids(sort) => Shape::Id(sort).times(Count::Many),
            Spelling::Child(production, child) => {
                Shape::of_child(&self.scope.syntax.productions[production].children[child])
            }
            _ => syn::parse_str(&ty.key).map_or(Shape::Unknown, |it| self.written_type(&it)),
        }
    }

    pub fn written_type(&self, ty: &Type) -> Shape {
        match ty {
            Type::Reference(it) => self.written_type(&it.elem),
            Type::Paren(it) => self.written_type(&it.elem),
            Type::Slice(it) => Shape::List(self.written_type(&it.elem).into()),
            Type::Tuple(it) => {
                Shape::Tuple(it.elems.iter().map(|it| self.written_type(it)).collect())
            }
            Type::Path(it) if it.qself.is_none() => self.path(&it.path).unwrap_or_default(),
            _ => Shape::Unknown,
        }
    }

    fn path(&self, path: &syn::Path) -> Option<Shape> {
        let (first, last) = (word(&path.segments.first()?.ident), path.segments.last()?);
        let (name, is_short) = (word(&last.ident), path.segments.len() == 1);
        let PathArguments::AngleBracketed(arguments) = &last.arguments else {
            return self.sort(&name, "Id").filter(|_| is_short).map(Shape::Id);
        };
        let is_library = matches!(&*first, "std" | "agc_runtime")
            && !self.scope.prelude.defined.contains(&first);
        let mut types = arguments.args.iter().filter_map(|it| match it {
            GenericArgument::Type(ty) => Some(Rc::new(self.written_type(ty))),
            _ => None,
        });
        match &*name {
            _ if !(if is_short { self.is_standard(&name) } else { is_library }) => None,
            "Option" => Some(Shape::Option(types.next()?)),
            "Vec" | "VecDeque" | "List" | "Seq" | "HashSet" | "BTreeSet" => {
                Some(Shape::List(types.next()?))
            }
            "HashMap" | "BTreeMap" | "Env" => Some(Shape::Map(types.next()?, types.next()?)),
            _ => None,
        }
    }
}

fn identifiers(tokens: TokenStream, all: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Ident(it) => all.push(word(&it)),
            TokenTree::Group(it) => identifiers(it.stream(), all),
            _ => {}
        }
    }
}
