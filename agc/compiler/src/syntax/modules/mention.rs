//! A name where it stands in a file, and the kinds of thing that have names.

use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::ast::Name;

/// A name with its space.
pub type Key = (Space, String);

/// Where a name is declared several ways, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// It is only used, and left to another file to declare.
    Free,
    /// A sort without a production.
    Open,
    Sort,
    Token,
    Attribute,
    Chain,
    Rewrite,
    Printer,
    Part,
    Function,
    Item,
}

impl Kind {
    /// `name` itself and then the names that come with it, each time in the same order.
    pub fn spellings(self, space: Space, name: &str) -> Vec<Key> {
        let derived = match (self, space) {
            (Self::Token, _) => Vec::new(),
            (_, Space::Symbol) => {
                vec![(Space::Item, format!("{name}Id")), (Space::Item, format!("{name}View"))]
            }
            (Self::Chain, _) => vec![(space, format!("{name}_in")), (space, format!("{name}_out"))],
            (_, Space::Printer) => vec![(Space::Member, format!("print_{name}"))],
            (_, Space::Item) => vec![(space, format!("{name}!"))],
            _ => Vec::new(),
        };
        [(space, name.to_owned())].into_iter().chain(derived).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It declares the name or, with [`Kind::Free`], surely uses it.
    Sure(Kind),
    /// A word of Rust that must be spelled anew.
    Spelled,
    /// The type of an algebra for this sort. An algebra has one for a private sort too.
    Carrier,
    /// A method of an algebra, whose name starts with that of this sort.
    Method,
    /// It may be the name. The model decides, and translates it if it is.
    Possible,
    /// The path of a template, which may read any attribute.
    Template,
}

#[derive(Debug)]
pub struct Mention {
    pub key: Key,
    pub place: Place,
    pub form: Form,
}

impl Mention {
    pub fn new(space: Space, name: &Name, form: Form) -> Self {
        Self { key: (space, name.text.clone()), place: name.place, form }
    }

    pub fn declares(&self) -> Option<Kind> {
        match self.form {
            Form::Sure(kind) if kind != Kind::Free => Some(kind),
            _ => None,
        }
    }
}
