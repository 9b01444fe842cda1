//! The locals and the written equations of a production.

use super::written::{EACH_CHILD, Stated, Written};
use crate::model::code::{Code, MentionKind};
use crate::model::ids::ProductionId;
use crate::model::messages;
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::rust::{self, Context, Fragment};
use crate::model::scope::{Binding, Scope, implied};
use crate::model::semantics::{Attribute, Body, Direction, Equation, Forward, Role, Thread};
use crate::model::syntax::Count;
use crate::model::types::{RustType, Spelling};
use crate::source::Place;
use crate::syntax::{Definition, Name, Target};

pub fn define(scope: &mut Scope<'_>, production: ProductionId, written: &Written<'_>) {
    for definition in &written.definitions {
        declare_local(scope, production, &definition.statement.target);
    }
    for definition in &written.definitions {
        if let Target::Forward { word, .. } = &definition.statement.target {
            declare_forward(scope, production, word, written);
        }
    }
    declare_threads(scope, production, written);
    for definition in &written.definitions {
        define_one(scope, production, definition, written);
    }
}

fn declare_local(scope: &mut Scope<'_>, production: ProductionId, target: &Target) {
    let direction = Direction::Local(production);
    let (name, attribute) = match target {
        Target::Attribute { .. } | Target::Forward { .. } => return,
        Target::Local { name, ty, lazy } => {
            let ty =
                rust::value_type(*ty, &scope.prelude.copy_types, scope.sources, scope.mistakes);
            let local = implied(&name.text, name.place, direction, Role::Plain, ty);
            (name, Attribute { lazy: *lazy, ..local })
        }
        Target::Computed { name, sort, is_list } => {
            let key = format!("{}{}Id", if *is_list { "Many " } else { "" }, sort.text);
            let (role, spelling) = match scope.names.sort(sort, scope.mistakes) {
                Some(sort) if *is_list => (Role::Computed(sort), Spelling::Ids(sort)),
                Some(sort) => (Role::Computed(sort), Spelling::Id(sort)),
                None => (Role::Plain, Spelling::Written(sort.place)),
            };
            let ty = RustType { key, spelling, borrows: *is_list, is_copy: true };
            (name, implied(&name.text, name.place, direction, role, ty))
        }
    };
    rust::check_name(name, "local", scope.mistakes);
    if let Some(child) = scope.child(production, &name.text) {
        let child = scope.syntax.productions[production].children[child].place;
        return scope.mistakes.push(messages::declared_twice(&name.text, name.place, child));
    }
    let is_computed = matches!(attribute.role, Role::Computed(_));
    let attribute = scope.semantics.attributes.push(attribute);
    let slot = scope.add_unnamed_slot(scope.syntax.productions[production].sort, attribute);
    scope.locals[production].insert(name.text.clone(), slot);
    scope.semantics.computed[production].extend(is_computed.then_some(slot));
}

/// Equations know it as `forward`, unless a child or a local has that name.
fn declare_forward(
    scope: &mut Scope<'_>,
    production: ProductionId,
    word: &Name,
    written: &Written<'_>,
) {
    let sort = scope.syntax.productions[production].sort;
    let key = format!("{}Id", scope.syntax.sorts[sort].name);
    let ty = RustType { key, spelling: Spelling::Id(sort), borrows: false, is_copy: true };
    let local =
        implied(&word.text, word.place, Direction::Local(production), Role::Computed(sort), ty);
    let attribute = scope.semantics.attributes.push(local);
    let local = scope.add_unnamed_slot(sort, attribute);
    if scope.binding(production, &word.text).is_none() {
        scope.locals[production].insert(word.text.clone(), local);
    }
    scope.semantics.computed[production].push(local);
    let moved = written.literals.moved.clone();
    let (quotes, is_silent) = (Vec::new(), written.forwards_silently());
    scope.semantics.forwards[production] = Some(Forward { local, quotes, moved, is_silent });
}

/// A chain is threaded through each list and option, unless an equation gives every element its
/// own input.
fn declare_threads(scope: &mut Scope<'_>, production: ProductionId, written: &Written<'_>) {
    let data = &scope.syntax.productions[production];
    let computed = scope.semantics.computed[production].iter();
    let computed = computed.filter_map(|&it| scope.owner(production, Binding::Local(it)));
    let all = data.node_children().map(|(child, sort)| (Owner::Child(child), sort)).chain(computed);
    let lists: Vec<_> =
        all.filter(|it| scope.syntax.count(production, it.0) != Count::One).collect();
    for (owner, sort) in lists {
        for input in scope.semantics.slots_of(sort, Direction::Inherited).collect::<Vec<_>>() {
            let attribute = scope.semantics.attribute(input);
            let Role::Chain { other } = attribute.role else { continue };
            let target = written.target(
                scope.semantics.owner_name(scope.syntax, production, owner),
                &attribute.name,
            );
            let output = scope.slot(sort, &scope.semantics.attributes[other].name);
            let (Some(output), None | Some(Target::Attribute { index: None, .. })) =
                (output, target)
            else {
                continue;
            };
            let is_moved = target.is_none() && scope.semantics.moves(production, owner);
            if is_moved && scope.slot(data.sort, &attribute.name).is_none() {
                // It starts and ends within the forward, and passes from one element to the next there.
                let thread = Thread { owner, input, output, start: input, end: output };
                scope.semantics.production_threads[production].push(thread);
                continue;
            }
            let start = scope.add_hidden(production, owner, input);
            let end = scope.add_hidden(production, owner, output);
            let thread = Thread { owner, input, output, start, end };
            scope.threads[production].push(thread);
            let step = match &scope.semantics.forwards[production] {
                Some(forward) if is_moved => Body::Moved(forward.local),
                _ => Body::ThreadStep(thread),
            };
            scope.fill(production, thread.on_elements(input), step);
            scope.fill(production, Occurrence::parent(end), Body::ThreadEnd(thread));
        }
    }
}

fn define_one(
    scope: &mut Scope<'_>,
    production: ProductionId,
    stated: &Stated<'_, Definition>,
    all: &Written<'_>,
) {
    let Definition { target: written, value, place } = stated.statement;
    let (target, index, parameters) = match written {
        Target::Attribute { owner, .. } if owner.text == EACH_CHILD => return,
        Target::Attribute { attribute, .. }
            if stated.is_default && is_absent(scope, production, attribute) =>
        {
            return;
        }
        Target::Attribute { owner, index, attribute, parameters } => {
            let written = parameters.as_deref();
            let found = resolve(scope, production, owner, index.as_ref(), attribute, written);
            match (found, written.unwrap_or_default()) {
                (Some((target, patterns)), written) => {
                    if !stated.is_default {
                        rust::check_hiding(scope, production, written, &patterns);
                    }
                    (Some(target), index.as_ref(), patterns)
                }
                (None, written) if rust::is_open(written, scope.sources) => return,
                (None, written) => (None, index.as_ref(), written.to_vec()),
            }
        }
        Target::Local { name, .. } | Target::Computed { name, .. } => (
            scope.locals[production].get(&name.text).map(|&slot| Occurrence::parent(slot)),
            None,
            Vec::new(),
        ),
        Target::Forward { .. } => {
            let forward = scope.semantics.forwards[production].as_ref();
            (forward.map(|it| Occurrence::parent(it.local)), None, Vec::new())
        }
    };
    let context =
        Context { production, is_default: stated.is_default, index, parameters: &parameters };
    let code = rust::analyse(scope, &context, *value, Fragment::Expression);
    let Some(target) = target else { return };
    scope.defined.insert((production, target));
    let Some(code) = code else { return };
    if let (Target::Forward { .. }, Some(forward)) =
        (written, &mut scope.semantics.forwards[production])
    {
        let literals = code.mentions.iter().filter(|it| all.literals.places.contains(&it.place));
        forward.quotes.extend(literals.filter_map(|it| match it.kind {
            MentionKind::Quote(quote) => Some(quote),
            _ => None,
        }));
    }

    assign(scope, target, code, *place, false);
}

/// Whether `self` lacks an attribute that other productions of its sort have.
fn is_absent(scope: &Scope<'_>, production: ProductionId, name: &Name) -> bool {
    let slot = scope.slot(scope.syntax.productions[production].sort, &name.text);
    slot.is_some_and(|slot| scope.semantics.attribute(slot).is_absent_from(production))
}

/// Adds the equation `target = code`. The elements of a list share its value where they can.
pub fn assign(
    scope: &mut Scope<'_>,
    mut target: Occurrence,
    code: Code,
    place: Place,
    filled: bool,
) {
    let (production, attribute) = (code.production, scope.semantics.attribute(target.slot));
    let is_shared = code.index.is_none() && attribute.parameters.is_none();
    let code = Code { is_wrapped: attribute.only.contains(&production), ..code };
    let body = match copied(scope, &code, target) {
        Some(source) => Body::Copy(source),
        None => Body::Code(scope.semantics.codes.push(code)),
    };
    if let (Count::Many, Body::Code(_), true) =
        (scope.syntax.count(production, target.owner), &body, is_shared)
    {
        let shared = Occurrence::parent(scope.add_hidden(production, target.owner, target.slot));
        let body = Body::Copy(shared);
        scope.add_equation(Equation { production, target, body, place, filled });
        target = shared;
    }
    scope.add_equation(Equation { production, target, body, place, filled });
}

/// The occurrence that `code` consists of, if its value can be shared with `target`.
pub fn copied(scope: &Scope<'_>, code: &Code, target: Occurrence) -> Option<Occurrence> {
    let [mention] = code.mentions.as_slice() else { return None };
    let MentionKind::Read { occurrence, element: None, .. } = mention.kind else { return None };
    let is_whole = mention.place == code.place && !mention.is_unwrapped && !code.is_wrapped;
    let is_single = scope.syntax.count(code.production, occurrence.owner) == Count::One;
    let is_computed = matches!(scope.semantics.attribute(target.slot).role, Role::Computed(_));
    (is_whole && is_single && !is_computed && scope.is_alike(target.slot, occurrence.slot))
        .then_some(occurrence)
}

/// The occurrence that an equation defines, if this production may define it, and its parameters.
fn resolve(
    scope: &mut Scope<'_>,
    production: ProductionId,
    owner_name: &Name,
    index: Option<&Name>,
    name: &Name,
    parameters: Option<&[Place]>,
) -> Option<(Occurrence, Vec<Place>)> {
    let place = owner_name.place.to(name.place);
    let Some(binding) = scope.binding(production, &owner_name.text) else {
        let mistake = messages::unknown_child(scope, production, owner_name);
        scope.mistakes.push(mistake);
        scope.misspelt.insert((production, None, Some(name.text.clone())));
        return None;
    };
    let Some((owner, sort)) = scope.owner(production, binding) else {
        if !matches!(binding, Binding::Broken) {
            scope.mistakes.push(messages::not_a_node(owner_name));
        }
        return None;
    };
    let slot = scope.slot(sort, &name.text);
    let Some(slot) =
        slot.filter(|&it| !matches!(scope.semantics.attribute(it).role, Role::Projection(_)))
    else {
        if !scope.broken_attributes.contains(&name.text) {
            let mistake = messages::unknown_attribute(scope, sort, name);
            // A suggestion already names the equation that this one was meant to be.
            if messages::is_misspelling(scope, sort, name) {
                scope.misspelt.insert((production, Some(owner), None));
            }
            scope.mistakes.push(mistake);
        }
        return None;
    };
    let attribute = scope.semantics.attribute(slot);
    let count = scope.syntax.count(production, owner);
    let occurrence = Occurrence { owner, slot };
    let occurrence = if index.is_some() { occurrence } else { scope.whole(production, occurrence) };
    let expected =
        if owner == Owner::Parent { Direction::Synthesized } else { Direction::Inherited };
    let mistake = if matches!(attribute.role, Role::Collection { .. }) {
        messages::equation_for_collection(place, attribute)
    } else if attribute.direction != expected {
        messages::misplaced_equation(place, owner_name, attribute, &scope.syntax.sorts[sort])
    } else if attribute.is_absent_from(production) {
        messages::absent_attribute(place, attribute, scope.syntax, production)
    } else if index.is_some() && count != Count::Many {
        messages::not_a_list(owner_name)
    } else if let Some(patterns) = rust::patterns(parameters, attribute, scope.sources) {
        return Some((occurrence, patterns));
    } else {
        messages::wrong_parameters(name.place, attribute)
    };
    scope.mistakes.push(mistake);
    scope.defined.insert((production, occurrence));
    None
}
