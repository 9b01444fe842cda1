//! Mistakes in remote contributions, and in `drop`.

use super::equations::unknown_collection;
use crate::mistake::Mistake;
use crate::model::scope::Scope;
use crate::source::Place;
use crate::syntax::Name;

/// `name` stands in `attrs.name(node) += …`.
pub fn not_a_collection(scope: &Scope<'_>, name: &Name) -> Mistake {
    let text = &name.text;
    if text == "diagnostics" {
        return Mistake::error(name.place, "`diagnostics` belongs to no one node")
            .help("write `diagnostics += …;`, or `error!(node, …)` to report at another node");
    }
    match scope.semantics.attributes.values().find(|it| it.name == *text && it.is_declared()) {
        Some(other) => Mistake::error(name.place, format!("`{text}` is not a collection"))
            .also(other.place, "declared here")
            .help("only what is declared with `collect` can be added to"),
        None => unknown_collection(name, scope.collections.keys()),
    }
}

pub fn not_one_target(place: Place, name: &Name) -> Mistake {
    let name = &name.text;
    Mistake::error(place, "a remote contribution names exactly one node")
        .help(format!("write `attrs.{name}(node) += …;`, or `{name} += …;` for the nearest node"))
}

pub fn drop_without_override(name: &Name) -> Mistake {
    Mistake::error(name.place, "`drop` can stand only in an `override` block")
        .help(format!("write `override Sort::Name {{ drop {}; }}`", name.text))
}

pub fn needless_drop(name: &Name) -> Mistake {
    let text = &name.text;
    Mistake::warning(name.place, "this `drop` drops nothing")
        .note(format!("no block of an imported file adds to `{text}` in these productions"))
}
