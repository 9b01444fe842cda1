//! What the `use` declarations and `rust` blocks of a grammar bring into its module.

use super::facts::Verb;
use super::syntax::Syntax;
use crate::source::Place;
use crate::syntax::Name;
use rustc_hash::FxHashSet;

/// The names of the types that are known to be `Copy`, apart from Rust's own.
pub type CopyTypes = FxHashSet<String>;

/// The public items that a module has under the same names whatever its grammar, the parser's last.
pub const GENERATED: [&str; 6] = ["Tree", "Attrs", "Builder", "Algebra", "parse", "parse_with"];

/// An item that the grammar's Rust declares or imports.
#[derive(Debug)]
pub struct RustItem {
    pub name: Name,
    pub is_public: bool,
    /// Whether it is a constant or a constructor, which no variable can be named after.
    pub is_pattern: bool,
    pub is_function: bool,
}

/// The user's Rust items, which share a module with the generated code.
#[derive(Debug, Default)]
pub struct Prelude {
    /// The text of the items, in order.
    pub sections: Vec<Place>,
    /// Imports that an earlier section already has, and items that an earlier instance has. Rust refuses a second one, but each file of a
    /// grammar should be free to name what it needs.
    pub repeats: Vec<Place>,
    pub items: Vec<RustItem>,
    /// The names that the items bring into scope.
    pub defined: FxHashSet<String>,
    /// Those that `macro_rules!` defines, and all imported names, any of which may be a macro.
    pub macros: FxHashSet<String>,
    /// The functions in their `impl Tree` blocks.
    pub tree_methods: FxHashSet<String>,
    /// The ids of sorts, and those of the items that derive `Copy` or stand for such a type.
    pub copy_types: CopyTypes,
    /// Whether a `use …::*` or a macro may bring in more.
    pub is_open: bool,
    /// Whether it imports something from the user's crate or its dependencies, which may be a trait.
    pub imports_unknown: bool,
    /// Every identifier in the grammar's files.
    pub words: FxHashSet<String>,
}

impl Prelude {
    /// The statement for an editor that a macro of this name is, unless the grammar has its own.
    pub fn verb(&self, name: &str) -> Option<Verb> {
        Verb::named(name).filter(|_| !self.macros.contains(name))
    }

    /// The items that have the name of a [generated](GENERATED) one.
    pub fn rivals(&self, syntax: &Syntax) -> impl Iterator<Item = &RustItem> {
        let names = if syntax.has_parser() { &GENERATED[..] } else { &GENERATED[..4] };
        self.items.iter().filter(|item| names.contains(&item.name.text.as_str()))
    }

    /// Whether `item` can lie in an inner module, and leave its name free in the outer one. That
    /// would change what `super` means.
    pub fn can_hide(&self, item: &RustItem) -> bool {
        !item.is_public && !self.words.contains("super")
    }
}
