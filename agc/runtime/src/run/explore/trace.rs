//! What the getters of a traced evaluator record.
//!
//! Each getter calls `enter`, then `compute` unless its value is cached, and then a `leave`.

use super::texts::{TextId, Texts};
use crate::Diagnostic;
use crate::evaluate::Handle;
use crate::run::show::Value;
use crate::tree::{AnyNode, Sort};
use rustc_hash::FxHashMap;
use std::cell::{Ref, RefCell};
use std::fmt::Display;

/// How many calls are recorded, of one attribute of one node and in all.
const CALLS_PER_INSTANCE: u32 = 100;
const CALLS: usize = 50_000;
/// How often one parameter is written with a text that is cut short. A large store may take long to
/// write, and is given to every call.
const LARGE_ARGUMENTS: u32 = 300;
/// Past this many reads in all, a value lists only a few.
const READS: usize = 1_000_000;
const FEW_READS: usize = 20;
/// How many calls may be spent on values that no result needs: on one of them, and on all.
const FUEL_PER_VALUE: usize = 200_000;
const FUEL: usize = 2_000_000;

/// An attribute on one sort.
pub struct Slot {
    /// The index of the sort.
    pub sort: u16,
    /// The production, if it is a local.
    pub variant: Option<u16>,
    /// Whether the parent defines it.
    pub is_inherited: bool,
    /// When it may be asked for.
    pub kind: Kind,
}

/// When a slot may be asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// At any time.
    Plain,
    /// A computed child: at any time, but one within another may go on for ever.
    Child,
    /// Only if a result or a condition needs it.
    Lazy,
    /// Only with arguments.
    Call,
    /// The conditions of a subtree, which are checked once.
    Conditions,
    /// Only by an equation, since by itself it tells nothing.
    Implied,
}

pub type RecordId = u32;

#[derive(Clone, Copy)]
pub enum Outcome {
    Pending,
    Value(TextId),
    Fault(TextId),
    /// It adds to a collection or checks conditions, and has no value.
    Done,
    /// A panic or a halt, here or in something that it read.
    Failed(TextId),
    /// Why it was given up.
    Skipped(TextId),
}

/// Unwinds from a value that is not to be computed.
pub struct Declined(pub Outcome);

/// An instance, or one call.
pub struct Record {
    pub slot: u32,
    pub node: AnyNode,
    pub arguments: Vec<TextId>,
    pub outcome: Outcome,
    /// Those of its last evaluation.
    pub reads: Reads,
    pub evaluations: u32,
}

#[derive(Default)]
pub struct Reads {
    pub listed: Vec<RecordId>,
    pub omitted: u32,
}

struct Frame {
    slot: u32,
    node: AnyNode,
    /// A call past the limits has none.
    record: Option<RecordId>,
    /// Present once its equation runs.
    reads: Option<Reads>,
}

#[derive(Default)]
pub struct State {
    pub records: Vec<Record>,
    pub texts: Texts,
    instances: FxHashMap<(u32, AnyNode), RecordId>,
    call_counts: FxHashMap<(u32, AnyNode), u32>,
    /// By slot and position.
    large_arguments: FxHashMap<(u32, usize), u32>,
    /// The text of each value in each pool, which all its copies share.
    kept: FxHashMap<(u32, u32), Outcome>,
    children: FxHashMap<AnyNode, Vec<(u32, AnyNode)>>,
    faults: FxHashMap<Diagnostic, RecordId>,
    frames: Vec<Frame>,
    read_count: usize,
    /// Once care is taken, how many nodes of each sort the input has.
    parsed: Option<Vec<u32>>,
    spent: usize,
    spent_before: usize,
}

/// The records of one evaluation.
pub struct Trace {
    pub(super) slots: &'static [Slot],
    state: RefCell<State>,
}

impl Trace {
    /// No records yet.
    pub fn new(slots: &'static [Slot]) -> Self {
        Self { slots, state: RefCell::default() }
    }

    /// Someone reads or calls `slot` of `node`.
    pub fn enter(&self, slot: u32, node: impl Sort, arguments: &[Value<'_>]) {
        self.enter_any(slot, node.erase(), arguments);
    }

    fn enter_any(&self, slot: u32, node: AnyNode, arguments: &[Value<'_>]) {
        let state = &mut *self.state.borrow_mut();
        let next = state.records.len() as RecordId;
        let record = if self.slots[slot as usize].kind == Kind::Call {
            let has_room = state.records.len() - state.instances.len() < CALLS;
            let count = state.call_counts.entry((slot, node)).or_default();
            *count = count.saturating_add(1);
            (has_room && *count <= CALLS_PER_INSTANCE).then_some(next)
        } else {
            Some(*state.instances.entry((slot, node)).or_insert(next))
        };
        if record == Some(next) {
            let (outcome, reads) = (Outcome::Pending, Reads::default());
            state.records.push(Record {
                slot,
                node,
                arguments: Vec::new(),
                outcome,
                reads,
                evaluations: 0,
            });
            for (position, argument) in arguments.iter().enumerate() {
                let large = state.large_arguments.entry((slot, position)).or_default();
                let text = match argument {
                    _ if *large >= LARGE_ARGUMENTS => state.texts.add(&"…", false),
                    Ok(value) => state.texts.add(value, false),
                    Err(fault) => state.texts.add(fault, false),
                };
                *large += u32::from(state.texts.all[text as usize].ends_with('…'));
                state.records[next as usize].arguments.push(text);
            }
        }
        if let Some(Frame { record: Some(_), reads: Some(reads), .. }) = state.frames.last_mut() {
            match record {
                Some(id) if reads.listed.iter().rev().take(FEW_READS).any(|&it| it == id) => {}
                Some(id) if state.read_count < READS || reads.listed.len() < FEW_READS => {
                    state.read_count += 1;
                    reads.listed.push(id);
                }
                _ => reads.omitted = reads.omitted.saturating_add(1),
            }
        }
        state.frames.push(Frame { slot, node, record, reads: None });
    }

    /// Its equation is about to run, perhaps for another round of a fixed point.
    pub fn compute(&self) {
        let mut state = self.state.borrow_mut();
        let frame = state.frames.last_mut().expect("a getter enters first");
        let (slot, node, record) = (frame.slot, frame.node, frame.record);
        if let Some(outcome) = state.objection(self.slots[slot as usize].kind, node, record) {
            drop(state);
            std::panic::resume_unwind(Box::new(Declined(outcome)));
        }
        state.frames.last_mut().expect("it was just there").reads = Some(Reads::default());
        record.into_iter().for_each(|id| state.records[id as usize].evaluations += 1);
    }

    /// Runs `ask`, which a fixed point does and not the equation that is under way.
    pub fn aside(&self, ask: impl FnOnce()) {
        let mut state = self.state.borrow_mut();
        let &Frame { slot, node, .. } = state.frames.last().expect("a getter enters first");
        state.frames.push(Frame { slot, node, record: None, reads: None });
        drop(state);
        ask();
        self.state.borrow_mut().frames.pop();
    }

    /// It has this value.
    pub fn leave(&self, value: Value<'_>) {
        self.state.borrow_mut().leave(|state, id| state.outcome(id, value));
    }

    /// It has this value, which lies in the pool with this number.
    pub fn leave_kept(&self, pool: u32, handle: Handle, value: Value<'_>) {
        self.state.borrow_mut().leave(|state, id| {
            let key = (pool, handle.index());
            // The root shows more of a value than its children do.
            let known = state.kept.get(&key).copied().filter(|_| !state.frames.is_empty());
            let outcome = known.unwrap_or_else(|| state.outcome(id, value));
            *state.kept.entry(key).or_insert(outcome) = outcome;
            outcome
        });
    }

    /// It has no value.
    pub fn leave_done(&self) {
        self.state.borrow_mut().leave(|_, _| Outcome::Done);
    }

    /// It is a computed child, and these are its nodes.
    pub fn graft(&self, roots: impl IntoIterator<Item: Sort>) {
        let state = &mut *self.state.borrow_mut();
        let Some(Frame { slot, node, reads: Some(_), .. }) = state.frames.last() else { return };
        let children = state.children.entry(*node).or_default();
        children.retain(|it| it.0 != *slot);
        children.extend(roots.into_iter().map(|root| (*slot, root.erase())));
    }

    pub(super) fn state(&self) -> Ref<'_, State> {
        self.state.borrow()
    }

    pub(super) fn text(&self, value: &dyn Display) -> TextId {
        self.state.borrow_mut().texts.add(value, false)
    }

    pub(super) fn be_careful(&self, parsed: Vec<u32>) {
        self.state.borrow_mut().parsed = Some(parsed);
    }

    pub(super) fn refuel(&self) {
        let state = &mut *self.state.borrow_mut();
        state.spent_before = state.spent;
    }

    pub(super) fn has(&self, slot: u32, node: AnyNode) -> bool {
        self.state().instances.contains_key(&(slot, node))
    }

    pub(super) fn conditions_slot(&self, node: AnyNode) -> Option<u32> {
        let is_it = |it: &Slot| it.sort == node.sort && it.kind == Kind::Conditions;
        self.slots.iter().position(is_it).map(|it| it as u32)
    }

    pub(super) fn conditions_of(&self, node: AnyNode) -> Option<RecordId> {
        self.state().instances.get(&(self.conditions_slot(node)?, node)).copied()
    }

    /// The first value that was this fault.
    pub(super) fn origin_of(&self, fault: &Diagnostic) -> Option<RecordId> {
        self.state().faults.get(fault).copied()
    }

    pub(super) fn computed_children(&self, node: AnyNode) -> Vec<(u32, AnyNode)> {
        self.state().children.get(&node).cloned().unwrap_or_default()
    }

    pub(super) fn nodes(&self) -> Vec<AnyNode> {
        self.state().records.iter().map(|it| it.node).collect()
    }

    pub(super) fn current_node(&self) -> Option<AnyNode> {
        self.state().frames.last().map(|it| it.node)
    }

    /// Ends all that unwinding has cut short, and returns the innermost of it.
    pub(super) fn abandon(&self, outcome: Outcome) -> Option<RecordId> {
        let state = &mut *self.state.borrow_mut();
        let innermost = state.frames.iter().rev().find_map(|it| it.record);
        while !state.frames.is_empty() {
            state.leave(|_, _| outcome);
        }
        innermost
    }
}

impl State {
    fn leave(&mut self, outcome: impl FnOnce(&mut Self, RecordId) -> Outcome) {
        let Some(Frame { record: Some(id), reads, .. }) = self.frames.pop() else { return };
        let is_new = matches!(self.records[id as usize].outcome, Outcome::Pending);
        let is_aside = matches!(self.frames.last(), Some(Frame { record: None, reads: None, .. }));
        if reads.is_some() || is_new || is_aside {
            self.records[id as usize].outcome = outcome(self, id);
        }
        if let Some(reads) = reads {
            self.read_count -=
                std::mem::replace(&mut self.records[id as usize].reads, reads).listed.len();
        }
    }

    fn outcome(&mut self, id: RecordId, value: Value<'_>) -> Outcome {
        match value {
            Ok(value) => Outcome::Value(
                self.texts.add(&value, self.frames.is_empty() && self.parsed.is_none()),
            ),
            Err(fault) => {
                self.faults.entry(fault.clone()).or_insert(id);
                Outcome::Fault(self.texts.add(fault, false))
            }
        }
    }

    /// Why an equation is not to run, if care is being taken.
    fn objection(
        &mut self,
        kind: Kind,
        node: AnyNode,
        record: Option<RecordId>,
    ) -> Option<Outcome> {
        let is_parsed = node.index < self.parsed.as_ref()?[usize::from(node.sort)];
        self.spent += usize::from(kind == Kind::Call);
        let reason = match (record.map(|id| self.records[id as usize].outcome), kind) {
            (Some(earlier @ (Outcome::Failed(_) | Outcome::Skipped(_))), _) => {
                return Some(earlier);
            }
            (_, Kind::Lazy) => "it takes a lazy value that nothing asked for",
            (_, Kind::Child) if !is_parsed => {
                "it takes a computed child within another, and nothing asked for that"
            }
            (_, Kind::Call) if self.spent > FUEL.min(self.spent_before + FUEL_PER_VALUE) => {
                "it takes too many calls, and nothing asked for it"
            }
            _ => return None,
        };
        Some(Outcome::Skipped(self.texts.add(&reason, true)))
    }
}
