//! The attributes of a grammar and their equations, with all shorthand expanded.

use super::code::Code;
use super::functions::Function;
use super::ids::{
    AttributeId, ChildId, CodeId, EquationId, FunctionId, PrinterId, ProductionId, QuoteId,
    RewriteId, SlotId, SortId,
};
use super::occurrence::{Occurrence, Owner};
use super::printers::Printer;
use super::rewrites::{Quote, Rewrite};
use super::survey::Survey;
use super::syntax::{Count, Syntax};
use super::types::{Parameter, RustType, Spelling};
use crate::ids::Table;
use crate::source::Place;

/// What the nodes of a language mean.
#[derive(Debug, Default)]
pub struct Semantics {
    pub attributes: Table<AttributeId, Attribute>,
    pub slots: Table<SlotId, Slot>,
    pub equations: Table<EquationId, Equation>,
    pub codes: Table<CodeId, Code>,
    /// The slots of each sort, the locals of its productions among them.
    pub sort_slots: Table<SortId, Vec<SlotId>>,
    /// Exactly one equation for each synthesized attribute of the parent, each inherited
    /// attribute of a child, and each local.
    pub production_equations: Table<ProductionId, Vec<EquationId>>,
    pub production_threads: Table<ProductionId, Vec<Thread>>,
    /// The computed children of each production: locals of [`Role::Computed`].
    pub computed: Table<ProductionId, Vec<SlotId>>,
    pub forwards: Table<ProductionId, Option<Forward>>,
    pub rewrites: Table<RewriteId, Rewrite>,
    pub quotes: Table<QuoteId, Quote>,
    pub functions: Table<FunctionId, Function>,
    /// The start sort's [`Role::Conditions`], if the grammar has any.
    pub conditions: Option<SlotId>,
    /// The start sort's [`Role::Facts`].
    pub facts: Vec<SlotId>,
    /// One for each collection that has a remote contribution.
    pub surveys: Vec<Survey>,
    /// The template printers, by name.
    pub printers: Table<PrinterId, Printer>,
}

/// What a production means.
#[derive(Clone, Debug)]
pub struct Forward {
    /// One of its computed children.
    pub local: SlotId,
    /// The quotations that it chooses among, if each branch ends in one.
    pub quotes: Vec<QuoteId>,
    /// The children that stand in those themselves. Any other node in a forward is a copy.
    pub moved: Vec<ChildId>,
    /// Whether its conditions and contributions do not count.
    pub is_silent: bool,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    pub place: Place,
    pub docs: Vec<String>,
    pub direction: Direction,
    pub role: Role,
    pub ty: RustType,
    /// `Some` if it is called like a function, even one without arguments.
    pub parameters: Option<Vec<Parameter>>,
    pub public: bool,
    /// Whether only its own file can name it.
    pub private: bool,
    pub lazy: bool,
    /// Whether a reader through `attrs` keeps its static plan, unless this needs that reader.
    pub early: bool,
    pub memo: bool,
    pub on_cycle: OnCycle,
    /// The productions that have it, unless all do. Its type is then an `Option`.
    pub only: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Inherited,
    Synthesized,
    /// Defined and read within one production.
    Local(ProductionId),
}

/// Why an attribute exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A `syn`, `inh` or `let`.
    Plain,
    /// `by fold(start, combine)`, with the places of the two Rust expressions.
    Fold { start: Place, combine: Place },
    /// One half of a `chain`.
    Chain { other: AttributeId },
    /// A `collect`, with its `with` closure.
    Collection { with: Option<Combiner> },
    /// What a subtree adds to this collection. It has no value: evaluating it adds.
    Contributions(AttributeId),
    /// What the [`Survey`] for this collection has found.
    Survey(AttributeId),
    /// The `error!`s and `warning!`s of a subtree. It has no value, and its order is free.
    Conditions,
    /// The same for its `define!`s, `refer!`s, `describe!`s and `suggest!`s.
    Facts,
    /// A child of a sort with one production, read like an attribute.
    Projection(ChildId),
    /// A local that holds the root of a computed child of this sort.
    Computed(SortId),
    /// A local that stands for a rewrite rule. Only its rewrite calls it.
    Rule,
    /// A local that holds the value of `_.a`, for the children that share it.
    Shared,
    /// A local that the user did not name: the value that a list's elements share, or an end
    /// of a [`Thread`].
    Hidden,
}

/// The closure that adds an item to a collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Combiner {
    pub place: Place,
    /// Whether it takes the collection and returns the new one, instead of changing it in place.
    pub by_value: bool,
}

/// What happens when an instance is read while it is being computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnCycle {
    Report,
    /// `circular from`, with the place of the Rust expression to start from.
    Iterate(Place),
    /// `cycle`, with the place of the Rust expression to take.
    Take(Place),
}

#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub sort: SortId,
    pub attribute: AttributeId,
}

/// Defines an occurrence. For a list or an option it runs once per element.
#[derive(Clone, Debug)]
pub struct Equation {
    pub production: ProductionId,
    pub target: Occurrence,
    pub body: Body,
    /// The whole equation; for one that was filled in, the production's name.
    pub place: Place,
    /// Whether a declaration asked for it, and nobody wrote it.
    pub filled: bool,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// The user's Rust.
    Code(CodeId),
    /// The value of another occurrence of one node, which has the same type and parameters.
    Copy(Occurrence),
    /// The child of a [`Role::Projection`].
    Child(ChildId),
    /// The target's [`Role::Fold`] over these occurrences.
    Fold(Vec<Occurrence>),
    /// Adds to a collection, or checks conditions.
    Gather(Vec<Piece>),
    /// The thread's `start` for the first element, and the previous `output` for the others.
    ThreadStep(Thread),
    /// The last element's `output`, or the thread's `start` if there is none.
    ThreadEnd(Thread),
    /// What the child is given at its place in the forward, which this local holds.
    Moved(SlotId),
}

/// A part of a [`Body::Gather`].
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    /// A statement of the production. `position` is the number of children that go before it.
    Statement { code: CodeId, position: usize },
    /// What a child adds.
    Child(Occurrence),
}

/// A chain on its way through a list or an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Thread {
    pub owner: Owner,
    /// The chain's halves on the child's sort.
    pub input: SlotId,
    pub output: SlotId,
    /// The hidden locals that `child.NAME_in` and `child.NAME_out` stand for.
    pub start: SlotId,
    pub end: SlotId,
}

impl Thread {
    /// One of its halves, on the nodes that it passes through.
    pub fn on_elements(self, half: SlotId) -> Occurrence {
        Occurrence { owner: self.owner, slot: half }
    }
}

impl Semantics {
    pub fn attribute(&self, slot: SlotId) -> &Attribute {
        &self.attributes[self.slots[slot].attribute]
    }

    pub fn equations_of(
        &self,
        production: ProductionId,
    ) -> impl Iterator<Item = (EquationId, &Equation)> {
        self.production_equations[production].iter().map(|&id| (id, &self.equations[id]))
    }

    /// The slots of `sort` that go in `direction`.
    pub fn slots_of(&self, sort: SortId, direction: Direction) -> impl Iterator<Item = SlotId> {
        let slots = self.sort_slots[sort].iter().copied();
        slots.filter(move |&slot| self.attribute(slot).direction == direction)
    }

    /// Whether Rust can read `slot` at the root without `pub`.
    pub fn is_result(&self, syntax: &Syntax, slot: SlotId) -> bool {
        let attribute = self.attribute(slot);
        self.slots[slot].sort == syntax.start
            && attribute.direction == Direction::Synthesized
            && !attribute.private
            && !attribute.is_effect()
            && !attribute.is_projection()
            && !matches!(attribute.role, Role::Survey(_))
    }

    /// Whether it reads attributes through `attrs`, or lets rules or templates read them. A child is
    /// no attribute: it comes straight from its node.
    /// Slots that are `excused` do not count.
    pub fn is_remote(&self, code: CodeId, excused: impl Fn(SlotId) -> bool) -> bool {
        let code = &self.codes[code];
        code.remote_reads().any(|slot| !self.attribute(slot).is_projection() && !excused(slot))
            || code.rewrites()
            || code.printers().next().is_some()
    }

    /// Whether any statement states a fact, even one that no tree can reach.
    pub fn has_facts(&self) -> bool {
        self.codes.values().any(Code::states_facts)
    }

    /// The survey of a collection that has a remote contribution.
    pub fn survey(&self, collection: AttributeId) -> Option<&Survey> {
        self.surveys.iter().find(|it| it.collection == collection)
    }

    /// The name of a node in the equations of `production`.
    pub fn owner_name<'a>(
        &'a self,
        syntax: &'a Syntax,
        production: ProductionId,
        owner: Owner,
    ) -> &'a str {
        match owner {
            Owner::Parent => "self",
            Owner::Child(child) => &syntax.productions[production].children[child].name,
            Owner::Computed(local, _) => &self.attribute(local).name,
        }
    }

    /// The computed child that `local` holds.
    pub fn computed_owner(&self, local: SlotId) -> Owner {
        let is_list = matches!(self.attribute(local).ty.spelling, Spelling::Ids(_));
        Owner::Computed(local, if is_list { Count::Many } else { Count::One })
    }

    /// Whether `production` moves this child into its forward.
    pub fn moves(&self, production: ProductionId, owner: Owner) -> bool {
        let moved = self.forwards[production].iter().flat_map(|it| &it.moved);
        moved.map(|&it| Owner::Child(it)).any(|it| it == owner)
    }

    /// Whether `slot` is the local that holds a forward.
    pub fn is_forward(&self, slot: SlotId) -> bool {
        matches!(self.attribute(slot).direction, Direction::Local(production)
            if self.forwards[production].as_ref().is_some_and(|it| it.local == slot))
    }

    /// The functions that a function names, once each.
    pub fn callees(&self, function: FunctionId) -> Vec<FunctionId> {
        let codes = self.functions[function].code.iter().map(|&it| &self.codes[it]);
        let mut all: Vec<_> = codes.flat_map(Code::invocations).map(|it| it.function).collect();
        all.sort();
        all.dedup();
        all
    }

    /// The chains that pass through a list or option of `production`.
    pub fn threads(&self, production: ProductionId) -> impl Iterator<Item = Thread> {
        self.production_threads[production].iter().copied()
    }

    /// The occurrence by whose name the user knows a hidden local.
    pub fn spoken(&self, production: ProductionId, occurrence: Occurrence) -> Occurrence {
        if self.attribute(occurrence.slot).role != Role::Hidden {
            return occurrence;
        }
        let end = self.threads(production).find_map(|thread| match occurrence.slot {
            slot if slot == thread.start => Some(thread.on_elements(thread.input)),
            slot if slot == thread.end => Some(thread.on_elements(thread.output)),
            _ => None,
        });
        let mut equations = self.equations_of(production).map(|(_, it)| it);
        let sharer =
            equations.find(|it| matches!(it.body, Body::Copy(source) if source == occurrence));
        end.or(sharer.map(|equation| equation.target)).unwrap_or(occurrence)
    }

    /// The pieces of the user's Rust that an equation runs.
    pub fn codes_of(&self, equation: &Equation) -> Vec<CodeId> {
        match &equation.body {
            Body::Code(code) => vec![*code],
            Body::Gather(pieces) => pieces
                .iter()
                .filter_map(|piece| match piece {
                    Piece::Statement { code, .. } => Some(*code),
                    Piece::Child(_) => None,
                })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The occurrences of its production that an equation needs, perhaps with repeats.
    ///
    /// Whoever reads an attribute of a computed child also needs the local that holds it. A
    /// [`Body::ThreadStep`] also needs the previous element's `output`, which is left out here
    /// because it is no cycle.
    pub fn reads(&self, equation: &Equation) -> Vec<Occurrence> {
        let mut reads = match &equation.body {
            Body::Code(code) => self.codes[*code].needs().collect(),
            Body::Copy(source) => vec![*source],
            Body::Child(_) => Vec::new(),
            Body::Moved(local) => vec![Occurrence::parent(*local)],
            Body::Fold(operands) => operands.clone(),
            Body::Gather(pieces) => pieces
                .iter()
                .flat_map(|piece| match piece {
                    Piece::Statement { code, .. } => self.codes[*code].needs().collect(),
                    Piece::Child(part) => vec![*part],
                })
                .collect(),
            Body::ThreadStep(thread) => vec![Occurrence::parent(thread.start)],
            Body::ThreadEnd(thread) => {
                vec![Occurrence::parent(thread.start), thread.on_elements(thread.output)]
            }
        };
        for index in 0..reads.len() {
            if let Owner::Computed(local, _) = reads[index].owner {
                reads.push(Occurrence::parent(local));
            }
        }
        reads
    }
}

impl Attribute {
    /// Whether it is neither a local nor a child that reads like an attribute.
    pub fn is_declared(&self) -> bool {
        !matches!(self.direction, Direction::Local(_)) && !self.is_projection()
    }

    /// Whether it is declared on other productions only.
    pub fn is_absent_from(&self, production: ProductionId) -> bool {
        !self.only.is_empty() && !self.only.contains(&production)
    }

    /// Whether both have the same type and parameters.
    pub fn is_like(&self, other: &Self) -> bool {
        self.ty.key == other.ty.key && self.has_parameters_of(other)
    }

    pub fn has_parameters_of(&self, other: &Self) -> bool {
        match (&self.parameters, &other.parameters) {
            (Some(own), Some(other)) => {
                own.iter().map(|it| &it.ty.key).eq(other.iter().map(|it| &it.ty.key))
            }
            (own, other) => own.is_none() && other.is_none(),
        }
    }

    /// Whether it is a collection that starts from its `circular from`, and not from `Default`.
    pub fn is_seeded(&self) -> bool {
        matches!(
            (self.role, self.on_cycle),
            (Role::Collection { with: Some(_) }, OnCycle::Iterate(_))
        )
    }

    /// Whether it is one of the [`Survey::senders`].
    pub fn is_sender(&self) -> bool {
        matches!((self.role, self.direction), (Role::Contributions(_), Direction::Local(_)))
    }

    /// Whether it stands for an effect, and has no value.
    pub fn is_effect(&self) -> bool {
        matches!(self.role, Role::Contributions(_)) || self.is_unordered()
    }

    /// Whether it stands for effects whose order is free.
    pub fn is_unordered(&self) -> bool {
        matches!(self.role, Role::Conditions | Role::Facts)
    }

    /// Whether it is a child that is read like an attribute.
    pub fn is_projection(&self) -> bool {
        matches!(self.role, Role::Projection(_))
    }
}
