//! Mistakes in rules, strategies and the form of quotations.

use crate::mistake::Mistake;
use crate::model::rewrites::{Combinator, Rewrite, Variable};
use crate::renaming::Space;
use crate::source::Place;
use crate::syntax::Name;

pub fn unlike_rules(name: &Name, first: Place) -> Mistake {
    Mistake::error(name.place, format!("the blocks of `{}` differ in their parameters", name.text))
        .also(first, "the first block")
        .of_clash()
        .note("blocks of one name are one set of rules")
}

pub fn built_in_strategy(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` is built in", name.text))
        .help("choose another name here")
}

pub fn patterns_without_sort(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("the patterns of `{}` need a sort", name.text))
        .help(format!("write `rules {} on SORT {{ … }}`", name.text))
}

pub fn unknown_rewrite<'a>(name: &Name, known: impl Iterator<Item = &'a String>) -> Mistake {
    Mistake::error(name.place, format!("there are no rules and no rewrite called `{}`", name.text))
        .of_unknown(Space::Member, &name.text)
        .suggest(&name.text, known.map(String::as_str).chain(Combinator::ALL))
}

/// `has_node` tells a call through `attrs` from one in a strategy.
pub fn wrong_rewrite_arguments(place: Place, callee: &Rewrite, has_node: bool) -> Mistake {
    let parameters = callee.parameters.iter().map(|it| it.name.as_str());
    let arguments =
        has_node.then_some("node").into_iter().chain(parameters).collect::<Vec<_>>().join(", ");
    let call = format!("{}{}", if has_node { "attrs." } else { "" }, callee.name);
    let written = if arguments.is_empty() { call.clone() } else { format!("{call}({arguments})") };
    Mistake::error(place, format!("wrong number of arguments for `{call}`"))
        .also(callee.place, "declared here")
        .help(format!("write `{written}`"))
}

pub fn arguments_for_parameter(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("the strategy `{}` takes no arguments", name.text))
        .help("give them to the rules where those are passed, as in `walk(rename(old, new))`")
}

pub fn value_as_strategy(name: &Name) -> Mistake {
    Mistake::error(name.place, format!("`{}` is a Rust value, not a strategy", name.text))
        .help("declare the parameter without a type to make it a strategy")
}

pub fn not_a_strategy(place: Place, callee: &Rewrite, position: usize) -> Mistake {
    let parameter = &callee.parameters[position].name;
    Mistake::error(place, "this is no strategy")
        .also(callee.place, format!("`{parameter}` has no type, so it takes one"))
}

pub fn several_without_list(place: Place, sort: &str) -> Mistake {
    Mistake::error(place, format!("no list holds `{sort}`, so a rule must give exactly one"))
        .help("leave out the `[…]`")
}

pub fn bad_tree_macro(place: Place) -> Mistake {
    Mistake::error(place, "`tree!` takes a sort and a string")
        .help("write `tree!(Exp, \"$left + 1\")`")
}

/// `$self` in a pattern, or `$_` outside one.
pub fn misplaced_metavariable(name: &str, place: Place) -> Mistake {
    let side = if name == "_" { "only in a pattern" } else { "in no pattern" };
    Mistake::error(place, format!("`${name}` can stand {side}"))
        .help("give this part a name of its own in the pattern")
}

pub fn unbound_metavariable<'a>(
    variable: &Variable,
    known: impl Iterator<Item = &'a str>,
) -> Mistake {
    Mistake::error(variable.place, format!("`${}` stands for nothing here", variable.name))
        .note("a metavariable is one of the rule's pattern, a Rust variable, a child or a local")
        .suggest(&variable.name, known)
}
