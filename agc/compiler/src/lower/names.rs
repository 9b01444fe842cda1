//! Every name in generated code. The user's items share its module, so each generated name either
//! avoids all identifiers of the grammar or is a public name that gives way to the user's.

use super::rust::Name;
use crate::ids::Table;
use crate::model::{
    ChildId, ClassId, GENERATED, Grammar, Prelude, ProductionId, SortId, is_keyword,
};
use heck::{ToSnakeCase, ToUpperCamelCase};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::collections::hash_map::Entry;

/// The names of Rust's prelude that generated code uses, with their full paths.
const PRELUDE: [(&str, &str); 11] = [
    ("Sized", "::core::marker::Sized"),
    ("Option", "::core::option::Option"),
    ("Some", "::core::option::Option::Some"),
    ("None", "::core::option::Option::None"),
    ("Result", "::core::result::Result"),
    ("Ok", "::core::result::Result::Ok"),
    ("Err", "::core::result::Result::Err"),
    ("Vec", "::std::vec::Vec"),
    ("String", "::std::string::String"),
    ("Default", "::core::default::Default"),
    ("Clone", "::core::clone::Clone"),
];

/// The variables that no variable of the user's can meet, so that only items are in their way.
const PARAMETERS: [&str; 4] = ["text", "sources", "algebra", "parts"];

/// `name` as a Rust identifier.
pub fn escape(name: &str) -> Name {
    if is_keyword(name) { format!("r#{name}").into() } else { name.into() }
}

/// `name` in snake case, fit to be a part of an identifier.
pub fn snake(name: &str) -> String {
    // Most names are in lower case already, and heck is slow.
    let name = name.trim_ascii_start();
    let mut bytes = name.as_bytes().to_vec();
    let (mut is_plain, mut last) = (true, b'_');
    for byte in &mut bytes {
        match *byte {
            b'a'..=b'z' | b'0'..=b'9' => {}
            b' ' | b'_' if last != b'_' => *byte = b'_',
            _ => is_plain = false,
        }
        last = *byte;
    }
    is_plain &= last != b'_';
    let plain = String::from_utf8(bytes).ok().filter(|_| is_plain);
    let name = plain.unwrap_or_else(|| name.to_snake_case());
    if name.starts_with(char::is_alphabetic) { name } else { format!("x{name}") }
}

/// Hands out names that differ from each other and from keywords.
#[derive(Clone, Default)]
pub struct Namespace {
    /// Each name, with the last number that was put after it, so that no number is tried twice.
    taken: FxHashMap<Name, usize>,
}

impl Namespace {
    pub fn without<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Self {
        Self { taken: reserved.into_iter().map(|name| (name.into(), 1)).collect() }
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.entry(name.into()).or_insert(1);
    }

    /// `wanted`, with a number after it if that is taken.
    pub fn fresh(&mut self, wanted: &str) -> Name {
        self.fresh_beside(wanted, &FxHashSet::default())
    }

    /// Like [`Namespace::fresh`], and none of `words` either.
    pub fn fresh_beside(&mut self, wanted: &str, words: &FxHashSet<String>) -> Name {
        let is_free = |name: &str| {
            !is_keyword(name)
                && !matches!(name, "self" | "super" | "crate")
                && !words.contains(name)
        };
        let last = match self.taken.entry(wanted.into()) {
            Entry::Vacant(entry) if is_free(wanted) => return entry.insert_entry(1).key().clone(),
            Entry::Vacant(_) => None,
            Entry::Occupied(entry) => Some(*entry.get()),
        };
        let (mut name, mut number) = (Name::from(wanted), last.unwrap_or(1));
        while !is_free(&name) || self.taken.contains_key(&name) {
            number += 1;
            name = format!("{wanted}{number}").into();
        }
        if let Some(last) = last.and_then(|_| self.taken.get_mut(wanted)) {
            *last = number;
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

pub struct SortNames {
    /// `ExpId`
    pub id: Name,
    /// `ExpView`
    pub view: Name,
    /// The enum of stored nodes.
    pub node: Name,
    /// The field of the arenas; also the sort's name in snake case, and unique.
    pub arena: Name,
}

/// They are used only if the class has a type.
pub struct ClassNames {
    /// The type that stands for the class.
    pub marker: Name,
    /// The field of the arenas that holds its values.
    pub values: Name,
    /// The function `fn(&str) -> Result<T, String>`.
    pub convert: Name,
    /// The cell that holds a value which borrows, and the alias for the value's type.
    pub cell: Name,
    pub alias: Name,
}

pub struct Names<'a> {
    pub sorts: Table<SortId, SortNames>,
    pub classes: Table<ClassId, ClassNames>,
    /// A production's variant in both enums of its sort.
    pub variants: Table<ProductionId, Name>,
    /// A child's field in that variant.
    pub fields: Table<ProductionId, Table<ChildId, Name>>,
    prelude: &'a Prelude,
    paths: RefCell<FxHashMap<&'static str, Name>>,
}

impl<'a> Names<'a> {
    pub fn new(Grammar { syntax, prelude, .. }: &'a Grammar) -> Self {
        let (mut items, mut fields) = (Namespace::default(), Namespace::default());
        let mut item = |wanted: String| items.fresh_beside(&wanted, &prelude.words);
        let camel = |name: &str| snake(name).to_upper_camel_case();
        let sorts = syntax.sorts.map(|_, sort| SortNames {
            id: format!("{}Id", sort.name).into(),
            view: format!("{}View", sort.name).into(),
            node: item(camel(&sort.name) + "Node"),
            arena: fields.fresh(&snake(&sort.name)),
        });
        let classes = syntax.classes.map(|_, class| ClassNames {
            marker: item(camel(&class.name) + "Class"),
            values: fields.fresh(&snake(&class.name)),
            convert: item(format!("convert_{}", snake(&class.name))),
            cell: item(camel(&class.name) + "Cell"),
            alias: item(camel(&class.name) + "Lent"),
        });
        Self {
            sorts,
            classes,
            variants: syntax
                .productions
                .map(|_, it| escape(it.name.as_ref().unwrap_or(&syntax.sorts[it.sort].name))),
            fields: syntax.productions.map(|_, it| it.children.map(|_, child| escape(&child.name))),
            prelude,
            paths: RefCell::default(),
        }
    }

    /// For the public names that a grammar asks for, which give way to its own items.
    pub fn public(&self) -> Namespace {
        Namespace::without(self.prelude.defined.iter().map(String::as_str).chain(GENERATED))
    }

    /// For a method of `Tree`, which gives way to one of the grammar's.
    pub fn tree_method(&self, wanted: &str) -> Name {
        Namespace::default().fresh_beside(wanted, &self.prelude.tree_methods)
    }

    /// Whether the grammar's Rust may mean something of its own by `name`.
    pub fn is_users(&self, name: &str) -> bool {
        let Prelude { defined, tree_methods, words, is_open, .. } = self.prelude;
        defined.contains(name) || tree_methods.contains(name) || *is_open && words.contains(name)
    }

    /// Every identifier of the grammar.
    pub fn words(&self) -> &FxHashSet<String> {
        &self.prelude.words
    }

    /// How to spell a path whose first name the user's items might hide or clash with. A private
    /// name must not end in `Id`, `View`, `Node` or a digit.
    pub fn path(&self, path: &'static str) -> Name {
        let spell = || {
            let (first, rest) = path.split_at(path.find("::").unwrap_or(path.len()));
            format!("{}{rest}", self.first_name(first)).into()
        };
        self.paths.borrow_mut().entry(path).or_insert_with(spell).clone()
    }

    pub fn first_name(&self, name: &str) -> Name {
        let Prelude { defined, words, is_open, .. } = self.prelude;
        if let Some(&(_, path)) = PRELUDE.iter().find(|&&(short, _)| short == name) {
            return if defined.contains(name) || *is_open { path } else { name }.into();
        }
        let is_unseen = PARAMETERS.contains(&name) && !is_open;
        let avoided = if GENERATED.contains(&name) || is_unseen { defined } else { words };
        Namespace::default().fresh_beside(name, avoided)
    }
}
