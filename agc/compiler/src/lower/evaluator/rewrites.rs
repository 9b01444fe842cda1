//! A method for each rule, and two for each rewrite.

use super::matching::Matcher;
use super::phrases::Evaluator;
use super::several;
use super::signature::Signature;
use super::splice::{Host, Site, Splicer};
use crate::lower::names::escape;
use crate::lower::rust::*;
use crate::model::{Argument, Left, Rewrite, RewriteBody, Rule, Strategy};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Rewrites {
    pub public: Vec<Item>,
    /// What equations and strategies call.
    pub private: Vec<Item>,
    pub rules: Vec<Item>,
}

pub fn lower(ev: &Evaluator<'_>) -> Rewrites {
    let (mut all, node) = (Rewrites::default(), || ev.own("node"));
    for (id, rewrite) in ev.semantics.rewrites.iter() {
        let arguments: Vec<_> =
            rewrite.parameters.iter().map(|it| name(escape(&it.name))).collect();
        let entry = |method: Name, is_passed: bool| {
            let rest = arguments.iter().zip(&rewrite.parameters).map(|(name, it)| {
                let passed = || ev.own_type("rt::Passed", ["'a", "'_"].map(Type::named)).borrowed();
                parameter(
                    name.clone(),
                    if is_passed && it.is_strategy() { passed() } else { ev.ty(&it.ty) },
                )
            });
            let parameters = [parameter(node(), ev.own_type("N", []))].into_iter().chain(rest);
            let function = if rewrite.takes_strategies() {
                let receiver = parameter(name("self"), Type::named("Self").borrowed_for("'a"));
                Function::new(method, [receiver].into_iter().chain(parameters))
                    .generic([Type::named("'a")])
            } else {
                Function::method(method, parameters)
            };
            function
                .generic([Type::Bounded(
                    ev.names.path("N"),
                    vec![ev.own_type("rt::Subject", [ev.arenas()])],
                )])
                .returning(ev.own_type("Option", [ev.own_type("N::Rewritten", [])]))
        };
        let private = &ev.members.rewrites[id];
        let call = ev.call(private, [node()].into_iter().chain(arguments.clone()));
        let public = entry(escape(&rewrite.name), false)
            .body(Block::new(vec![Statement::Do(ev.engine("enter", []))], call));
        let public = public.item().public().docs(&rewrite.docs, || {
            format!("What `{}` makes of a node, or `None` if it does not apply.", rewrite.name)
        });
        all.public.extend((!rewrite.private).then_some(public));
        let body = match &rewrite.body {
            RewriteBody::Strategy(body) => {
                let caption = format!(
                    "the strategy `{}` at {}",
                    rewrite.name,
                    ev.sources.cite(rewrite.place)
                );
                ev.engine(
                    "strategy",
                    [text(&caption), node(), closure([], strategy(ev, &arguments, body))],
                )
                .into()
            }
            RewriteBody::Rules(rules) => {
                all.rules.extend(rules.iter().map(|it| rule(ev, rewrite, it)));
                first_rule(ev, rules, &arguments)
            }
        };
        let traversal = ev.members.traversals[id].as_ref();
        let apply = ev.engine("apply", [node(), closure([node()], body)]);
        all.private.push(entry(traversal.unwrap_or(private).clone(), true).body(apply).item());
        all.private.extend(traversal.map(|traversal| {
            let given = arguments.iter().zip(&rewrite.parameters).map(|(name, it)| {
                if it.is_strategy() { pass(ev, name.clone()) } else { name.clone() }
            });
            let call = ev.call(traversal, [node()].into_iter().chain(given));
            entry(private.clone(), false).body(call).item()
        }));
    }
    all
}

/// Applies the first of `rules` that takes the node.
fn first_rule(ev: &Evaluator<'_>, rules: &[Rule], arguments: &[Expr]) -> Block {
    let (node, id, new) = (|| ev.own("node"), || ev.own("id"), || ev.own("new"));
    let mut sorts = BTreeMap::<_, Vec<_>>::new();
    let instead = |method| closure([new()], ev.engine(method, [node(), new()]));
    // Rules that give several nodes have no id to give, so each gives a `Node` then.
    let has_several = rules.iter().any(|it| it.parts.is_some());
    for rule in rules {
        let mut call = ev.call(
            &ev.members.codes[rule.code],
            [id()].into_iter().chain(arguments.iter().cloned()),
        );
        if has_several {
            let method = if rule.parts.is_some() { "instead_several" } else { "instead" };
            call = call.method("map", [instead(method)]);
        }
        let tries = sorts.entry(ev.semantics.slots[rule.slot].sort).or_default();
        tries.push(bind(
            new(),
            if tries.is_empty() { call } else { new().method("or_else", [closure([], call)]) },
        ));
    }
    let sorts = sorts.into_iter().map(|(sort, mut tries)| {
        let new = if has_several { new() } else { new().method("map", [instead("instead")]) };
        tries.push(Statement::Do(new.prefixed(Prefix::Return)));
        Statement::Do(if_let(
            ev.some(id()),
            node().field("cast").with_types([ev.id(sort)]).call([]),
            tries,
        ))
    });
    Block::new(sorts.collect(), ev.own("None"))
}

/// An expression that applies a strategy to the node. No two closures live at once, so each can use
/// a parameter that is `&mut`.
fn strategy(ev: &Evaluator<'_>, parameters: &[Expr], it: &Strategy) -> Expr {
    let (node, inner) = (|| ev.own("node"), |it| strategy(ev, parameters, it));
    match it {
        Strategy::Call { rewrite, place, arguments } => {
            let arguments = arguments.iter().map(|argument| match argument {
                Argument::Rust(place) => written(*place),
                Argument::Strategy(Strategy::Parameter(it)) => parameters[*it].clone(),
                Argument::Strategy(it) => pass(ev, closure([node()], inner(it))),
            });
            let method = ev.members.traversals[*rewrite].as_ref();
            let method = ev.member(method.unwrap_or(&ev.members.rewrites[*rewrite])).at(*place);
            method.call([node()].into_iter().chain(arguments))
        }
        Strategy::Parameter(it) => ev.engine("passed", [node(), parameters[*it].clone()]),
        Strategy::Combinator(combinator, it) => {
            let word = if combinator.0 == "try" { "attempt" } else { combinator.0 };
            let combinator = name(format!("{}::{word}", ev.names.path("rt::strategy")));
            ev.own("rt::run_at").call([node(), combinator.call([closure([node()], inner(it))])])
        }
        Strategy::Sequence(all) => all[1..].iter().fold(inner(&all[0]), |so_far, next| {
            let next = closure([node()], inner(next));
            match several::is_used(ev) {
                true => ev.own("rt::then").call([so_far, next]),
                false => so_far.method("and_then", [next]),
            }
        }),
        Strategy::Choice(all) => all[1..].iter().fold(inner(&all[0]), |so_far, next| {
            so_far.method("or_else", [closure([], inner(next))])
        }),
    }
}

/// A strategy as the argument of a rewrite.
fn pass(ev: &Evaluator<'_>, strategy: Expr) -> Expr {
    ev.own("rt::pass").call([strategy]).borrowed()
}

fn rule(ev: &Evaluator<'_>, rewrite: &Rewrite, rule: &Rule) -> Item {
    let (code, sort) = (&ev.semantics.codes[rule.code], ev.semantics.slots[rule.slot].sort);
    let (signature, node) = (Signature::new(ev, rule.code, true), || ev.own("node"));
    let splicer =
        Splicer { ev, code, signature: &signature, site: Site::default(), host: Host::Rule };
    let mut matcher = Matcher::new(ev);
    match rule.left {
        Left::Pattern(pattern) => matcher.pattern(pattern, node()),
        Left::Production(production) => {
            let fields = &ev.names.fields[production];
            let child = |it| signature.children.contains(&it).then(|| name(fields[it].clone()));
            matcher.view(ev.view(production, child), node());
        }
    }
    let mut value = match &rule.parts {
        Some(parts) => several::value(&splicer, sort, parts),
        None => splicer.text(rule.value),
    };
    if code.has_try || code.has_return {
        // In a closure, so that `?` and `return` can leave it with a `None` or a fault.
        value = closure([], value).call([]);
    }
    let caption = format!("the rule of `{}` at {}", rewrite.name, ev.sources.cite(rule.place));
    let outcome = bind(ev.own("outcome"), value);
    let given = [text(&caption), node(), ev.own("outcome").at(rule.value)].into_iter();
    let (fire, new) = match rule.parts {
        Some(_) => {
            let fire = ev.engine("fire_several", given.chain([several::needed(ev, sort)]));
            (fire, ev.own_type("rt::AnyNode", []))
        }
        None => (ev.engine("fire", given), ev.id(sort)),
    };
    let mut matched = splicer.bindings();
    let last = if rule.guard.is_none() && !matcher.repeats() {
        matched.push(outcome);
        fire
    } else {
        let new = || ev.some(ev.own("new"));
        let done = Statement::Do(match matcher.repeats() {
            true => if_let(new(), fire, Statement::Do(new().prefixed(Prefix::Return))),
            false => fire.prefixed(Prefix::Return),
        });
        let steps = vec![outcome, done];
        matched.extend(match rule.guard {
            Some(guard) => vec![Statement::Do(Expr::If(splicer.text(guard).into(), steps.into()))],
            None => steps,
        });
        ev.own("None")
    };
    let declared = rewrite.parameters.iter().zip(&code.parameters).map(|(it, &place)| {
        let pattern = name(escape(ev.sources.text(place).trim_start_matches("r#")));
        splicer.parameter(place, pattern, ev.ty(&it.ty))
    });
    let parameters = [parameter(node(), ev.id(sort))].into_iter().chain(declared);
    Function::method(ev.members.codes[rule.code].clone(), parameters)
        .returning(ev.own_type("Option", [new]))
        .body(Block::new(matcher.around(code, matched), last))
        .item()
}
