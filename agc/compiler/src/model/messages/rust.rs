//! Mistakes in embedded Rust that show without rustc.

use crate::mistake::Mistake;
use crate::model::code::Builtin;
use crate::model::syntax::Sort;
use crate::source::Place;
use crate::syntax::Name;

pub fn impossible_name(name: &Name, what: &str) -> Mistake {
    let article = if what.starts_with('a') { "an" } else { "a" };
    Mistake::error(name.place, format!("{article} {what} cannot be called `{}`", name.text))
        .note("Rust allows this word as a name in no form")
}

pub fn name_of_sort_taken(item: &Name, sort: &Sort) -> Mistake {
    let (name, sort_name) = (&item.text, &sort.name);
    Mistake::error(item.place, format!("`{name}` is also a type of the sort `{sort_name}`"))
        .also(sort.place, format!("this sort has the types `{sort_name}Id` and `{sort_name}View`"))
        .help("rename the item or the sort; an import can be renamed with `as`")
}

pub fn generated_name_taken(item: &Name, is_public: bool) -> Mistake {
    let name = &item.text;
    let mistake = Mistake::warning(item.place, format!("this hides the generated `{name}`"))
        .note(format!("that gets a number after its name, as in `{name}2`"));
    mistake.help(match is_public {
        true => "rename this item, or make it private",
        false => "rename this item, or write the grammar's `super` paths with `crate`",
    })
}

pub fn variable_is_pattern(what: &str, name: &str, place: Place, item: Option<Place>) -> Mistake {
    let mistake = Mistake::error(place, format!("a {what} cannot be called `{name}`"))
        .note(format!("it is a variable in Rust, where `{name}` is a constructor or a constant"));
    item.into_iter().fold(mistake, |mistake, item| mistake.also(item, "declared here"))
}

pub fn wrong_builtin_arguments(name: &Name, builtin: Builtin) -> Mistake {
    let forms =
        builtin.forms().iter().map(|it| format!("`attrs.{}({})`", name.text, it.join(", ")));
    Mistake::error(name.place, format!("wrong number of arguments for `attrs.{}`", name.text))
        .help(format!("write {}", forms.collect::<Vec<_>>().join(" or ")))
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

pub fn bad_code(place: Place) -> Mistake {
    Mistake::error(place, "a `code` is a string of letters, digits, `-`, `_`, `.`, `/` and `:`")
        .help("write it as in `code = \"unused-name\"`")
        .note("for one that is computed, use `with_code` of a `Diagnostic`")
}

pub fn self_in_function(place: Place) -> Mistake {
    Mistake::error(place, "a function has no `self`")
        .help("take the node as a parameter, and read its attributes with `attrs.NAME(node)`")
}

pub fn effect_in_function(place: Place, what: &str) -> Mistake {
    Mistake::error(place, format!("a {what} cannot stand inside a function"))
        .help("return the item, or a `fault!`, and add it with `+=` in the caller's block")
}

pub fn function_in_declaration(name: &Name, function: Place) -> Mistake {
    Mistake::error(name.place, format!("a declaration cannot call `{}`", name.text))
        .also(function, "this leads to recursion, or to `attrs`, `fault!` or `tree!`")
        .note("such a function works for an equation, a statement or a rule")
        .help("if it only recurs, put it in a `rust { … }` block")
}
