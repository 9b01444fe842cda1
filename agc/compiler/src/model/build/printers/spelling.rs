//! What Tera calls a name of the grammar. It has only ASCII names, and reserves some of them.
//!
//! Each name that agc makes up starts with `__`. No name starts with a digit, so one after that
//! keeps the kinds apart.

use crate::syntax::template::{RESERVED, is_plain};

/// A child, a local or a variable.
pub fn variable(name: &str) -> String {
    let is_free = is_plain(name) && !RESERVED.contains(&name) && !name.starts_with("__");
    if is_free { name.to_owned() } else { encoded(0, name) }
}

/// `self.name`, where that is an attribute.
pub fn attribute(name: &str) -> String {
    let is_free = name.is_ascii() && !name.starts_with("tera_");
    if is_free { format!("__{name}") } else { encoded(1, name) }
}

/// `self.name`, where that is a child or a local that a variable hides.
pub fn hidden(name: &str) -> String {
    encoded(2, name)
}

/// The text of the `super()` at `offset`, inside this many sections.
pub fn inherited(nesting: usize, offset: usize) -> String {
    format!("__3_{nesting}_{offset}")
}

fn encoded(kind: u8, name: &str) -> String {
    let spell = |c: char| match c.is_ascii_alphanumeric() {
        true => c.to_string(),
        false => format!("_{:x}_", u32::from(c)),
    };
    format!("__{kind}{}", name.chars().map(spell).collect::<String>())
}
