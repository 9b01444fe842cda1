//! Mistakes in embedded Rust that show without rustc.

use crate::mistake::Mistake;
use crate::source::Place;
use crate::syntax::Name;

pub fn impossible_name(name: &Name, what: &str) -> Mistake {
    let article = if what.starts_with('a') { "an" } else { "a" };
    Mistake::error(name.place, format!("{article} {what} cannot be called `{}`", name.text))
        .note("Rust allows this word as a name in no form")
}

pub fn bad_rust_token(place: Place) -> Mistake {
    Mistake::error(place, "this is not a valid Rust token")
}

pub fn bad_rust(place: Place, error: &syn::Error) -> Mistake {
    let cause = error.to_string();
    let mistake = Mistake::error(place, format!("this is not valid Rust: {cause}"));
    if cause.starts_with("unexpected token") {
        mistake.help("is a `;` missing before it?")
    } else {
        mistake
    }
}

pub fn elided_lifetime(place: Place) -> Mistake {
    Mistake::error(place, "this reference needs a lifetime")
        .help("a value that is kept can borrow only from the tree: use `'t`, as in `&'t str`")
}

pub fn attrs_passed_on(place: Place) -> Mistake {
    Mistake::error(place, "`attrs` cannot be passed on")
        .note("agc must see every dependency, so read attributes here with `attrs.NAME(node)`")
}

pub fn bad_report(place: Place, name: &str) -> Mistake {
    Mistake::error(place, format!("`{name}!` takes a place and then a format string"))
        .help(format!("write `{name}!(self, \"…\")`, or name a child instead of `self`"))
}
