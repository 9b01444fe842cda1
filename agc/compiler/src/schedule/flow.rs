//! How values flow between slots, whatever the production.

use crate::dependency::Dependencies;
use crate::ids::{Id, Table};
use crate::model::{Attribute, Body, Direction, EquationId, Occurrence, ProductionId, Role};
use crate::model::{Piece, Semantics, SlotId, SortId, Syntax, Thread};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub struct Flow<'a> {
    pub syntax: &'a Syntax,
    pub semantics: &'a Semantics,
    pub dependencies: &'a Dependencies,
    pub definitions: Table<ProductionId, FxHashMap<Occurrence, EquationId>>,
    /// Whether any equation for a slot only passes another value on.
    pub has_copy: Table<SlotId, bool>,
    /// The parent's slot that gathers each part of a collection from a child.
    pub sinks: FxHashMap<(ProductionId, Occurrence), SlotId>,
    /// What the equations of a slot read directly.
    pub reads: Table<SlotId, Vec<SlotId>>,
    pub readers: Table<SlotId, Vec<SlotId>>,
    /// The slots whose values a slot takes over unchanged, and the reverse.
    pub originals: Table<SlotId, Vec<SlotId>>,
    pub copies: Table<SlotId, Vec<SlotId>>,
    /// Whether something wants to own the slot's value, or a copy of it. Its type is then `Clone`,
    /// and sharing it would only put off the clone.
    pub is_consumed: Table<SlotId, bool>,
    pub is_read_remotely: Table<SlotId, bool>,
    /// The same, leaving out the statements for an editor.
    pub is_read_remotely_without_facts: Table<SlotId, bool>,
    pub threads: Vec<Thread>,
    pub child_sorts: Table<SortId, BTreeSet<SortId>>,
    pub parent_sorts: Table<SortId, Vec<SortId>>,
}

impl<'a> Flow<'a> {
    pub fn new(
        syntax: &'a Syntax,
        semantics: &'a Semantics,
        dependencies: &'a Dependencies,
    ) -> Self {
        let (mut reads, mut originals) =
            (semantics.slots.map(|_, _| Vec::new()), semantics.slots.map(|_, _| Vec::new()));
        let (mut consumed, mut threads) = (Vec::new(), Vec::new());
        let mut has_copy = semantics.slots.map(|_, _| false);
        let mut definitions = syntax.productions.map(|_, _| FxHashMap::default());
        let mut sinks = FxHashMap::default();
        for (id, equation) in semantics.equations.iter() {
            let target = equation.target.slot;
            definitions[equation.production].insert(equation.target, id);
            has_copy[equation.target.slot] |=
                matches!(equation.body, Body::Copy(_) | Body::ThreadEnd(_));
            reads[target].extend(semantics.reads(equation).iter().map(|read| read.slot));
            match &equation.body {
                Body::Copy(source) => originals[target].push(source.slot),
                Body::Fold(operands) => {
                    consumed.extend(operands.iter().map(|operand| operand.slot))
                }
                Body::Gather(pieces) => {
                    for piece in pieces {
                        if let Piece::Child(part) = *piece {
                            sinks.entry((equation.production, part)).or_insert(target);
                        }
                    }
                }
                Body::ThreadStep(thread) => {
                    reads[target].push(thread.output);
                    originals[target].extend([thread.start, thread.output]);
                }
                Body::ThreadEnd(thread) => {
                    // A thread is evaluated as a whole.
                    reads[target].push(thread.input);
                    originals[target].extend([thread.start, thread.output]);
                    threads.push(*thread);
                }
                _ => {}
            }
        }
        let mut is_read_remotely = semantics.slots.map(|_, _| false);
        let mut read_by_facts = Vec::new();
        for code in semantics.codes.values() {
            consumed.extend(code.reads().filter(|&read| code.takes(read)).map(|read| read.slot));
            match code.states_facts() {
                true => read_by_facts.extend(code.remote_reads()),
                false => code.remote_reads().for_each(|slot| is_read_remotely[slot] = true),
            }
        }
        semantics
            .printers
            .values()
            .flat_map(|it| it.reads())
            .for_each(|slot| is_read_remotely[slot] = true);
        // An instance takes its value out of the survey, and so can be computed only once.
        for survey in &semantics.surveys {
            let slots = survey.instances.iter().chain(&survey.senders).chain([&survey.found]);
            slots.for_each(|&slot| is_read_remotely[slot] = true);
        }
        let is_read_remotely_without_facts = is_read_remotely.clone();
        read_by_facts.into_iter().for_each(|slot| is_read_remotely[slot] = true);
        let (reads, originals) = (tidy(reads), tidy(originals));
        let mut parent_sorts = syntax.sorts.map(|_, _| Vec::new());
        for sort in syntax.sorts.ids() {
            syntax.child_sorts(sort).for_each(|child| parent_sorts[child].push(sort));
        }
        Self {
            syntax,
            semantics,
            dependencies,
            definitions,
            has_copy,
            sinks,
            threads,
            parent_sorts,
            is_read_remotely,
            is_read_remotely_without_facts,
            is_consumed: closure(&originals, consumed, |_| true),
            child_sorts: syntax.sorts.map(|sort, _| syntax.child_sorts(sort).collect()),
            readers: reverse(&reads),
            copies: reverse(&originals),
            reads,
            originals,
        }
    }

    pub fn attribute(&self, slot: SlotId) -> &'a Attribute {
        self.semantics.attribute(slot)
    }

    /// Whether Rust can read the slot at the root without `pub`.
    pub fn is_result(&self, slot: SlotId) -> bool {
        self.semantics.is_result(self.syntax, slot)
    }

    /// Whether the slot's value at the root is an input of the grammar.
    pub fn is_input(&self, slot: SlotId) -> bool {
        self.semantics.slots[slot].sort == self.syntax.start
            && self.attribute(slot).direction == Direction::Inherited
    }

    pub fn is_chain(&self, slot: SlotId) -> bool {
        matches!(self.attribute(slot).role, Role::Chain { .. })
    }

    /// Whether `slot` may be given a clone of a value that cannot be moved to it.
    pub fn accepts_clone(&self, slot: SlotId) -> bool {
        self.attribute(slot).ty.is_copy || self.is_consumed[slot]
    }
}

fn tidy(edges: Table<SlotId, Vec<SlotId>>) -> Table<SlotId, Vec<SlotId>> {
    edges.map(|_, edges| {
        let mut edges = edges.clone();
        edges.sort_unstable();
        edges.dedup();
        edges
    })
}

fn reverse(edges: &Table<SlotId, Vec<SlotId>>) -> Table<SlotId, Vec<SlotId>> {
    let mut reversed = edges.map(|_, _| Vec::new());
    edges.iter().for_each(|(from, all)| all.iter().for_each(|&to| reversed[to].push(from)));
    reversed
}

/// `seeds`, and the slots that `edges` lead to from them through slots that are `admitted`.
pub fn closure<I: Id>(
    edges: &Table<I, Vec<I>>,
    mut seeds: Vec<I>,
    admitted: impl Fn(I) -> bool,
) -> Table<I, bool> {
    let mut reached = edges.map(|_, _| false);
    while let Some(slot) = seeds.pop() {
        if !std::mem::replace(&mut reached[slot], true) {
            seeds.extend(edges[slot].iter().filter(|&&next| !reached[next] && admitted(next)));
        }
    }
    reached
}
