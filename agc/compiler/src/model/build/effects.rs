//! Contributions, conditions and facts, and the equations that gather them.

use super::drops::Drops;
use super::surveys;
use super::written::Written;
use crate::ids::{Id, Table};
use crate::model::code::{Code, Mention, MentionKind};
use crate::model::facts::Verb;
use crate::model::ids::{AttributeId, CodeId, ProductionId, SlotId, SortId};
use crate::model::messages;
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::rust::{self, Context, Fragment};
use crate::model::scope::{Binding, Scope, implied};
use crate::model::semantics::{Attribute, Body, Direction, Piece, Role};
use crate::model::survey::Chore;
use crate::model::types::{RustType, Spelling};
use crate::source::Place;
use crate::syntax::{Declarations, Effect, EffectKind, Name};
use std::collections::BTreeSet;

/// What a statement adds to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sink {
    Conditions,
    Collection(AttributeId),
    Facts,
    /// The facts of statements that only suggest, and read nothing remotely. They read environments,
    /// which would all have to be kept if any other fact made their pass one on demand.
    Suggestions,
}

/// Something that a production adds, after `position` of its children.
struct Addition {
    position: usize,
    kind: AdditionKind,
}

enum AdditionKind {
    Statement(Sink, CodeId),
    Include(Owner, SortId),
}

pub fn gather(
    scope: &mut Scope<'_>,
    all: &Declarations,
    written: &Table<ProductionId, Written<'_>>,
) {
    let mut drops = Drops::new(all);
    let mut additions = written.map(|production, written| {
        let own = written.effects.iter().flat_map(|it| {
            let keeps = |scope: &Scope<'_>, place, sink| {
                let mut keeps = |to| drops.keeps(scope, written, (place, it.is_default), to);
                match sink {
                    Sink::Conditions => keeps(None),
                    Sink::Collection(collection) => keeps(Some(collection)),
                    Sink::Facts | Sink::Suggestions => true,
                }
            };
            additions(scope, production, it.statement, it.is_default, keeps)
        });
        let own: Vec<_> = own.collect();
        own.into_iter().chain(forwarded(scope, production)).collect()
    });
    drops.check(scope);
    let mut collections: Vec<_> = scope.collections.values().copied().collect();
    collections.sort();
    for collection in collections {
        let name = &scope.semantics.attributes[collection].name;
        let collected = scope.syntax.sorts.map(|sort, _| {
            scope.slot(sort, name).filter(|&it| scope.semantics.slots[it].attribute == collection)
        });
        check_collected(scope, collection, &collected, &additions);
        if scope.semantics.codes.values().any(|it| contributes(it, collection, true)) {
            survey(scope, collection, &collected, &mut additions);
        } else {
            gather_one(scope, Sink::Collection(collection), &collected, &additions);
        }
    }
    let nowhere = scope.syntax.sorts.map(|_, _| None);
    scope.semantics.conditions =
        gather_one(scope, Sink::Conditions, &nowhere, &additions)[scope.syntax.start];
    if scope.semantics.has_facts() {
        for sink in [Sink::Facts, Sink::Suggestions] {
            let slot = gather_one(scope, sink, &nowhere, &additions)[scope.syntax.start];
            scope.semantics.facts.extend(slot);
        }
    }
}

/// Whether `code` has a contribution to `collection` that names its node, or one that does not.
fn contributes(code: &Code, collection: AttributeId, is_remote: bool) -> bool {
    code.mentions.iter().any(|it| {
        matches!(it.kind, MentionKind::Contribute { collection: to, target, .. }
            if to == collection && target.is_some() == is_remote)
    })
}

/// Gathers all contributions to `collection` at the root. If some go to the nearest node, each node
/// that collects tells the walk where it begins and ends.
fn survey(
    scope: &mut Scope<'_>,
    collection: AttributeId,
    collected: &Table<SortId, Option<SlotId>>,
    additions: &mut Table<ProductionId, Vec<Addition>>,
) {
    let has_nearest = scope.semantics.codes.values().any(|it| contributes(it, collection, false));
    let productions = scope.syntax.productions.iter();
    for (id, production) in productions.filter(|it| has_nearest && collected[it.1.sort].is_some()) {
        let mut chore = |position, chore| {
            let code = surveys::chore(scope, id, collection, chore);
            Addition { position, kind: AdditionKind::Statement(Sink::Collection(collection), code) }
        };
        additions[id].insert(0, chore(0, Chore::Enter));
        additions[id].push(chore(production.children.len(), Chore::Leave));
    }
    let nowhere = collected.map(|_, _| None);
    let parts = gather_one(scope, Sink::Collection(collection), &nowhere, additions);
    surveys::declare(scope, collection, collected, &parts, has_nearest);
}

/// A forward stands where the first child that it moves did, or else after all.
fn forwarded(scope: &Scope<'_>, production: ProductionId) -> Option<Addition> {
    let forward = scope.semantics.forwards[production].as_ref().filter(|it| !it.is_silent)?;
    let data = &scope.syntax.productions[production];
    let position = forward.moved.first().map_or(data.children.len(), |it| it.index());
    Some(Addition {
        position,
        kind: AdditionKind::Include(scope.semantics.computed_owner(forward.local), data.sort),
    })
}

fn additions(
    scope: &mut Scope<'_>,
    production: ProductionId,
    effect: &Effect,
    is_default: bool,
    mut keeps: impl FnMut(&Scope<'_>, Place, Sink) -> bool,
) -> Vec<Addition> {
    let position =
        effect.after.as_ref().map_or(0, |child| after(scope, production, child, is_default));
    let kinds = match &effect.kind {
        EffectKind::Include(name) => {
            let binding = scope.binding(production, &name.text);
            match binding.and_then(|binding| scope.owner(production, binding)) {
                Some((Owner::Computed(local, _), _)) if scope.semantics.is_forward(local) => {
                    Vec::new()
                }
                Some((owner @ Owner::Computed(..), sort)) => {
                    vec![AdditionKind::Include(owner, sort)]
                }
                _ => {
                    scope.mistakes.push(messages::not_computed(name));
                    Vec::new()
                }
            }
        }
        EffectKind::Rust(place)
            if scope.omissions.is_some_and(|it| it.statements.contains(place)) =>
        {
            Vec::new()
        }
        EffectKind::Rust(place) => {
            let errors = scope.mistakes.error_count();
            let context = Context { production, is_default, index: None, parameters: &[] };
            let code = rust::analyse(scope, &context, *place, Fragment::Statement);
            let mut codes = code.map(split).unwrap_or_default();
            if codes.is_empty() && scope.mistakes.error_count() == errors {
                scope.mistakes.push(messages::no_effect(*place));
            }
            codes.retain(|&(sink, _)| keeps(scope, *place, sink));
            let codes = codes.into_iter();
            codes
                .map(|(sink, code)| AdditionKind::Statement(sink, scope.semantics.codes.push(code)))
                .collect()
        }
    };
    kinds.into_iter().map(|kind| Addition { position, kind }).collect()
}

fn after(scope: &mut Scope<'_>, production: ProductionId, child: &Name, is_default: bool) -> usize {
    let mistake = match scope.binding(production, &child.text) {
        _ if is_default => messages::child_in_default(child),
        Some(Binding::Child(child)) => return child.index() + 1,
        Some(Binding::Broken) => return 0,
        _ => messages::unknown_child(scope, production, child),
    };
    scope.mistakes.push(mistake);
    0
}

fn sink(mention: &Mention) -> Option<Sink> {
    match mention.kind {
        MentionKind::Contribute { collection, .. } => Some(Sink::Collection(collection)),
        MentionKind::Condition { .. } | MentionKind::Finding { .. } => Some(Sink::Conditions),
        MentionKind::Fact { .. } => Some(Sink::Facts),
        _ => None,
    }
}

/// A copy of a statement for each sink that it adds to, without what it adds to the others. So
/// one collection never depends on what only another needs.
fn split(code: Code) -> Vec<(Sink, Code)> {
    let sinks: BTreeSet<_> = code.mentions.iter().filter_map(sink).collect();
    let is_split =
        sinks.len() > 1 || code.mentions.iter().any(|it| matches!(it.kind, MentionKind::Omitted));
    let copy_for = |&own: &Sink| {
        let mut mentions: Vec<Mention> = Vec::new();
        for mention in &code.mentions {
            let omitted = mentions.last().filter(|last| matches!(last.kind, MentionKind::Omitted));
            if omitted.is_some_and(|omitted| omitted.place.contains(mention.place)) {
                continue;
            }
            let is_foreign = sink(mention).is_some_and(|other| other != own);
            let kind = if is_foreign { MentionKind::Omitted } else { mention.kind.clone() };
            mentions.push(Mention { kind, ..*mention });
        }
        let copy = Code { mentions, is_split, ..code.clone() };
        (if own == Sink::Facts && only_suggests(&copy) { Sink::Suggestions } else { own }, copy)
    };
    sinks.iter().map(copy_for).collect()
}

fn only_suggests(code: &Code) -> bool {
    code.mentions.iter().all(|it| match it.kind {
        MentionKind::Fact { verb, .. } => verb == Verb::Suggest,
        MentionKind::Remote { .. } | MentionKind::Rewrite { .. } | MentionKind::Print { .. } => {
            false
        }
        _ => true,
    })
}

/// Gives the slot for what each sort adds to a node above it.
fn gather_one(
    scope: &mut Scope<'_>,
    sink: Sink,
    collected: &Table<SortId, Option<SlotId>>,
    additions: &Table<ProductionId, Vec<Addition>>,
) -> Table<SortId, Option<SlotId>> {
    let syntax = scope.syntax;
    let passes_up = passes_up(scope, sink, collected, additions);
    let mut part = None;
    // A node that collects takes in what its forward would have collected.
    let forwards = syntax
        .sorts
        .map(|_, it| it.productions.iter().any(|&it| scope.semantics.forwards[it].is_some()));
    let parts = syntax.sorts.map(|sort, _| {
        (passes_up[sort] || collected[sort].is_some() && forwards[sort]).then(|| {
            let attribute = *part.get_or_insert_with(|| {
                let attribute = part_attribute(scope, sink);
                scope.semantics.attributes.push(attribute)
            });
            scope.add_unnamed_slot(sort, attribute)
        })
    });
    for (id, production) in syntax.productions.iter() {
        let Some(slot) = parts[production.sort].or(collected[production.sort]) else { continue };
        if let Some(whole) = collected[production.sort].filter(|&it| it != slot) {
            let own = Piece::Child(Occurrence::parent(slot));
            scope.fill(id, Occurrence::parent(whole), Body::Gather(vec![own]));
        }
        let child = |owner, sort: SortId| {
            let is_forward =
                matches!(owner, Owner::Computed(it, _) if scope.semantics.is_forward(it));
            let part = parts[sort].filter(|_| passes_up[sort] || is_forward);
            let is_silent = scope.semantics.forwards[id].as_ref().is_some_and(|it| it.is_silent);
            let part = part.filter(|_| is_silent || !scope.semantics.moves(id, owner));
            part.map(|slot| Piece::Child(Occurrence { owner, slot }))
        };
        let own = additions[id].iter().filter_map(|&Addition { position, ref kind }| {
            let piece = match *kind {
                AdditionKind::Statement(to, code) => {
                    (to == sink).then_some(Piece::Statement { code, position })
                }
                AdditionKind::Include(owner, sort) => child(owner, sort),
            };
            Some((position, piece?))
        });
        let below = production.node_children();
        let below =
            below.filter_map(|(id, sort)| Some((id.index(), child(Owner::Child(id), sort)?)));
        let mut pieces: Vec<_> = own.chain(below).collect();
        pieces.sort_by_key(|&(position, _)| position);
        let pieces = pieces.into_iter().map(|(_, piece)| piece).collect();
        scope.fill(id, Occurrence::parent(slot), Body::Gather(pieces));
    }
    parts
}

/// The sorts whose subtrees can add to a node above them.
fn passes_up(
    scope: &Scope<'_>,
    sink: Sink,
    collected: &Table<SortId, Option<SlotId>>,
    additions: &Table<ProductionId, Vec<Addition>>,
) -> Table<SortId, bool> {
    let mut parents = scope.syntax.sorts.map(|_, _| Vec::new());
    let mut pending = Vec::new();
    for (id, production) in scope.syntax.productions.iter() {
        production.node_children().for_each(|(_, sort)| parents[sort].push(production.sort));
        for addition in &additions[id] {
            match addition.kind {
                AdditionKind::Statement(to, _) => {
                    pending.extend((to == sink).then_some(production.sort))
                }
                AdditionKind::Include(_, sort) => parents[sort].push(production.sort),
            }
        }
    }
    // A survey starts at the root, even if no contribution can lie below that.
    let mut codes = scope.semantics.codes.values();
    let is_surveyed =
        matches!(sink, Sink::Collection(to) if codes.any(|it| contributes(it, to, true)));
    pending.extend(is_surveyed.then_some(scope.syntax.start));
    let mut passes_up = scope.syntax.sorts.map(|_, _| false);
    while let Some(sort) = pending.pop() {
        if collected[sort].is_none() && !std::mem::replace(&mut passes_up[sort], true) {
            pending.extend(&parents[sort]);
        }
    }
    passes_up
}

fn part_attribute(scope: &Scope<'_>, sink: Sink) -> Attribute {
    let built_in = |name, key: &str, role, spelling| {
        let ty = RustType { key: key.to_owned(), spelling, borrows: false, is_copy: false };
        implied(
            name,
            scope.syntax.sorts[scope.syntax.start].place,
            Direction::Synthesized,
            role,
            ty,
        )
    };
    let id = match sink {
        Sink::Conditions => {
            return built_in("diagnostics", "conditions", Role::Conditions, Spelling::Conditions);
        }
        Sink::Facts | Sink::Suggestions => {
            return built_in("editor facts", "editor facts", Role::Facts, Spelling::Facts);
        }
        Sink::Collection(id) => id,
    };
    let Attribute { name, place, ty, lazy, .. } = &scope.semantics.attributes[id];
    let part = implied(name, *place, Direction::Synthesized, Role::Contributions(id), ty.clone());
    Attribute { lazy: *lazy, ..part }
}

/// Reports each contribution that can never lie below a node that collects it.
fn check_collected(
    scope: &mut Scope<'_>,
    collection: AttributeId,
    collected: &Table<SortId, Option<SlotId>>,
    additions: &Table<ProductionId, Vec<Addition>>,
) {
    let syntax = scope.syntax;
    let attribute = &scope.semantics.attributes[collection];
    if scope.broken_attributes.contains(&attribute.name) || !scope.names.broken_children.is_empty()
    {
        return;
    }
    let included = additions.values().flatten().filter_map(|addition| match addition.kind {
        AdditionKind::Include(_, sort) => Some(sort),
        AdditionKind::Statement(..) => None,
    });
    let below =
        syntax.reachable(syntax.sorts.ids().filter(|&it| collected[it].is_some()).chain(included));
    let in_tree = syntax.reachable([syntax.start]);
    for (id, production) in
        syntax.productions.iter().filter(|it| !below[it.1.sort] && in_tree[it.1.sort])
    {
        for addition in &additions[id] {
            if let AdditionKind::Statement(sink, code) = addition.kind
                && sink == Sink::Collection(collection)
                && contributes(&scope.semantics.codes[code], collection, false)
            {
                let (place, sort) =
                    (scope.semantics.codes[code].place, &syntax.sorts[production.sort]);
                scope.mistakes.push(messages::never_collected(place, attribute, sort));
            }
        }
    }
}
