//! The equations of a collection that has remote contributions.

use crate::ids::Table;
use crate::model::code::{Code, Mention, MentionKind};
use crate::model::ids::{AttributeId, CodeId, ProductionId, SlotId, SortId};
use crate::model::occurrence::Occurrence;
use crate::model::rust;
use crate::model::scope::{Scope, implied};
use crate::model::semantics::{
    Attribute, Body, Direction, Equation, OnCycle, Piece, Role, Semantics,
};
use crate::model::survey::{Chore, Phase, Survey};
use crate::model::types::{RustType, Spelling};

/// The code for a chore, which stands at the name in the collection's declaration.
pub fn chore(
    scope: &mut Scope<'_>,
    production: ProductionId,
    collection: AttributeId,
    chore: Chore,
) -> CodeId {
    let (place, kind) =
        (scope.semantics.attributes[collection].place, MentionKind::Chore { collection, chore });
    scope
        .semantics
        .codes
        .push(Code { mentions: vec![Mention::new(place, kind)], ..Code::new(production, place) })
}

/// `parts` are what each sort adds on the way to the root.
pub fn declare(
    scope: &mut Scope<'_>,
    collection: AttributeId,
    collected: &Table<SortId, Option<SlotId>>,
    parts: &Table<SortId, Option<SlotId>>,
    has_nearest: bool,
) {
    let (syntax, semantics) = (scope.syntax, &mut scope.semantics);
    let walk = parts[syntax.start].expect("a survey starts at the root");
    let Attribute { name, place, .. } = semantics.attributes[collection].clone();
    let ty = runtime_type(format!("survey of {name}"), Spelling::Survey(collection));
    semantics.attributes[semantics.slots[walk].attribute].ty = ty.clone();
    let role = Role::Survey(collection);
    let found = implied(&format!("{name} +="), place, Direction::Synthesized, role, ty);
    let found = semantics.attributes.push(Attribute { lazy: true, ..found });

    let computed = semantics.attributes.values().filter_map(|it| match it.role {
        Role::Computed(sort) => Some(sort),
        _ => None,
    });
    let grows = syntax.reachable(computed);
    let own_walks =
        syntax.sorts.ids().filter(|&it| has_nearest && grows[it] && collected[it].is_some());
    let survey = Survey {
        collection,
        instances: collected.values().flatten().copied().collect(),
        walk,
        found: scope.add_unnamed_slot(syntax.start, found),
        own_walks: own_walks.filter_map(|sort| parts[sort]).collect(),
        is_late: false,
        senders: Vec::new(),
    };
    let instances = survey.instances.iter().map(|&it| (it, Chore::Receive));
    for (slot, job) in instances.chain([(survey.found, Chore::Walk)]) {
        for &production in &syntax.sorts[scope.semantics.slots[slot].sort].productions {
            let (target, body) =
                (Occurrence::parent(slot), Body::Code(chore(scope, production, collection, job)));
            scope.add_equation(Equation { production, target, body, place, filled: true });
        }
    }
    scope.semantics.surveys.push(survey);
    statements(&scope.semantics, walk).into_iter().for_each(|code| prune(scope, code));
}

/// Omits the choices and loops that serve only other collections, or conditions. They may read
/// this collection, which would be a cycle in the walk.
fn prune(scope: &mut Scope<'_>, id: CodeId) {
    for place in rust::asides(scope, &scope.semantics.codes[id]) {
        let mentions = &mut scope.semantics.codes[id].mentions;
        let is_inside = |it: &Mention| place.contains(it.place);
        let kinds = || mentions.iter().filter(|it| is_inside(it)).map(|it| &it.kind);
        if kinds().any(|it| matches!(it, MentionKind::Omitted))
            && !kinds().any(|it| matches!(it, MentionKind::Contribute { .. }))
        {
            mentions.retain(|it| !is_inside(it));
            let index = mentions.partition_point(|it| it.place.start < place.start);
            let kind = MentionKind::Omitted;
            mentions.insert(index, Mention::new(place, kind));
        }
    }
}

fn runtime_type(key: String, spelling: Spelling) -> RustType {
    RustType { key, spelling, borrows: true, is_copy: false }
}

/// Takes the items out of each walk that might otherwise need its own result, or run again.
pub fn postpone_items(scope: &mut Scope<'_>) {
    if scope.semantics.surveys.is_empty() {
        return;
    }
    let reads = reads(&scope.semantics);
    for index in 0..scope.semantics.surveys.len() {
        let Survey { collection, walk, found, .. } = scope.semantics.surveys[index];
        let is_anchor = scope.semantics.attributes[collection].on_cycle != OnCycle::Report;
        if is_anchor || reaches(&reads, walk, found) {
            let senders = statements(&scope.semantics, walk).into_iter().enumerate();
            let senders = senders.map(|(number, code)| sender(scope, collection, number, code));
            let senders = senders.collect();
            let survey = &mut scope.semantics.surveys[index];
            (survey.is_late, survey.senders) = (true, senders);
        }
    }
}

/// The slots that each may read, at whatever node.
fn reads(semantics: &Semantics) -> Table<SlotId, Vec<SlotId>> {
    let mut reads = semantics.slots.map(|_, _| Vec::new());
    let rules = || semantics.slots.ids().filter(|&it| semantics.attribute(it).role == Role::Rule);
    for equation in semantics.equations.values() {
        let reads = &mut reads[equation.target.slot];
        reads.extend(semantics.reads(equation).iter().map(|it| it.slot));
        if let Body::ThreadStep(thread) = equation.body {
            reads.push(thread.output);
        }
        for code in semantics.codes_of(equation).into_iter().map(|it| &semantics.codes[it]) {
            reads.extend(code.remote_reads());
            reads.extend(code.printers().flat_map(|it| semantics.printers[it].reads()));
            reads.extend(code.rewrites().then(rules).into_iter().flatten());
        }
    }
    semantics.surveys.iter().flat_map(Survey::reads).for_each(|(from, to)| reads[from].push(to));
    reads
}

fn reaches(reads: &Table<SlotId, Vec<SlotId>>, from: SlotId, to: SlotId) -> bool {
    let (mut seen, mut pending) = (reads.map(|_, _| false), vec![from]);
    while let Some(slot) = pending.pop() {
        if !std::mem::replace(&mut seen[slot], true) {
            pending.extend(&reads[slot]);
        }
    }
    seen[to]
}

/// The written statements of the walk that starts at this slot.
fn statements(semantics: &Semantics, walk: SlotId) -> Vec<CodeId> {
    let part = semantics.slots[walk].attribute;
    let equations =
        semantics.equations.values().filter(|it| semantics.slots[it.target.slot].attribute == part);
    let codes = equations.flat_map(|it| semantics.codes_of(it));
    codes.filter(|&it| !semantics.codes[it].is_chore()).collect()
}

/// Leaves a statement of the walk without its items, and gives a local that runs it with them.
fn sender(scope: &mut Scope<'_>, collection: AttributeId, number: usize, id: CodeId) -> SlotId {
    let semantics = &mut scope.semantics;
    let (whole, noting) = (in_phase(&semantics.codes[id], Phase::Deliver), Phase::Note(number));
    let production = whole.production;
    semantics.codes[id] = Code { is_split: true, ..in_phase(&whole, noting) };
    let (place, code) = (whole.place, semantics.codes.push(whole));
    let name = &semantics.attributes[collection].name;
    let ty = runtime_type(format!("delivery of {name}"), Spelling::Delivery(collection));
    let local =
        implied(name, place, Direction::Local(production), Role::Contributions(collection), ty);
    let local = semantics.attributes.push(Attribute { lazy: true, ..local });
    let slot = scope.add_unnamed_slot(scope.syntax.productions[production].sort, local);
    let body = Body::Gather(vec![Piece::Statement { code, position: 0 }]);
    scope.fill(production, Occurrence::parent(slot), body);
    slot
}

fn in_phase(code: &Code, wanted: Phase) -> Code {
    let (mut code, mut items) = (code.clone(), Vec::new());
    for mention in &mut code.mentions {
        if let MentionKind::Contribute { value, phase, .. } = &mut mention.kind {
            *phase = wanted;
            items.extend(matches!(wanted, Phase::Note(_)).then_some(*value));
        }
    }
    code.mentions.retain(|it| !items.iter().any(|item| item.contains(it.place)));
    code
}
