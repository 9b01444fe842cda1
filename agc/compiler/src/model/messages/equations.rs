//! Equations that are missing, doubled or misplaced, and unknown names in them.

use super::common::listed;
use crate::mistake::{Mistake, Remedy};
use crate::model::code::Builtin;
use crate::model::ids::{ProductionId, SortId};
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::scope::{Ancestor, Scope};
use crate::model::semantics::{Attribute, Direction};
use crate::model::syntax::{Sort, Syntax};
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::Name;

/// Why an equation could not be filled in.
pub enum Gap {
    NotAsked,
    NotOnParent,
    NoChild,
    SeveralChildren,
    BrokenThread,
    NoAncestor(Ancestor),
}

/// `(a, b)` for an attribute with those parameters.
fn parameter_names(attribute: &Attribute) -> String {
    attribute.parameters.as_ref().map_or_else(String::new, |parameters| {
        format!("({})", parameters.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", "))
    })
}

/// `are_apart` if neither the production's file nor the attribute's imports the other.
pub fn missing_equation(
    scope: &Scope<'_>,
    production: ProductionId,
    target: Occurrence,
    gap: Gap,
    are_apart: bool,
) -> Mistake {
    let data = &scope.syntax.productions[production];
    let attribute = scope.semantics.attribute(target.slot);
    let owner = match target.owner {
        Owner::Parent => "self",
        Owner::Child(child) => &data.children[child].name,
        Owner::Computed(local, _) => &scope.semantics.attribute(local).name,
    };
    let (name, sort) = (&attribute.name, &scope.syntax.sorts[data.sort].name);
    let production = scope.syntax.production_name(production);
    let mistake =
        Mistake::error(data.place, format!("`{production}` has no equation for `{owner}.{name}`"))
            .also(attribute.place, format!("`{name}` is declared here"));
    let mistake = match gap {
        Gap::NotAsked => mistake,
        Gap::NotOnParent => mistake.note(format!("`{sort}` has no such attribute to pass down")),
        Gap::NoChild => mistake.note(format!("no child has `{name}` to copy")),
        Gap::SeveralChildren => mistake.note(format!(
            "`by copy` needs exactly one child with `{name}`, which is no list or option"
        )),
        Gap::NoAncestor(Ancestor { is_optional: true, .. }) => mistake
            .note(format!("`{sort}` is the start sort, but can also lie below other nodes"))
            .help(format!("add a start sort above it, such as `Root = {sort};`")),
        Gap::NoAncestor(Ancestor { sort: wanted, is_distant, .. }) => {
            let wanted = &scope.syntax.sorts[wanted].name;
            let how = if is_distant { "may lie in no" } else { "has a parent that is no" };
            mistake
                .note(format!("`{owner}` {how} `{wanted}`"))
                .help(format!("declare `{name}` as an `Option<{wanted}Id>`"))
        }
        Gap::BrokenThread => mistake
            .note("the chain does not go on from a list whose elements are each given their input"),
    };
    let equation = format!("{owner}.{name}{} = …;", parameter_names(attribute));
    let [one, other] = [data.place, attribute.place].map(|it| &scope.sources.files[it.file].name);
    if attribute.private && one != other {
        return mistake
            .note(format!("`{name}` is private, so only `{other}` can define it"))
            .help("give it a default there, or remove `private`");
    }
    let mistake = mistake.remedy(Remedy::Equation {
        owner: owner.to_owned(),
        attribute: name.clone(),
        parameters: parameter_names(attribute),
    });
    if !are_apart {
        return mistake.help(format!("add `{equation}`"));
    }
    let mistake = mistake
        .note(format!(
            "`{one}` adds `{production}` and `{other}` adds `{name}`, and neither imports the other"
        ))
        .help(format!("in a file that imports both, add `{production} {{ {equation} }}`"));
    match target.owner {
        Owner::Parent => mistake.help(format!("or give a default: `{sort}::_ {{ {equation} }}`")),
        _ => mistake,
    }
}

/// `production` is `None` for two defaults.
pub fn two_equations(
    (owner, name): (&str, &str),
    production: Option<String>,
    place: Place,
    first: Place,
) -> Mistake {
    let target = if owner.is_empty() { name.to_owned() } else { format!("{owner}.{name}") };
    let message = match production {
        Some(production) => format!("`{production}` has two equations for `{target}`"),
        None => format!("there are two defaults for `{target}`"),
    };
    let mistake = Mistake::error(place, message).also(first, "the other one").of_clash();
    if place.file == first.file {
        mistake
    } else {
        mistake.help("an `override` block replaces an imported equation")
    }
}

pub fn needless_override(place: Place) -> Mistake {
    Mistake::warning(place, "this `override` replaces no equation")
        .help("remove `override`, or import the file that it is meant for")
}

pub fn child_in_default(name: &Name) -> Mistake {
    Mistake::error(
        name.place,
        format!("a block of defaults names no child, so `{}` is unknown here", name.text),
    )
    .help("list the productions that have this child, as in `Exp::Add | Exp::Sub { … }`")
}

pub fn unknown_child(scope: &Scope<'_>, production: ProductionId, name: &Name) -> Mistake {
    let message =
        format!("`{}` has no child `{}`", scope.syntax.production_name(production), name.text);
    let mistake =
        Mistake::error(name.place, message).suggest(&name.text, scope.bound_names(production));
    let children = scope.syntax.productions[production].children.values();
    match scope.slot(scope.syntax.productions[production].sort, &name.text) {
        _ if !mistake.footers.is_empty() => mistake,
        Some(_) => mistake.help(format!("did you mean `self.{}`?", name.text)),
        None if children.len() == 0 => mistake.note("it has no children"),
        None => {
            mistake.note(format!("it has {}", listed(children.map(|child| child.name.as_str()))))
        }
    }
}

pub fn not_a_node(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` is not a node, so it has no attributes", name.text))
        .note("its name alone gives its value")
}

fn suggest_attribute(scope: &Scope<'_>, sort: SortId, name: &Name, mistake: Mistake) -> Mistake {
    let only = match scope.syntax.sorts[sort].productions.as_slice() {
        &[only] => Some(&scope.syntax.productions[only]),
        _ => None,
    };
    let children = only.iter().flat_map(|it| it.children.values()).map(|child| &child.name);
    let known = scope.slots[sort].keys().chain(children).filter(|known| **known != name.text);
    mistake.suggest(&name.text, known.map(String::as_str).chain(["span"]))
}

/// Whether `name` is close to an attribute of `sort`.
pub fn is_misspelling(scope: &Scope<'_>, sort: SortId, name: &Name) -> bool {
    !scope.semantics.attributes.values().any(|it| it.name == name.text)
        && !suggest_attribute(scope, sort, name, Mistake::error(name.place, "")).footers.is_empty()
}

/// `sort` lacks the attribute `name`, which `other` may declare elsewhere.
pub fn no_attribute(sort: &Sort, name: &str, place: Place, other: Option<&Attribute>) -> Mistake {
    let mistake = Mistake::error(place, format!("`{}` has no attribute `{name}`", sort.name));
    other.into_iter().fold(mistake, |mistake, other| {
        mistake.also(other.place, format!("`{name}` is declared here, but not on `{}`", sort.name))
    })
}

pub fn unknown_attribute(scope: &Scope<'_>, sort: SortId, name: &Name) -> Mistake {
    let text = &name.text;
    let mistake = |other| no_attribute(&scope.syntax.sorts[sort], text, name.place, other);
    let is_declared = |it: &&Attribute| it.name == *text && it.is_declared();
    if scope.slot(sort, &format!("{text}_in")).is_some() {
        mistake(None).help(format!(
            "the chain `{text}` comes in as `{text}_in` and goes out as `{text}_out`"
        ))
    } else if let Some(other) = scope.semantics.attributes.values().find(is_declared) {
        mistake(Some(other))
    } else {
        suggest_attribute(scope, sort, name, mistake(None)).of_unknown(Space::Member, &name.text)
    }
}

pub fn unknown_remote(scope: &Scope<'_>, name: &Name) -> Mistake {
    let known = scope.slots.values().flat_map(|slots| slots.keys());
    let known = known.chain(scope.printers.keys()).chain(scope.rewrites.keys()).map(String::as_str);
    Mistake::error(name.place, format!("no sort has an attribute `{}`", name.text))
        .of_unknown(Space::Member, &name.text)
        .suggest(&name.text, known.chain(Builtin::NAMED.map(|it| it.0)))
}

pub fn misplaced_equation(
    place: Place,
    owner: &Name,
    attribute: &Attribute,
    sort: &Sort,
) -> Mistake {
    let (name, sort) = (&attribute.name, &sort.name);
    let note = match attribute.direction {
        Direction::Inherited => format!(
            "`{name}` is inherited, so the productions with a child of the sort `{sort}` define it"
        ),
        _ => format!("`{name}` is synthesized, so the productions of `{sort}` define it"),
    };
    Mistake::error(place, format!("`{}.{name}` cannot be defined here", owner.text))
        .also(attribute.place, format!("`{name}` is declared here"))
        .note(note)
}

pub fn equation_for_collection(place: Place, attribute: &Attribute) -> Mistake {
    Mistake::error(place, format!("`{}` is collected, so it has no equation", attribute.name))
        .help(format!("add to it with `{} += …;`", attribute.name))
}

pub fn not_a_list(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` is not a list, so it takes no index", name.text))
}

pub fn wrong_parameters(place: Place, attribute: &Attribute) -> Mistake {
    let name = &attribute.name;
    let count = match attribute.parameters.as_ref().map(Vec::len) {
        None => "has no parameters".to_owned(),
        Some(1) => "takes 1 argument".to_owned(),
        Some(count) => format!("takes {count} arguments"),
    };
    Mistake::error(place, format!("`{name}` {count}"))
        .also(attribute.place, "declared here")
        .help(format!("write `{name}{}`", parameter_names(attribute)))
}

pub fn hidden_by_rest(dots: Place, parameter: Place, name: &str) -> Mistake {
    Mistake::error(dots, format!("`..` would hide the child or local `{name}`"))
        .also(parameter, "this parameter has the same name")
        .help("write the parameters out, or rename one of the two")
}

pub fn nothing_to_pass(dots: Place, name: &str) -> Mistake {
    Mistake::error(dots, format!("`..` passes on `{name}`, but no variable has that name here"))
        .help("write the arguments out, or give a variable the parameter's name")
}

pub fn wrong_remote_arguments(place: Place, attribute: &Attribute) -> Mistake {
    let parameters = attribute.parameters.iter().flatten().map(|it| it.name.as_str());
    let arguments = ["node"].into_iter().chain(parameters).collect::<Vec<_>>().join(", ");
    Mistake::error(place, format!("wrong number of arguments for `attrs.{}`", attribute.name))
        .help(format!("write `attrs.{}({arguments})`", attribute.name))
}

pub fn nested_equation(place: Place) -> Mistake {
    Mistake::error(place, "an equation cannot stand inside Rust code")
        .help("put the choice on its right side, as in `self.a = if … { … } else { … };`")
}

pub fn unknown_collection<'a>(name: &Name, known: impl Iterator<Item = &'a String>) -> Mistake {
    Mistake::error(name.place, format!("there is no collection `{}`", name.text))
        .of_unknown(Space::Member, &name.text)
        .suggest(&name.text, known.map(String::as_str).chain(["diagnostics"]))
}

pub fn effect_in_equation(place: Place, what: &str) -> Mistake {
    Mistake::error(place, format!("a {what} cannot stand inside an equation"))
        .help("make it a statement of the block, inside an `if` or `match` of its own")
}

pub fn no_effect(place: Place) -> Mistake {
    Mistake::error(place, "this statement neither contributes nor checks a condition")
        .note("it would never run: a block holds equations, `name += …`, `error!` and `warning!`")
}

pub fn not_computed(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` is not a computed child", name.text)).note(
        "`include` takes a child that is declared with `node`; all others are included anyway",
    )
}

pub fn never_collected(place: Place, collection: &Attribute, sort: &Sort) -> Mistake {
    Mistake::error(place, format!("nothing collects this contribution to `{}`", collection.name))
        .also(collection.place, "the collection")
        .note(format!("`{}` never lies below a node that has `{}`", sort.name, collection.name))
}

pub fn forward_in_default(word: &Name) -> Mistake {
    Mistake::error(word.place, "not every production of a sort can forward")
        .note("a forward is a node of the same sort, which would forward in its turn")
        .help("name the productions, as in `Exp::Neg | Exp::Not { forward …; }`")
}

pub fn two_forwards(production: &str, place: Place, first: Place) -> Mistake {
    Mistake::error(place, format!("`{production}` forwards twice"))
        .also(first, "it already forwards here")
        .help("choose in one `forward` with `if` or `match`, or replace the other in an `override` block")
}

/// For `_.name = …`.
pub fn no_child_has(scope: &Scope<'_>, name: &Name) -> Mistake {
    let (text, attributes) = (&name.text, || scope.semantics.attributes.values());
    let message = format!("no child inherits `{text}`");
    let inherited = || attributes().filter(|it| it.direction == Direction::Inherited);
    if let Some(other) = inherited().find(|it| it.name == *text) {
        return Mistake::warning(name.place, message)
            .also(other.place, format!("`{text}` is declared here, on other sorts"));
    }
    let mistake = Mistake::error(name.place, message);
    match attributes().find(|it| it.name == *text && it.is_declared()) {
        Some(other) => mistake.also(other.place, format!("`{text}` is synthesized")),
        None => mistake
            .suggest(text, inherited().map(|it| it.name.as_str()))
            .of_unknown(Space::Member, text),
    }
}

pub fn absent_attribute(
    place: Place,
    attribute: &Attribute,
    syntax: &Syntax,
    production: ProductionId,
) -> Mistake {
    let (name, production) = (&attribute.name, syntax.production_name(production));
    Mistake::error(place, format!("`{production}` has no attribute `{name}`"))
        .also(attribute.place, format!("`{name}` is declared here, on other productions"))
        .help(format!("add `{production}` after `on`"))
}
