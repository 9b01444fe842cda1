//! Finds the inherited slots on demand that have one value in the whole tree, because they are only
//! ever copied from one equation in each production of the root. Reading one needs no walk through
//! the parents.

use super::flow::Flow;
use super::plan::{Cycle, Mode};
use crate::ids::Table;
use crate::model::{Attribute, Body, Direction, EquationId, Owner, ProductionId, Role, SlotId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Unknown,
    Root(EquationId),
    Varies,
}

pub fn find(
    flow: &Flow<'_>,
    modes: &Table<SlotId, Mode>,
    cycles: &Table<SlotId, Cycle>,
) -> Table<SlotId, Option<Vec<EquationId>>> {
    let syntax = flow.syntax;
    let is_computed = |it: &Attribute| it.role == Role::Computed(syntax.start);
    if syntax.is_recursive(syntax.start) || flow.semantics.attributes.values().any(is_computed) {
        return modes.map(|_, _| None);
    }
    let roots = syntax.sorts[syntax.start].productions.iter();
    let all: Vec<_> = roots.map(|&root| sources(flow, modes, cycles, root)).collect();
    modes.map(|slot, _| {
        let mut equations = Vec::new();
        for sources in &all {
            match sources[slot] {
                Source::Unknown => {}
                Source::Root(equation) => equations.push(equation),
                Source::Varies => return None,
            }
        }
        (!equations.is_empty()).then_some(equations)
    })
}

/// Where each slot gets its value in a tree whose root has the production `root`.
fn sources(
    flow: &Flow<'_>,
    modes: &Table<SlotId, Mode>,
    cycles: &Table<SlotId, Cycle>,
    root: ProductionId,
) -> Table<SlotId, Source> {
    let (syntax, semantics) = (flow.syntax, flow.semantics);
    let mut sources = modes.map(|_, _| Source::Unknown);
    let (mut news, mut copies) = (Vec::new(), modes.map(|_, _| Vec::new()));
    for (slot, mode) in modes.iter() {
        let attribute = flow.attribute(slot);
        let is_plain =
            attribute.direction == Direction::Inherited && attribute.parameters.is_none();
        let may_cycle = cycles[slot] != Cycle::Impossible;
        if !is_plain || !matches!(mode, Mode::KeptOnDemand(_)) || may_cycle || flow.is_input(slot) {
            news.push((slot, Source::Varies));
        }
    }
    for (id, equation) in semantics.equations.iter() {
        let (slot, is_root) = (equation.target.slot, equation.production == root);
        match equation.body {
            _ if !is_root && syntax.productions[equation.production].sort == syntax.start => {}
            Body::Moved(_) => {}
            Body::Code(code) if is_root && semantics.codes[code].index.is_none() => {
                news.push((slot, Source::Root(id)));
            }
            Body::Copy(_) if is_root => news.push((slot, Source::Root(id))),
            Body::Copy(from) if from.owner == Owner::Parent => copies[from.slot].push(slot),
            _ => news.push((slot, Source::Varies)),
        }
    }
    while let Some((slot, source)) = news.pop() {
        let joined = match sources[slot] {
            Source::Unknown => source,
            known if known == source => continue,
            Source::Varies => continue,
            Source::Root(_) => Source::Varies,
        };
        sources[slot] = joined;
        news.extend(copies[slot].iter().map(|&copy| (copy, joined)));
    }
    sources
}
