//! The equations that declarations ask for: copies, folds and chains.

use super::supplied;
use super::written::Written;
use crate::ids::Table;
use crate::model::ids::{ProductionId, SlotId, SortId};
use crate::model::messages::{self, Gap};
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::scope::Scope;
use crate::model::semantics::{Body, Direction, Role};
use crate::model::syntax::Count;
use crate::syntax::Declarations;

/// Gives a `by copy` attribute or a chain to each sort that has to pass it on. The start sort
/// never gets one this way, since that would turn a forgotten equation into an input.
pub fn spread(scope: &mut Scope<'_>, written: &Table<ProductionId, Written<'_>>) {
    let syntax = scope.syntax;
    let mut users = syntax.sorts.map(|_, _| Vec::new());
    for (id, production) in syntax.productions.iter().filter(|it| it.1.sort != syntax.start) {
        for (child, sort) in production.node_children() {
            users[sort].push((id, production.children[child].name.as_str(), false));
        }
        for definition in &written[id].definitions {
            if let crate::syntax::Target::Computed { name, sort, .. } = &definition.statement.target
                && let Some(&sort) = scope.names.sorts.get(&sort.text)
            {
                users[sort].push((id, &name.text, true));
            }
        }
    }
    let mut pending: Vec<_> = scope.semantics.slots.ids().rev().collect();
    while let Some(slot) = pending.pop() {
        let id = scope.semantics.slots[slot].attribute;
        let attribute = &scope.semantics.attributes[id];
        let (name, role) = (attribute.name.clone(), attribute.role);
        let is_chain = matches!(role, Role::Chain { .. });
        if attribute.direction != Direction::Inherited || !(is_chain || scope.copied.contains(&id))
        {
            continue;
        }
        for &(production, child, is_computed) in &users[scope.semantics.slots[slot].sort] {
            let data = &syntax.productions[production];
            let is_given = |child: &str| written[production].target(child, &name).is_some();
            // An earlier child that is given the chain hands it on to this one.
            let mut earlier =
                data.node_children().take_while(|it| data.children[it.0].name != child);
            let is_threaded =
                is_chain && !is_computed && earlier.any(|it| is_given(&data.children[it.0].name));
            if scope.ancestors.get(&id).is_some_and(|it| it.sort == data.sort) {
                continue;
            }
            let is_moved =
                scope.child(production, child).is_some_and(|it| written[production].moves(it));
            if is_given(child) || is_moved || is_threaded || scope.slot(data.sort, &name).is_some()
            {
                continue;
            }
            if let Role::Chain { other } = role {
                if scope.slot(data.sort, &scope.semantics.attributes[other].name).is_some() {
                    continue;
                }
                scope.add_slot(data.sort, other);
            }
            pending.push(scope.add_slot(data.sort, id));
        }
    }
}

/// Fills in what the declarations ask for, and reports what is still missing.
pub fn complete(scope: &mut Scope<'_>, all: &Declarations, production: ProductionId) {
    let data = &scope.syntax.productions[production];
    let children = data.node_children().map(|(child, sort)| (Owner::Child(child), sort));
    let silent = scope.semantics.forwards[production].as_ref().filter(|it| it.is_silent);
    let computed = scope.semantics.computed[production].iter().filter_map(|&slot| {
        let Role::Computed(sort) = scope.semantics.attribute(slot).role else { return None };
        let waits = silent.is_some_and(|it| it.local == slot);
        (!waits).then_some((scope.semantics.computed_owner(slot), sort))
    });
    let children: Vec<_> = children.chain(computed).collect();
    for (position, &(owner, sort)) in children.iter().enumerate() {
        let before = if matches!(owner, Owner::Computed(..)) { &[] } else { &children[..position] };
        for slot in scope.semantics.slots_of(sort, Direction::Inherited).collect::<Vec<_>>() {
            complete_one(scope, all, production, Occurrence { owner, slot }, before);
        }
    }
    let parsed = &children[..data.node_children().count()];
    for slot in scope.semantics.slots_of(data.sort, Direction::Synthesized).collect::<Vec<_>>() {
        if !matches!(scope.semantics.attribute(slot).role, Role::Collection { .. }) {
            complete_one(scope, all, production, Occurrence::parent(slot), parsed);
        }
    }
}

/// Completes a silent forward, once all that could read it is known. One that nothing reads is no
/// child after all, so it sends nothing on demand.
pub fn complete_silent_forward(
    scope: &mut Scope<'_>,
    all: &Declarations,
    production: ProductionId,
) {
    let semantics = &mut scope.semantics;
    let silent = semantics.forwards[production].as_ref().filter(|it| it.is_silent);
    let Some(local) = silent.map(|it| it.local) else { return };
    let owner = semantics.computed_owner(local);
    let is_asked = semantics.equations_of(production).any(|(_, it)| {
        it.target.owner == owner || semantics.reads(it).contains(&Occurrence::parent(local))
    });
    if is_asked {
        let sort = scope.syntax.productions[production].sort;
        for slot in semantics.slots_of(sort, Direction::Inherited).collect::<Vec<_>>() {
            complete_one(scope, all, production, Occurrence { owner, slot }, &[]);
        }
    } else {
        semantics.forwards[production] = None;
        semantics.computed[production].retain(|&it| it != local);
        let attribute = &mut semantics.attributes[semantics.slots[local].attribute];
        (attribute.role, attribute.lazy) = (Role::Plain, true);
    }
}

/// `before` are the children that an equation for `occurrence` may be filled in from.
fn complete_one(
    scope: &mut Scope<'_>,
    all: &Declarations,
    production: ProductionId,
    occurrence: Occurrence,
    before: &[(Owner, SortId)],
) {
    let target = scope.whole(production, occurrence);
    if scope.defined.contains(&(production, target)) {
        return;
    }
    let forwarded = forwarded(scope, production, occurrence).filter(|_| target == occurrence);
    if forwarded.is_none() && supplied::fill(scope, production, target) {
        return;
    }
    match forwarded.map_or_else(|| supply(scope, production, occurrence.slot, before), Ok) {
        Ok(body) => scope.fill(production, target, body),
        Err(_) if is_excused(scope, production, occurrence) => {}
        Err(gap) => {
            let one = scope.syntax.productions[production].place.file;
            let other = scope.semantics.attribute(occurrence.slot).place.file;
            let knows = |file, other| file == other || all.imported(file).contains(&other);
            let are_apart = !knows(one, other) && !knows(other, one);
            let mistake = messages::missing_equation(scope, production, occurrence, gap, are_apart);
            scope.mistakes.push(mistake);
        }
    }
}

/// The equation that the forward of `production` supplies.
fn forwarded(scope: &Scope<'_>, production: ProductionId, it: Occurrence) -> Option<Body> {
    let local = scope.semantics.forwards[production].as_ref()?.local;
    let forward = scope.semantics.computed_owner(local);
    match it.owner {
        // The forward may be a production that lacks it.
        Owner::Parent if scope.semantics.attribute(it.slot).only.contains(&production) => None,
        Owner::Parent => Some(Body::Copy(Occurrence { owner: forward, ..it })),
        owner if owner == forward => Some(Body::Copy(Occurrence::parent(it.slot))),
        owner => scope.semantics.moves(production, owner).then_some(Body::Moved(local)),
    }
}

fn supply(
    scope: &Scope<'_>,
    production: ProductionId,
    slot: SlotId,
    before: &[(Owner, SortId)],
) -> Result<Body, Gap> {
    let id = scope.semantics.slots[slot].attribute;
    let attribute = &scope.semantics.attributes[id];
    let find = |(owner, sort), name: &str, direction| {
        let found = scope.slot(sort, name).filter(|&found| {
            scope.semantics.attribute(found).direction == direction && scope.is_alike(slot, found)
        });
        found.map(|slot| Occurrence { owner, slot })
    };
    let parent = (Owner::Parent, scope.syntax.productions[production].sort);
    let from_parent =
        |name| find(parent, name, Direction::Inherited).map(Body::Copy).ok_or(Gap::NotOnParent);
    let from_children =
        |name| before.iter().filter_map(move |&it| find(it, name, Direction::Synthesized));
    let is_single = |it: Occurrence| scope.syntax.count(production, it.owner) == Count::One;
    match (attribute.role, attribute.direction) {
        (Role::Chain { other }, direction) => {
            let (own, other) = (&attribute.name, &scope.semantics.attributes[other].name);
            let (input, output) =
                if direction == Direction::Inherited { (own, other) } else { (other, own) };
            match from_children(output).next_back().map(|last| scope.whole(production, last)) {
                Some(last) if is_single(last) => Ok(Body::Copy(last)),
                Some(_) => Err(Gap::BrokenThread),
                None => from_parent(input),
            }
        }
        (Role::Fold { .. }, _) => Ok(Body::Fold(from_children(&attribute.name).collect())),
        _ if scope.ancestors.contains_key(&id) => {
            let ancestor = scope.ancestors[&id];
            let passed = from_parent(&attribute.name).ok().filter(|_| ancestor.is_distant);
            passed.ok_or(Gap::NoAncestor(ancestor))
        }
        _ if !scope.copied.contains(&id) => Err(Gap::NotAsked),
        (_, Direction::Inherited) => from_parent(&attribute.name),
        _ => match from_children(&attribute.name).collect::<Vec<_>>().as_slice() {
            &[only] if is_single(only) => Ok(Body::Copy(only)),
            [] => Err(Gap::NoChild),
            _ => Err(Gap::SeveralChildren),
        },
    }
}

/// Whether an earlier error may be why `occurrence` has no equation.
fn is_excused(scope: &Scope<'_>, production: ProductionId, occurrence: Occurrence) -> bool {
    let id = scope.semantics.slots[occurrence.slot].attribute;
    let name = &scope.semantics.attributes[id].name;
    let is_broken =
        |child: &str| scope.names.broken_children.contains(&(production, child.to_owned()));
    let lost_a_child = || scope.names.broken_children.iter().any(|(it, _)| *it == production);
    scope.refused.contains(&scope.semantics.attributes[id].place)
        || scope.misspelt.contains(&(production, Some(occurrence.owner), None))
        || scope.misspelt.contains(&(production, None, Some(name.clone())))
        || scope.copied.contains(&id) && (scope.broken_attributes.contains(name) || lost_a_child())
        || matches!(occurrence.owner, Owner::Child(child)
            if is_broken(&scope.syntax.productions[production].children[child].name))
}
