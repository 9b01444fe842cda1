//! What the scheduler decides.

use crate::ids::{Table, ids};
use crate::model::{ChildId, CodeId, EquationId, Occurrence, ProductionId, SlotId, SortId, Thread};
use rustc_hash::{FxHashMap, FxHashSet};

ids! {
    /// A static walk over the tree.
    PassId;
    /// A visit function.
    VisitId;
    /// A value that one visit of a node leaves for a later one.
    CarriedId;
}

#[derive(Debug)]
pub struct Schedule {
    pub modes: Table<SlotId, Mode>,
    pub cycles: Table<SlotId, Cycle>,
    /// For a slot on demand with one value in the whole tree, the equations that give it: at most
    /// one for each production of the root.
    pub globals: Table<SlotId, Option<Vec<EquationId>>>,
    /// Whether a kept slot has its values by its nodes, and not in a pool.
    pub by_node: Table<SlotId, bool>,
    /// If the conditions are on demand and need no walk, their slots on the sorts that have any.
    pub swept_conditions: Option<Vec<SlotId>>,
    /// Whether passes for several results were asked for.
    pub is_together: bool,
    pub passes: Table<PassId, Pass>,
    pub visits: Table<VisitId, Visit>,
    pub carried: Table<CarriedId, Carried>,
    /// How code gets an occurrence that it only clones, unless it always borrows it.
    pub takes: FxHashMap<(CodeId, Occurrence), Passing>,
    /// The reads that take a [`Mode::Lent`] value away.
    pub last_reads: FxHashSet<(ProductionId, Occurrence)>,
}

/// What a schedule is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Static plans wherever the grammar allows.
    Static,
    Demand,
    /// On demand, with no short cut that would hide a read from a trace.
    Trace,
}

/// What is asked together, and so computes once what it shares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Together {
    #[default]
    Nothing,
    /// The results, as well as each alone.
    Results,
    /// The same, always after the conditions.
    All,
}

/// How the instances of a slot are evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// By each pass that needs them, as variables of its visits.
    Visited,
    /// By this pass, which keeps them.
    KeptByPass(PassId),
    /// On demand, once.
    KeptOnDemand(Reason),
    /// On demand, at each read: they have one reader, parameters or no value.
    Unkept(Reason),
    /// On demand, and held only until the next step of their chain takes them.
    Lent(Reason),
}

/// What it means if an instance is read while it is being computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycle {
    Impossible,
    /// Evaluation stops with a report.
    Reported,
    /// The cycle may pass through a `circular` or `cycle` attribute, so values may be provisional.
    Declared,
}

/// Why a slot is evaluated on demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Forced,
    Parameters,
    Lazy,
    Cyclic,
    RemoteRead,
    /// It is a collection whose remote contributions may need it.
    LateItems,
    ComputedChild,
    /// The order of evaluation depends on the tree.
    VaryingOrder,
    TooManyPlans,
    /// It reads no attribute, and no visit reads it.
    Unvisited,
    /// It is a chain, each of whose steps a pass would have to clone and keep.
    Chain,
    /// It needs this slot, or is gathered for it.
    Needs(SlotId),
}

impl Schedule {
    pub fn may_cycle(&self, slot: SlotId) -> bool {
        self.cycles[slot] != Cycle::Impossible
    }
}

impl Mode {
    pub fn is_demanded(self) -> bool {
        matches!(self, Self::KeptOnDemand(_) | Self::Unkept(_) | Self::Lent(_))
    }

    /// Whether the values stay until the end of the evaluation.
    pub fn is_kept(self) -> bool {
        matches!(self, Self::KeptByPass(_) | Self::KeptOnDemand(_))
    }
}

#[derive(Debug)]
pub struct Pass {
    /// The slot that it computes at the root. Without one, it is there for the slots it keeps, or for `together`.
    pub result: Option<SlotId>,
    /// The results that it computes at once. Each has a pass of its own too.
    pub together: Vec<SlotId>,
    /// Whether it keeps any slot.
    pub keeps: bool,
    /// The slots, in order, that it has as variables although another pass keeps them for an editor.
    pub spare: Vec<SlotId>,
    /// The one visit of the root.
    pub visit: VisitId,
}

#[derive(Debug)]
pub struct Visit {
    pub pass: PassId,
    pub sort: SortId,
    /// How many visits its node has had before in this pass. Those have the ids just before its own.
    #[cfg_attr(not(feature = "inspect"), expect(dead_code))]
    pub stage: usize,
    /// The inherited values that it reads, whether or not an earlier visit read them too.
    pub inputs: Vec<Input>,
    /// The contributions or conditions that it adds to its caller's.
    pub sinks: Vec<SlotId>,
    pub outputs: Vec<SlotId>,
    /// One for each production of the sort.
    pub bodies: Vec<Body>,
    pub traversal: Traversal,
}

/// How a visit gets from node to node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Traversal {
    /// It never leads to itself.
    Flat,
    Recursive,
    /// It calls itself for one child at most, so it may run as a loop.
    Linear,
    /// One loop over all nodes of the sort, which all get the same inputs.
    Sweep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub slot: SlotId,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passing {
    Borrowed,
    Owned,
    /// Owned from callers that are done with it, and borrowed from the others.
    Either,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Body {
    pub production: ProductionId,
    pub steps: Vec<Step>,
    /// The values of the visit's outputs.
    pub results: Vec<Use>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Gives the target its value; for a list or option, only if the target is kept.
    Evaluate(Evaluation),
    /// Keeps a value that is another's.
    Keep {
        target: Occurrence,
        source: Use,
    },
    /// Starts the parent's collection.
    Open(SlotId),
    /// Keeps the parent's collection.
    Close(SlotId),
    /// Runs a statement that adds to `sink`: an open collection, or one of the visit's sinks.
    Add {
        sink: SlotId,
        code: CodeId,
        operands: Vec<Use>,
    },
    Visit(Call),
    Deposit(CarriedId),
    Withdraw(CarriedId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Evaluation {
    pub equation: EquationId,
    /// One for each operand of its code or its fold.
    pub operands: Vec<Use>,
}

/// A visit of each node of a child.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub child: ChildId,
    pub visit: VisitId,
    /// One for each input.
    pub arguments: Vec<Argument>,
    /// The parent's sink for each of the visit's.
    pub sinks: Vec<SlotId>,
    /// The chains that pass through the nodes now, each with its first value. The variable for
    /// the thread's `output` holds the last.
    pub threads: Vec<(Thread, Use)>,
    /// Each output of the visit, if anything uses it.
    pub outputs: Vec<Option<SlotId>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Value(Use),
    /// A value that is computed for each element just before its visit.
    Each(Evaluation),
    /// The current value of this thread.
    Thread(Thread),
}

/// A use of a value. Plain copies have no variables, so it names what they are copies of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    pub value: Occurrence,
    /// Whether the user gets the value itself. If not, one that must own it gets a clone.
    pub moves: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Carried {
    pub pass: PassId,
    pub production: ProductionId,
    pub value: Occurrence,
}
