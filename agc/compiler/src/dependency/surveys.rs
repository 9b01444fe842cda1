//! Cycles through the conditions and targets of remote contributions.
//!
//! Any instance of such a collection needs the whole walk. To say so with equations, a copy of the
//! model gets an inherited attribute that hands the walk down from the root. No later stage sees it.

use crate::ids::Table;
use crate::model::{
    Attribute, Body, Code, Count, Direction, Equation, Mention, MentionKind, Occurrence, OnCycle,
    Owner, ProductionId, Role, Semantics, Slot, SlotId, SortId, Survey, Syntax,
};

/// The model with those equations, unless no walk can need itself or each may.
pub fn handed_down(syntax: &Syntax, semantics: &Semantics) -> Option<Semantics> {
    let is_open = |it: &&Survey| {
        it.is_late && !matches!(semantics.attributes[it.collection].on_cycle, OnCycle::Iterate(_))
    };
    semantics.surveys.iter().find(is_open)?;
    let mut copy = Semantics {
        attributes: semantics.attributes.clone(),
        slots: semantics.slots.clone(),
        equations: semantics.equations.clone(),
        codes: semantics.codes.clone(),
        sort_slots: semantics.sort_slots.clone(),
        production_equations: semantics.production_equations.clone(),
        production_threads: semantics.production_threads.clone(),
        computed: semantics.computed.clone(),
        forwards: semantics.forwards.clone(),
        ..Semantics::default()
    };
    for survey in semantics.surveys.iter().filter(is_open) {
        let (sources, needs) =
            (hand_down(syntax, &mut copy, survey), needers(syntax, semantics, survey));
        for (id, equation) in semantics.equations.iter() {
            let occurrence = sources[equation.production];
            if survey.instances.contains(&equation.target.slot) {
                copy.equations[id].body = Body::Copy(occurrence);
            }
            let codes = semantics.codes_of(equation).into_iter();
            for code in codes.filter(|&it| reads_remotely(&semantics.codes[it], &needs)) {
                let kind = MentionKind::Read { occurrence, element: None, clone: None };
                let place = semantics.codes[code].place;
                let mention = Mention {
                    place,
                    kind,
                    repeats: false,
                    is_shorthand: false,
                    is_unwrapped: false,
                };
                copy.codes[code].mentions.push(mention);
            }
        }
    }
    Some(copy)
}

/// Gives the occurrence that stands for the whole walk in each production. A node of the start
/// sort may be the root or lie below it, so there it is both the node's own walk and its parent's.
fn hand_down(
    syntax: &Syntax,
    semantics: &mut Semantics,
    survey: &Survey,
) -> Table<ProductionId, Occurrence> {
    let found = semantics.attribute(survey.found).clone();
    let add_slot = |semantics: &mut Semantics, sort: SortId, direction| {
        let attribute = semantics.attributes.push(Attribute { direction, ..found.clone() });
        let slot = semantics.slots.push(Slot { sort, attribute });
        semantics.sort_slots[sort].push(slot);
        slot
    };
    let handed = syntax.sorts.map(|sort, _| add_slot(semantics, sort, Direction::Inherited));
    syntax.productions.map(|production, data| {
        let (mut source, mut equations) = (Occurrence::parent(handed[data.sort]), Vec::new());
        if data.sort == syntax.start {
            let both = Body::Fold(vec![source, Occurrence::parent(survey.walk)]);
            source =
                Occurrence::parent(add_slot(semantics, data.sort, Direction::Local(production)));
            equations.push((source, both));
        }
        let computed = semantics.computed[production].iter().filter_map(|&local| {
            let Role::Computed(sort) = semantics.attribute(local).role else { return None };
            Some((semantics.computed_owner(local), sort))
        });
        let children = data.node_children().map(|(child, sort)| (Owner::Child(child), sort));
        for (owner, sort) in children.chain(computed) {
            equations.push((Occurrence { owner, slot: handed[sort] }, Body::Copy(source)));
        }
        for (target, body) in equations {
            let equation = Equation { production, target, body, place: data.place, filled: true };
            let id = semantics.equations.push(equation);
            semantics.production_equations[production].push(id);
        }
        source
    })
}

/// The slots that need the walk at whatever node they are read: the collection, and those with
/// only equations that need one of these.
fn needers(syntax: &Syntax, semantics: &Semantics, survey: &Survey) -> Table<SlotId, bool> {
    let mut needs = semantics.slots.map(|slot, _| survey.instances.contains(&slot));
    let mut equations = semantics.slots.map(|_, _| Vec::new());
    semantics.equations.values().for_each(|it| equations[it.target.slot].push(it));
    let is_candidate = |slot: SlotId| {
        let attribute = semantics.attribute(slot);
        let is_input = attribute.direction == Direction::Inherited
            && semantics.slots[slot].sort == syntax.start;
        let is_checked = attribute.parameters.is_none() && attribute.on_cycle == OnCycle::Report;
        is_checked && !is_input && !equations[slot].is_empty()
    };
    let mut is_stable = false;
    while !std::mem::replace(&mut is_stable, true) {
        for slot in semantics.slots.ids().filter(|&it| is_candidate(it)) {
            let does = |it: &&Equation| {
                let is_single = |owner| syntax.count(it.production, owner) == Count::One;
                let mut codes = semantics.codes_of(it).into_iter();
                semantics.reads(it).iter().any(|read| needs[read.slot] && is_single(read.owner))
                    || codes.any(|code| reads_remotely(&semantics.codes[code], &needs))
            };
            if !needs[slot] && equations[slot].iter().all(does) {
                (needs[slot], is_stable) = (true, false);
            }
        }
    }
    needs
}

/// Whether `code` has an `attrs.NAME(node)` that is one of these slots, whatever the node's sort.
fn reads_remotely(code: &Code, wanted: &Table<SlotId, bool>) -> bool {
    code.mentions.iter().any(|mention| {
        matches!(&mention.kind, MentionKind::Remote { slots, .. } if slots.iter().all(|&it| wanted[it]))
    })
}
