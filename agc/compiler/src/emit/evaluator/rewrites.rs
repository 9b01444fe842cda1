//! A method for each rule, and one for each rewrite.

use super::super::names::escape;
use super::super::writer::{Writer, comment, emit, stand_in, string, verbatim};
use super::signature::Signature;
use super::splice::{Site, Splicer};
use super::terms::Matcher;
use super::{ALLOW_ALL, Evaluator, equations};
use crate::model::{ChildKind, Left, Rewrite, RewriteBody, RewriteId, Rule, Strategy};

/// Matching is spelt for any pattern, with more tests and variables than most need.
const ALLOW_MATCHING: &str = "#[allow(
    irrefutable_let_patterns, unused_comparisons, clippy::absurd_extreme_comparisons, clippy::bool_comparison,
    clippy::cmp_owned, clippy::collapsible_if, clippy::comparison_to_empty, clippy::identity_op, clippy::len_zero,
    clippy::manual_map, clippy::needless_borrows_for_generic_args, clippy::redundant_closure_call
    )]";

pub fn emit(out: &mut Writer, ev: &Evaluator<'_>) {
    for (id, rewrite) in ev.semantics.rewrites.iter() {
        out.gap();
        emit!(out, "#[allow(private_interfaces)]\n{ALLOW_ALL}\nimpl<'t> §Attrs<'t> {{");
        entry(out, ev, id, rewrite);
        emit!(out, "}}");
        if let RewriteBody::Rules(rules) = &rewrite.body {
            emit!(out, "\n{}\n{ALLOW_MATCHING}\nimpl<'t> §Attrs<'t> {{", equations::allow(ev));
            rules.iter().for_each(|it| rule(out, ev, rewrite, it));
            emit!(out, "}}");
        }
    }
}

/// The public method, and the private one that equations and strategies call.
fn entry(out: &mut Writer, ev: &Evaluator<'_>, id: RewriteId, rewrite: &Rewrite) {
    let named = rewrite.parameters.iter().map(|it| (escape(&it.name), ev.ty(&it.ty)));
    let (parameters, arguments): (String, String) =
        named.map(|(name, ty)| (format!(", {name}: {ty}"), format!(", {name}"))).unzip();
    let signature = format!(
        "<§N: §rt::Subject<§Arenas>>(&self, §node: §N{parameters}) -> §Option<§N::Rewritten>"
    );
    let method = &ev.members.rewrites[id];
    out.docs(
        &rewrite.docs,
        format!("What `{}` makes of a node, or `None` if it does not apply.", rewrite.name),
    );
    emit!(
        out,
        "pub fn {}{signature} {{\nself.engine.enter();\nself.{method}(§node{arguments})\n}}\n",
        escape(&rewrite.name)
    );
    emit!(out, "fn {method}{signature} {{\nself.engine.apply(§node, |§node| {{");
    match &rewrite.body {
        RewriteBody::Strategy(body) => {
            let name = string(&format!(
                "the strategy `{}` at {}",
                rewrite.name,
                ev.sources.cite(rewrite.place)
            ));
            emit!(out, "self.engine.strategy({name}, §node, || {{\n{}\n}})", strategy(ev, body));
        }
        RewriteBody::Rules(rules) => {
            let mut sorts: Vec<_> =
                rules.iter().map(|rule| ev.semantics.slots[rule.slot].sort).collect();
            sorts.sort();
            sorts.dedup();
            for sort in sorts {
                emit!(out, "if let §Some(§id) = §node.cast::<{}>() {{", ev.names.sorts[sort].id);
                for rule in rules.iter().filter(|rule| ev.semantics.slots[rule.slot].sort == sort) {
                    emit!(
                        out,
                        "if let §Some(§new) = self.{}(§id{arguments}) {{",
                        ev.members.codes[rule.code]
                    );
                    emit!(out, "return §Some(self.engine.instead(§node, §new));\n}}");
                }
                emit!(out, "}}");
            }
            emit!(out, "§None");
        }
    }
    emit!(out, "}})\n}}");
}

/// An expression that applies a strategy to `§node`. No two closures live at once, so each can use
/// a parameter that is `&mut`.
fn strategy(ev: &Evaluator<'_>, it: &Strategy) -> String {
    let joined = |all: &[Strategy], glue: &str| {
        let rest: String =
            all[1..].iter().map(|it| format!(".{glue} {})", strategy(ev, it))).collect();
        strategy(ev, &all[0]) + &rest
    };
    match it {
        Strategy::Call { rewrite, place, arguments } => {
            let arguments = arguments.map(|it| format!(", {}", verbatim(it))).unwrap_or_default();
            format!("self.{}(§node{arguments})", stand_in(*place, &ev.members.rewrites[*rewrite]))
        }
        Strategy::Combinator(combinator, inner) => {
            let name = if combinator.0 == "try" { "attempt" } else { combinator.0 };
            format!("§rt::run_at(§node, §rt::strategy::{name}(|§node| {}))", strategy(ev, inner))
        }
        Strategy::Sequence(all) => joined(all, "and_then(|§node|"),
        Strategy::Choice(all) => joined(all, "or_else(||"),
    }
}

fn rule(out: &mut Writer, ev: &Evaluator<'_>, rewrite: &Rewrite, rule: &Rule) {
    let (code, sort) = (&ev.semantics.codes[rule.code], ev.semantics.slots[rule.slot].sort);
    let (signature, names, cite) =
        (Signature::new(ev, rule.code, true), &ev.names.sorts[sort], ev.sources.cite(rule.place));
    let declared = rewrite.parameters.iter().zip(&code.parameters);
    let parameters: String = declared
        .map(|(it, &name)| {
            format!(
                ", #[allow(unused_variables)] {}: {}",
                escape(ev.sources.text(name).trim_start_matches("r#")),
                ev.ty(&it.ty)
            )
        })
        .collect();
    out.gap();
    emit!(out, "/// A rule of `{}`, from `{}`.", rewrite.name, comment(&cite));
    emit!(
        out,
        "fn {}(&self, §node: {1}{parameters}) -> §Option<{1}> {{",
        ev.members.codes[rule.code],
        names.id
    );
    let mut matcher = Matcher::new(ev);
    match rule.left {
        Left::Pattern(pattern) => matcher.term(&ev.terms[pattern], "§node", ChildKind::Node(sort)),
        Left::Production(production) => {
            let fields = &ev.names.fields[production];
            let view = ev.variant(&names.view, production, |child| {
                signature.children.contains(&child).then(|| fields[child].clone())
            });
            matcher.heads.push(format!("if let {view} = self.engine.view(§node)"));
        }
    }
    matcher.heads.iter().for_each(|head| emit!(out, "{head} {{"));
    matcher.excuse_unused(out);
    let splicer = Splicer { ev, code, signature: &signature, site: Site::default(), is_rule: true };
    out.append(&splicer.bindings());
    rule.guard.inspect(|&guard| emit!(out, "if {} {{", splicer.text(guard)));
    let name = string(&format!("the rule of `{}` at {cite}", rewrite.name));
    let value = splicer.text(rule.value);
    // In a closure, so that `?` and `return` can leave it with a `None` or a fault.
    let value = if code.has_try || code.has_return { format!("(|| {value})()") } else { value };
    emit!(
        out,
        "if let §Some(§new) = self.engine.fire({name}, §node, {value}) {{\nreturn §Some(§new);\n}}"
    );
    emit!(
        out,
        "{}§None\n}}",
        "}\n".repeat(matcher.heads.len() + usize::from(rule.guard.is_some()))
    );
}
