//! Declared attributes, and the sorts that they are on.

use super::{ancestors, partial};
use crate::ids::Id;
use crate::model::ids::AttributeId;
use crate::model::scope::Scope;
use crate::model::semantics::{Attribute, Direction, OnCycle, Role};
use crate::model::types::Parameter;
use crate::model::{messages, rust};
use crate::syntax::{self as ast, AttributeKind, By, Declarations};
use rustc_hash::FxHashMap;

pub fn declare(scope: &mut Scope<'_>, all: &Declarations) {
    let mut firsts = FxHashMap::default();
    for declaration in &all.attributes {
        rust::check_name(&declaration.name, "attribute", scope.mistakes);
        if let Some(mistake) = messages::bad_modifier(declaration) {
            scope.mistakes.push(mistake);
            scope.refused.insert(declaration.name.place);
        }
        let private = all.is_private(&declaration.name);
        let attribute = Attribute { private, ..attribute(scope, declaration) };
        let ids = match declaration.kind {
            AttributeKind::Chain => chain(scope, attribute),
            AttributeKind::Collection => vec![collection(scope, attribute)],
            _ => vec![scope.semantics.attributes.push(attribute)],
        };
        for id in ids {
            let first = *firsts.entry(scope.semantics.attributes[id].name.clone()).or_insert(id);
            check_namesakes(scope, id, first);
            place_on_sorts(scope, id, declaration);
            partial::declare(scope, id, declaration);
            ancestors::declare(scope, id, declaration);
            if matches!(declaration.by, Some(By::Copy)) {
                scope.copied.insert(id);
            }
        }
    }
}

fn attribute(scope: &mut Scope<'_>, declaration: &ast::Attribute) -> Attribute {
    let Scope { sources, prelude, ref mut mistakes, .. } = *scope;
    let mut checked = |place| {
        rust::expression(place, sources, mistakes);
        place
    };
    let on_cycle = match (declaration.circular_from, declaration.cycle) {
        (Some(start), _) => OnCycle::Iterate(checked(start)),
        (_, Some(value)) => OnCycle::Take(checked(value)),
        _ => OnCycle::Report,
    };
    let role = match (declaration.kind, declaration.by) {
        (AttributeKind::Synthesized, Some(By::Fold { start, combine })) => {
            Role::Fold { start: checked(start), combine: checked(combine) }
        }
        (AttributeKind::Collection, _) => Role::Collection {
            with: declaration.with.map(|with| rust::combiner(with, sources, mistakes)),
        },
        _ => Role::Plain,
    };
    let parameters = declaration.parameters.as_ref().map(|parameters| {
        let mut all: Vec<Parameter> = Vec::new();
        for ast::Parameter { name, ty } in parameters {
            rust::check_name(name, "parameter", mistakes);
            if let Some(first) = all.iter().position(|other| other.name == name.text) {
                let first = parameters[first].name.place;
                mistakes.push(messages::declared_twice(&name.text, name.place, first));
            }
            let ty =
                rust::parameter_type(*ty, declaration.memo, &prelude.copy_types, sources, mistakes);
            all.push(Parameter { name: name.text.clone(), place: name.place, ty });
        }
        all
    });
    Attribute {
        name: declaration.name.text.clone(),
        place: declaration.name.place,
        docs: declaration.docs.clone(),
        direction: match declaration.kind {
            AttributeKind::Inherited => Direction::Inherited,
            _ => Direction::Synthesized,
        },
        role,
        ty: rust::value_type(declaration.ty, &prelude.copy_types, sources, mistakes),
        memo: declaration.memo && parameters.is_some(),
        parameters,
        public: declaration.public,
        private: false,
        lazy: declaration.lazy,
        early: declaration.early,
        on_cycle,
        only: Vec::new(),
    }
}

fn chain(scope: &mut Scope<'_>, chain: Attribute) -> Vec<AttributeId> {
    let attributes = &mut scope.semantics.attributes;
    let (input, output) =
        (AttributeId::new(attributes.len()), AttributeId::new(attributes.len() + 1));
    let halves = [("in", Direction::Inherited, output), ("out", Direction::Synthesized, input)];
    let halves = halves.map(|(end, direction, other)| Attribute {
        name: format!("{}_{end}", chain.name),
        direction,
        role: Role::Chain { other },
        parameters: None,
        ..chain.clone()
    });
    halves.into_iter().map(|half| attributes.push(half)).collect()
}

/// A contribution names only the collection, so declarations of one name are one collection.
fn collection(scope: &mut Scope<'_>, collection: Attribute) -> AttributeId {
    let Some(&id) = scope.collections.get(&collection.name) else {
        let name = collection.name.clone();
        let id = scope.semantics.attributes.push(Attribute { parameters: None, ..collection });
        scope.collections.insert(name, id);
        return id;
    };
    let first = &mut scope.semantics.attributes[id];
    first.public |= collection.public;
    if first.ty.key != collection.ty.key {
        scope.mistakes.push(messages::unlike_namesakes(&collection, first.place, "type"));
    }
    id
}

/// Attributes of one name share the method `attrs.NAME`, and so its parameters.
fn check_namesakes(scope: &mut Scope<'_>, id: AttributeId, first: AttributeId) {
    let attributes = &scope.semantics.attributes;
    let (attribute, first) = (&attributes[id], &attributes[first]);
    if rust::is_impossible_name(&attribute.name) {
        scope.refused.insert(attribute.place);
    }
    if attribute.name == "diagnostics" {
        scope.refused.insert(attribute.place);
        scope.mistakes.push(messages::reserved_diagnostics(attribute.place));
    }
    if !first.has_parameters_of(attribute) {
        scope.mistakes.push(messages::unlike_namesakes(attribute, first.place, "parameters"));
    }
}

fn place_on_sorts(scope: &mut Scope<'_>, id: AttributeId, declaration: &ast::Attribute) {
    let name = scope.semantics.attributes[id].name.clone();
    for sort_name in &declaration.sorts {
        let Some(sort) = scope.names.sort(sort_name, scope.mistakes) else {
            scope.broken_attributes.insert(name.clone());
            continue;
        };
        if let Some(first) = scope.slot(sort, &name) {
            let first = scope.semantics.attribute(first).place;
            scope.mistakes.push(messages::attribute_twice(&name, sort_name, first));
            continue;
        }
        scope.add_slot(sort, id);
        let attribute = &scope.semantics.attributes[id];
        if sort == scope.syntax.start
            && attribute.direction == Direction::Inherited
            && attribute.parameters.is_some()
        {
            scope.mistakes.push(messages::input_with_parameters(attribute, sort_name));
        }
    }
}
