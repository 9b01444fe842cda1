//! A method for each rule, and two for each rewrite.

use super::matching::Matcher;
use super::phrases::Evaluator;
use super::signature::Signature;
use super::splice::{Host, Site, Splicer};
use crate::lower::names::escape;
use crate::lower::rust::*;
use crate::model::{Left, Rewrite, RewriteBody, Rule, Strategy};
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
        let entry = |method: Name| {
            let rest = arguments
                .iter()
                .zip(&rewrite.parameters)
                .map(|(name, it)| parameter(name.clone(), ev.ty(&it.ty)));
            Function::method(
                method,
                [parameter(node(), ev.own_type("N", []))].into_iter().chain(rest),
            )
            .generic([Type::Bounded(
                ev.names.path("N"),
                vec![ev.own_type("rt::Subject", [ev.arenas()])],
            )])
            .returning(ev.own_type("Option", [ev.own_type("N::Rewritten", [])]))
        };
        let private = &ev.members.rewrites[id];
        let call = ev.call(private, [node()].into_iter().chain(arguments.clone()));
        let public = entry(escape(&rewrite.name))
            .body(Block::new(vec![Statement::Do(ev.engine("enter", []))], call));
        all.public.push(public.item().public().docs(&rewrite.docs, || {
            format!("What `{}` makes of a node, or `None` if it does not apply.", rewrite.name)
        }));
        let body = match &rewrite.body {
            RewriteBody::Strategy(body) => {
                let caption = format!(
                    "the strategy `{}` at {}",
                    rewrite.name,
                    ev.sources.cite(rewrite.place)
                );
                ev.engine("strategy", [text(&caption), node(), closure([], strategy(ev, body))])
                    .into()
            }
            RewriteBody::Rules(rules) => {
                all.rules.extend(rules.iter().map(|it| rule(ev, rewrite, it)));
                first_rule(ev, rules, &arguments)
            }
        };
        all.private.push(
            entry(private.clone())
                .body(ev.engine("apply", [node(), closure([node()], body)]))
                .item(),
        );
    }
    all
}

/// Applies the first of `rules` that takes the node.
fn first_rule(ev: &Evaluator<'_>, rules: &[Rule], arguments: &[Expr]) -> Block {
    let (node, id, new) = (|| ev.own("node"), || ev.own("id"), || ev.own("new"));
    let mut sorts = BTreeMap::<_, Vec<_>>::new();
    for rule in rules {
        let call = ev.call(
            &ev.members.codes[rule.code],
            [id()].into_iter().chain(arguments.iter().cloned()),
        );
        let tries = sorts.entry(ev.semantics.slots[rule.slot].sort).or_default();
        tries.push(bind(
            new(),
            if tries.is_empty() { call } else { new().method("or_else", [closure([], call)]) },
        ));
    }
    let sorts = sorts.into_iter().map(|(sort, mut tries)| {
        let instead = closure([new()], ev.engine("instead", [node(), new()]));
        tries.push(Statement::Do(new().method("map", [instead]).prefixed(Prefix::Return)));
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
fn strategy(ev: &Evaluator<'_>, it: &Strategy) -> Expr {
    let node = || ev.own("node");
    let joined = |all: &[Strategy], method: &str, parameter: Option<Expr>| {
        all[1..].iter().fold(strategy(ev, &all[0]), |so_far, next| {
            so_far.method(method, [closure(parameter.clone(), strategy(ev, next))])
        })
    };
    match it {
        Strategy::Call { rewrite, place, arguments } => {
            let arguments = arguments.filter(|&it| !ev.sources.text(it).trim().is_empty());
            let method = ev.member(&ev.members.rewrites[*rewrite]).at(*place);
            method.call([node()].into_iter().chain(arguments.map(written)))
        }
        Strategy::Combinator(combinator, inner) => {
            let word = if combinator.0 == "try" { "attempt" } else { combinator.0 };
            let combinator = name(format!("{}::{word}", ev.names.path("rt::strategy")));
            ev.own("rt::run_at")
                .call([node(), combinator.call([closure([node()], strategy(ev, inner))])])
        }
        Strategy::Sequence(all) => joined(all, "and_then", Some(node())),
        Strategy::Choice(all) => joined(all, "or_else", None),
    }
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
    let mut value = splicer.text(rule.value);
    if code.has_try || code.has_return {
        // In a closure, so that `?` and `return` can leave it with a `None` or a fault.
        value = closure([], value).call([]);
    }
    let caption = format!("the rule of `{}` at {}", rewrite.name, ev.sources.cite(rule.place));
    let outcome = bind(ev.own("outcome"), value);
    let fire = ev.engine("fire", [text(&caption), node(), ev.own("outcome").at(rule.value)]);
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
        .returning(ev.own_type("Option", [ev.id(sort)]))
        .body(Block::new(matcher.around(code, matched), last))
        .item()
}
