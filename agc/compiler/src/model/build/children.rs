//! `_.a = …`, which defines an attribute for each child that has no equation of its own.

use super::equations::{assign, copied};
use super::written::{EACH_CHILD, Stated, Written};
use crate::ids::Table;
use crate::model::code::Code;
use crate::model::ids::ProductionId;
use crate::model::messages;
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::rust::{self, Context, Fragment};
use crate::model::scope::{Scope, implied};
use crate::model::semantics::{Attribute, Body, Direction, Equation, Role};
use crate::source::Place;
use crate::syntax::{Definition, Name, Target};
use std::collections::BTreeMap;

/// The equations for `_`, each with its attribute.
fn equations<'a>(
    written: &'a Written<'_>,
) -> impl Iterator<Item = (&'a Stated<'a, Definition>, &'a Name)> {
    written.definitions.iter().filter_map(|it| match &it.statement.target {
        Target::Attribute { owner, attribute, .. } if owner.text == EACH_CHILD => {
            Some((it, attribute))
        }
        _ => None,
    })
}

/// The inherited attribute `name` on each child that has it. A forward is no child.
fn bearers(scope: &Scope<'_>, production: ProductionId, name: &str) -> Vec<Occurrence> {
    let semantics = &scope.semantics;
    let parsed = scope.syntax.productions[production].node_children();
    let computed = semantics.computed[production].iter().filter_map(|&local| {
        let Role::Computed(sort) = semantics.attribute(local).role else { return None };
        (!semantics.is_forward(local)).then_some((semantics.computed_owner(local), sort))
    });
    let all = parsed.map(|(child, sort)| (Owner::Child(child), sort)).chain(computed);
    all.filter_map(|(owner, sort)| Some(Occurrence { owner, slot: scope.slot(sort, name)? }))
        .filter(|it| semantics.attribute(it.slot).direction == Direction::Inherited)
        .collect()
}

/// Whether a forward gives the child a new place, which goes ahead of the sort's defaults.
fn is_moved(scope: &Scope<'_>, production: ProductionId, owner: Owner) -> bool {
    let reports = scope.semantics.forwards[production].as_ref().is_some_and(|it| !it.is_silent);
    reports && scope.semantics.moves(production, owner)
}

pub fn define(scope: &mut Scope<'_>, production: ProductionId, written: &Written<'_>) {
    for (stated, name) in equations(written) {
        let mut targets = bearers(scope, production, &name.text);
        targets.retain(|it| {
            let child = scope.semantics.owner_name(scope.syntax, production, it.owner);
            let is_left = stated.is_default && is_moved(scope, production, it.owner);
            !is_left && !written.has_own(child, &name.text)
        });
        targets.iter_mut().for_each(|it| *it = scope.whole(production, *it));
        scope.defined.extend(targets.iter().map(|&it| (production, it)));
        while let Some(&first) = targets.first() {
            let alike: Vec<_> =
                targets.extract_if(.., |it| scope.is_alike(it.slot, first.slot)).collect();
            if let Some(code) = analyse(scope, production, stated, first) {
                share(scope, &alike, code, name, stated.statement.place);
            }
        }
    }
}

fn analyse(
    scope: &mut Scope<'_>,
    production: ProductionId,
    stated: &Stated<'_, Definition>,
    target: Occurrence,
) -> Option<Code> {
    let Target::Attribute { owner, index, attribute: name, parameters } = &stated.statement.target
    else {
        return None;
    };
    let attribute = scope.semantics.attribute(target.slot);
    let mistake = if index.is_some() {
        messages::not_a_list(owner)
    } else if let Some(parameters) =
        &rust::patterns(parameters.as_deref(), attribute, scope.sources)
    {
        let context =
            Context { production, is_default: stated.is_default, index: None, parameters };
        return rust::analyse(scope, &context, stated.statement.value, Fragment::Expression);
    } else {
        messages::wrong_parameters(name.place, attribute)
    };
    scope.mistakes.push(mistake);
    None
}

/// Gives all `targets` the value of `code`, through a local if that saves evaluating it again.
fn share(scope: &mut Scope<'_>, targets: &[Occurrence], code: Code, name: &Name, place: Place) {
    let (production, like) = (code.production, scope.semantics.attribute(targets[0].slot));
    if targets.len() == 1 || like.parameters.is_some() || copied(scope, &code, targets[0]).is_some()
    {
        return targets.iter().for_each(|&it| assign(scope, it, code.clone(), place, false));
    }
    let (label, direction) = (format!("{EACH_CHILD}.{}", name.text), Direction::Local(production));
    let local = implied(&label, name.place, direction, Role::Shared, like.ty.clone());
    let lazy = targets.iter().all(|it| scope.semantics.attribute(it.slot).lazy);
    let local = scope.semantics.attributes.push(Attribute { lazy, ..local });
    let local = scope.add_unnamed_slot(scope.syntax.productions[production].sort, local);
    let shared = Occurrence::parent(local);
    assign(scope, shared, code, place, false);
    for &target in targets {
        let body = Body::Copy(shared);
        scope.add_equation(Equation { production, target, body, place, filled: true });
    }
}

/// Reports each equation whose attribute no child has, in any production of its block.
pub fn check(scope: &mut Scope<'_>, written: &Table<ProductionId, Written<'_>>) {
    let mut all = BTreeMap::new();
    for (production, written) in written.iter() {
        for (_, name) in equations(written) {
            let (_, is_used) = all.entry(name.place).or_insert((name, false));
            *is_used |= !bearers(scope, production, &name.text).is_empty();
        }
    }
    for (name, is_used) in all.into_values() {
        if !is_used && !scope.broken_attributes.contains(&name.text) {
            let mistake = messages::no_child_has(scope, name);
            scope.mistakes.push(mistake);
        }
    }
}
