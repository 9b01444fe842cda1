//! Every name in generated code. The user's items share its module, so each generated name either
//! avoids all identifiers of the grammar or is a public name that gives way to the user's.

use crate::ids::Table;
use crate::model::{ChildId, ClassId, GENERATED, Grammar, ProductionId, SortId, is_keyword};
use heck::{ToSnakeCase, ToUpperCamelCase};
use rustc_hash::{FxHashMap, FxHashSet};

/// The names of Rust's prelude that generated code uses, with their full paths.
const PRELUDE: [(&str, &str); 14] = [
    ("Sized", "::core::marker::Sized"),
    ("Option", "::core::option::Option"),
    ("Some", "::core::option::Option::Some"),
    ("None", "::core::option::Option::None"),
    ("Result", "::core::result::Result"),
    ("Ok", "::core::result::Result::Ok"),
    ("Err", "::core::result::Result::Err"),
    ("Vec", "::std::vec::Vec"),
    ("String", "::std::string::String"),
    ("Box", "::std::boxed::Box"),
    ("Default", "::core::default::Default"),
    ("Clone", "::core::clone::Clone"),
    ("Fn", "::core::ops::Fn"),
    ("Iterator", "::core::iter::Iterator"),
];

/// `name` as a Rust identifier.
pub fn escape(name: &str) -> String {
    if is_keyword(name) { format!("r#{name}") } else { name.to_owned() }
}

/// `name` in snake case, fit to be a part of an identifier.
pub fn snake(name: &str) -> String {
    // Most names are in lower case already, and heck is slow.
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit())
    };
    let name = name.trim_start_matches(' ');
    let name = match name.split([' ', '_']).all(is_word) {
        true => name.replace(' ', "_"),
        false => name.to_snake_case(),
    };
    if name.starts_with(char::is_alphabetic) { name } else { format!("x{name}") }
}

/// Hands out names that differ from each other and from keywords.
#[derive(Clone, Default)]
pub struct Namespace {
    /// Each name, with the last number that was put after it, so that no number is tried twice.
    taken: FxHashMap<String, usize>,
}

impl Namespace {
    pub fn reserve(&mut self, name: &str) {
        self.taken.entry(name.to_owned()).or_insert(1);
    }

    /// `wanted`, with a number after it if that is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        self.fresh_beside(wanted, &FxHashSet::default())
    }

    /// Like [`Namespace::fresh`], and none of `words` either.
    pub fn fresh_beside(&mut self, wanted: &str, words: &FxHashSet<String>) -> String {
        let last = self.taken.get(wanted).copied();
        let (mut name, mut number) = (wanted.to_owned(), last.unwrap_or(1));
        while is_keyword(&name)
            || matches!(name.as_str(), "self" | "super" | "crate")
            || words.contains(&name)
            || self.taken.contains_key(&name)
        {
            number += 1;
            name = format!("{wanted}{number}");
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
    pub id: String,
    /// `ExpView`
    pub view: String,
    /// The enum of stored nodes.
    pub node: String,
    /// The field of `§Arenas`; also the sort's name in snake case, and unique.
    pub arena: String,
}

pub struct ClassNames {
    /// The field of `§Arenas` that holds the values, if the class keeps any.
    pub values: String,
    /// The function `fn(&str) -> Result<T, String>`, if the class has a type.
    pub convert: String,
    /// The cell that holds a value which borrows, and the alias for the value's type.
    pub cell: String,
    pub alias: String,
}

pub struct Names {
    pub sorts: Table<SortId, SortNames>,
    pub classes: Table<ClassId, ClassNames>,
    /// A production's variant in both enums of its sort.
    pub variants: Table<ProductionId, String>,
    /// A child's field in that variant.
    pub fields: Table<ProductionId, Table<ChildId, String>>,
    words: FxHashSet<String>,
    defined: FxHashSet<String>,
    is_open: bool,
}

impl Names {
    pub fn new(Grammar { syntax, prelude, .. }: &Grammar) -> Self {
        let (mut items, mut fields) = (Namespace::default(), Namespace::default());
        let words = &prelude.words;
        let sorts = syntax.sorts.map(|_, sort| SortNames {
            id: format!("{}Id", sort.name),
            view: format!("{}View", sort.name),
            node: items
                .fresh_beside(&format!("{}Node", snake(&sort.name).to_upper_camel_case()), words),
            arena: fields.fresh(&snake(&sort.name)),
        });
        let classes = syntax.classes.map(|_, class| ClassNames {
            values: fields.fresh(&snake(&class.name)),
            convert: items.fresh_beside(&format!("convert_{}", snake(&class.name)), words),
            cell: items
                .fresh_beside(&format!("{}Cell", snake(&class.name).to_upper_camel_case()), words),
            alias: items
                .fresh_beside(&format!("{}Lent", snake(&class.name).to_upper_camel_case()), words),
        });
        Self {
            sorts,
            classes,
            variants: syntax
                .productions
                .map(|_, it| escape(it.name.as_ref().unwrap_or(&syntax.sorts[it.sort].name))),
            fields: syntax.productions.map(|_, it| it.children.map(|_, child| escape(&child.name))),
            words: words.clone(),
            defined: prelude.defined.clone(),
            is_open: prelude.is_open,
        }
    }

    /// Every identifier of the grammar.
    pub fn words(&self) -> &FxHashSet<String> {
        &self.words
    }

    /// How `§name` is spelt. A private name must not end in `Id`, `View`, `Node` or a digit.
    pub fn marked(&self, name: &str) -> String {
        if let Some(&(_, path)) = PRELUDE.iter().find(|&&(short, _)| short == name) {
            let is_hidden = self.defined.contains(name) || self.is_open;
            return if is_hidden { path } else { name }.to_owned();
        }
        let avoided = if GENERATED.contains(&name) { &self.defined } else { &self.words };
        Namespace::default().fresh_beside(name, avoided)
    }
}
