//! The names in a strategy, and the arguments of its calls.

use crate::model::ids::RewriteId;
use crate::model::rewrites::{Argument, Strategy};
use crate::model::scope::Scope;
use crate::model::{messages, rust};
use crate::source::Place;
use crate::syntax::{self as ast, Name};

/// Resolves a strategy that stands in the rewrite `owner`.
pub fn strategy(
    scope: &mut Scope<'_>,
    owner: RewriteId,
    written: &ast::Strategy,
) -> Option<Strategy> {
    let mut each = |all: &[ast::Strategy]| {
        let all: Vec<_> = all.iter().map(|it| strategy(scope, owner, it)).collect();
        all.into_iter().collect::<Option<Vec<_>>>()
    };
    match written {
        ast::Strategy::Sequence(all) => each(all).map(Strategy::Sequence),
        ast::Strategy::Choice(all) => each(all).map(Strategy::Choice),
        ast::Strategy::Combinator(combinator, inner) => {
            Some(Strategy::Combinator(*combinator, Box::new(strategy(scope, owner, inner)?)))
        }
        ast::Strategy::Call { name, arguments, parts } => {
            call(scope, owner, name, *arguments, parts)
        }
    }
}

fn call(
    scope: &mut Scope<'_>,
    owner: RewriteId,
    name: &Name,
    whole: Option<Place>,
    parts: &[ast::Argument],
) -> Option<Strategy> {
    let own = &scope.semantics.rewrites[owner].parameters;
    if let Some(position) = own.iter().position(|it| it.is_strategy() && it.name == name.text) {
        if !parts.is_empty() {
            scope.mistakes.push(messages::arguments_for_parameter(name));
        }
        return Some(Strategy::Parameter(position));
    }
    let Some(&rewrite) = scope.rewrites.get(&name.text) else {
        let mistake = match own.iter().any(|it| it.name == name.text) {
            true => messages::value_as_strategy(name),
            false => {
                let own = own.iter().filter(|it| it.is_strategy()).map(|it| &it.name);
                messages::unknown_rewrite(name, scope.rewrites.keys().chain(own))
            }
        };
        scope.mistakes.push(mistake);
        return None;
    };
    let callee = &scope.semantics.rewrites[rewrite];
    let count = match whole {
        Some(whole) if !callee.takes_strategies() => {
            rust::count_arguments(whole, scope.sources, scope.mistakes)?
        }
        _ => parts.len(),
    };
    if count != callee.parameters.len() {
        scope.mistakes.push(messages::wrong_rewrite_arguments(name.place, callee, false));
        return None;
    }
    let arguments = if callee.takes_strategies() {
        let each = |(position, part)| argument(scope, owner, rewrite, position, part);
        parts.iter().enumerate().map(each).collect()
    } else {
        Vec::from_iter(whole.filter(|_| count > 0).map(|it| Some(Argument::Rust(it))))
    };
    let arguments = arguments.into_iter().collect::<Option<_>>()?;
    Some(Strategy::Call { rewrite, place: name.place, arguments })
}

fn argument(
    scope: &mut Scope<'_>,
    owner: RewriteId,
    callee: RewriteId,
    position: usize,
    part: &ast::Argument,
) -> Option<Argument> {
    let callee = &scope.semantics.rewrites[callee];
    if !callee.parameters[position].is_strategy() {
        rust::expression(part.place, scope.sources, scope.mistakes)?;
        return Some(Argument::Rust(part.place));
    }
    let Some(written) = &part.strategy else {
        scope.mistakes.push(messages::not_a_strategy(part.place, callee, position));
        return None;
    };
    strategy(scope, owner, written).map(Argument::Strategy)
}
