//! Sets of rules, and strategies.

use super::strategies::strategy;
use super::written::Written;
use crate::ids::Table;
use crate::model::ids::{ProductionId, RewriteId, SortId};
use crate::model::messages;
use crate::model::occurrence::Occurrence;
use crate::model::rewrites::{Combinator, Left, Rewrite, RewriteBody, Rule, Strategy};
use crate::model::rust::{self, Context};
use crate::model::scope::{Binding, Scope, implied};
use crate::model::semantics::{Attribute, Body, Direction, Equation, Role};
use crate::model::syntax::{ChildKind, Count};
use crate::model::types::{Parameter, RustType, Spelling};
use crate::syntax::{self as ast, Declarations};

/// Gives each rewrite its name, so that equations can call it. Blocks of rules with one name are one set.
pub fn declare(scope: &mut Scope<'_>, all: &Declarations) {
    for declaration in &all.rewrites {
        let name = &declaration.name;
        rust::check_name(name, "rewrite", scope.mistakes);
        let parameters = declaration.parameters.iter().map(|it| {
            rust::check_name(&it.name, "parameter", scope.mistakes);
            if it.ty.range().is_empty() {
                if Combinator::named(&it.name.text).is_some() {
                    scope.mistakes.push(messages::built_in_strategy(&it.name));
                }
                let (key, spelling) = ("impl Strategy".to_owned(), Spelling::Strategy);
                let ty = RustType { key, spelling, borrows: false, is_copy: false };
                return Parameter { name: it.name.text.clone(), place: it.name.place, ty };
            }
            let ty = rust::parameter_type(
                it.ty,
                false,
                &scope.prelude.copy_types,
                scope.sources,
                scope.mistakes,
            );
            Parameter { name: it.name.text.clone(), place: it.name.place, ty }
        });
        let parameters: Vec<_> = parameters.collect();
        let has_rules = matches!(declaration.body, ast::RewriteBody::Rules { .. });
        if let Some(&first) = scope.rewrites.get(&name.text) {
            let first = &scope.semantics.rewrites[first];
            if !has_rules || !matches!(first.body, RewriteBody::Rules(_)) {
                scope.mistakes.push(messages::declared_twice(&name.text, name.place, first.place));
            } else if !first
                .parameters
                .iter()
                .map(|it| &it.ty.key)
                .eq(parameters.iter().map(|it| &it.ty.key))
            {
                scope.mistakes.push(messages::unlike_rules(name, first.place));
            }
            continue;
        }
        if let Some(attribute) = scope.semantics.attributes.values().find(|it| it.name == name.text)
        {
            scope.mistakes.push(messages::declared_twice(&name.text, name.place, attribute.place));
        } else if Combinator::named(&name.text).is_some()
            || matches!(name.text.as_str(), "then" | "diagnostics")
        {
            scope.mistakes.push(messages::built_in_strategy(name));
        }
        let body = if has_rules {
            RewriteBody::Rules(Vec::new())
        } else {
            RewriteBody::Strategy(Strategy::Choice(Vec::new()))
        };
        let rewrite = Rewrite {
            name: name.text.clone(),
            place: name.place,
            docs: declaration.docs.clone(),
            private: all.is_private(name),
            parameters,
            body,
        };
        let id = scope.semantics.rewrites.push(rewrite);
        scope.rewrites.insert(name.text.clone(), id);
    }
}

pub fn define(
    scope: &mut Scope<'_>,
    all: &Declarations,
    written: &Table<ProductionId, Written<'_>>,
) {
    for declaration in &all.rewrites {
        let id = scope.rewrites[&declaration.name.text];
        match &declaration.body {
            // A second declaration has been reported.
            ast::RewriteBody::Strategy(_)
                if scope.semantics.rewrites[id].place != declaration.name.place => {}
            ast::RewriteBody::Strategy(body) => {
                if let Some(strategy) = strategy(scope, id, body) {
                    scope.semantics.rewrites[id].body = RewriteBody::Strategy(strategy);
                }
            }
            ast::RewriteBody::Rules { sort, rules } => {
                let sort = sort.as_ref().map(|sort| scope.names.sort(sort, scope.mistakes));
                for rule in rules {
                    for (left, production) in left_sides(scope, declaration, sort, rule) {
                        let expanded = expanded(scope, rule, left, written);
                        let rule = expanded.as_ref().unwrap_or(rule);
                        add_rule(scope, id, declaration, rule, left, production);
                    }
                }
            }
        }
    }
}

/// What a rule matches, each with a production for its equation. `sort` is what `on` names, if there is one.
fn left_sides(
    scope: &mut Scope<'_>,
    declaration: &ast::Rewrite,
    sort: Option<Option<SortId>>,
    rule: &ast::Rule,
) -> Vec<(Left, ProductionId)> {
    match (&rule.left, sort) {
        (ast::Left::Productions(heads), _) => {
            let productions = heads
                .iter()
                .filter_map(|head| scope.names.production(scope.syntax, head, scope.mistakes));
            productions.map(|production| (Left::Production(production), production)).collect()
        }
        (ast::Left::Pattern(text), Some(Some(sort))) => {
            let (quote, first) =
                (rust::pattern(scope, sort, text), scope.syntax.sorts[sort].productions.first());
            quote.map(Left::Pattern).into_iter().zip(first.copied()).collect()
        }
        (ast::Left::Pattern(_), Some(None)) => Vec::new(),
        (ast::Left::Pattern(_), None) => {
            scope.mistakes.push(messages::patterns_without_sort(&declaration.name));
            Vec::new()
        }
    }
}

/// A right side that is only `forward` stands for the expression that the production forwards to.
fn expanded(
    scope: &Scope<'_>,
    rule: &ast::Rule,
    left: Left,
    written: &Table<ProductionId, Written<'_>>,
) -> Option<ast::Rule> {
    let Left::Production(production) = left else { return None };
    let Binding::Local(local) = scope.binding(production, scope.sources.text(rule.value))? else {
        return None;
    };
    let forward = written[production].forward().filter(|_| scope.semantics.is_forward(local))?;
    Some(ast::Rule { left: ast::Left::Productions(Vec::new()), value: forward.value, ..*rule })
}

fn add_rule(
    scope: &mut Scope<'_>,
    id: RewriteId,
    declaration: &ast::Rewrite,
    rule: &ast::Rule,
    left: Left,
    production: ProductionId,
) {
    let parameters: Vec<_> = declaration.parameters.iter().map(|it| it.name.place).collect();
    let is_default = matches!(left, Left::Pattern(_));
    let context = Context { production, is_default, index: None, parameters: &parameters };
    let Some((code, parts)) = rust::analyse_rule(scope, &context, left, rule) else { return };
    let sort = scope.syntax.productions[production].sort;
    let mut children = scope.syntax.productions.values().flat_map(|it| it.children.values());
    if parts.is_some()
        && !children.any(|it| (it.kind, it.count) == (ChildKind::Node(sort), Count::Many))
    {
        scope
            .mistakes
            .push(messages::several_without_list(rule.value, &scope.syntax.sorts[sort].name));
    }
    let ty = RustType {
        key: "rule".to_owned(),
        spelling: Spelling::Id(sort),
        borrows: false,
        is_copy: true,
    };
    let local =
        implied(&declaration.name.text, rule.place, Direction::Local(production), Role::Rule, ty);
    let parameters = Some(scope.semantics.rewrites[id].parameters.clone());
    let attribute = scope.semantics.attributes.push(Attribute { parameters, ..local });
    let (slot, code) = (scope.add_unnamed_slot(sort, attribute), scope.semantics.codes.push(code));
    let target = Occurrence::parent(slot);
    scope.add_equation(Equation {
        production,
        target,
        body: Body::Code(code),
        place: rule.place,
        filled: false,
    });
    if let RewriteBody::Rules(rules) = &mut scope.semantics.rewrites[id].body {
        rules.push(Rule {
            slot,
            left,
            code,
            guard: rule.guard,
            value: rule.value,
            parts,
            place: rule.place,
        });
    }
}
