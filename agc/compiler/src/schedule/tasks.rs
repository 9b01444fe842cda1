//! What one pass may have to do in a production, and what each task waits for.

use super::slice::Slice;
use crate::ids::{Table, ids};
use crate::model::{Body, ChildId, CodeId, EquationId, Occurrence, Piece, ProductionId, SlotId};
use rustc_hash::{FxHashMap, FxHashSet};

ids! {
    TaskId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// The parent's caller gives this inherited slot.
    Input(SlotId),
    Equation(EquationId),
    /// Starts the collection that this equation gathers.
    Open(SlotId),
    Statement {
        sink: SlotId,
        code: CodeId,
    },
    /// A visit of the child gives this synthesized slot.
    Ask(ChildId, SlotId),
    /// A visit of the child, with all its inherited slots given, keeps what is left below it.
    Close(ChildId),
}

pub struct Task {
    pub work: Work,
    pub waits_for: Vec<TaskId>,
    /// The values that it uses, and those among them that it would like to own.
    pub uses: Vec<Occurrence>,
    pub takes: Vec<Occurrence>,
}

pub struct Tasks {
    pub all: Table<TaskId, Task>,
    pub of_occurrence: FxHashMap<Occurrence, TaskId>,
    /// What a visit must do when it is told to close.
    pub closing: Vec<TaskId>,
    /// For each child, the tasks that its visits do.
    pub of_child: Table<ChildId, Vec<TaskId>>,
}

impl Slice<'_> {
    /// Its equations in `production`, as written, except that a copy of a copy comes after that.
    /// The planner goes through them in rounds, and so does a chain of copies in one.
    fn equations(&self, production: ProductionId) -> Vec<EquationId> {
        let (semantics, definitions) = (self.flow.semantics, &self.flow.definitions[production]);
        let source = |id: EquationId| match semantics.equations[id].body {
            Body::Copy(source) => Some(source),
            _ => None,
        };
        let earlier = |&id: &EquationId| {
            definitions.get(&source(id)?).copied().filter(|&it| source(it).is_some())
        };
        let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
        for (id, equation) in semantics.equations_of(production) {
            if !self.contains[equation.target.slot] {
                continue;
            }
            if source(id).is_none() {
                all.push(id);
                continue;
            }
            let start = all.len();
            all.extend(std::iter::successors(Some(id), earlier).take_while(|&it| {
                self.contains[semantics.equations[it].target.slot] && seen.insert(it)
            }));
            all[start..].reverse();
        }
        all
    }

    /// The occurrence whose value `occurrence` has, following the copies that are not kept.
    pub fn original(&self, production: ProductionId, mut occurrence: Occurrence) -> Occurrence {
        // Nearly all runs of copies are short, and quicker to follow than to remember.
        for _ in 0..4 {
            let Some(source) = self.copied(production, occurrence) else { return occurrence };
            occurrence = source;
        }
        let (mut known, mut copies) = (self.originals.borrow_mut(), Vec::new());
        while let Some(source) = self.copied(production, occurrence) {
            let source = known.get(&(production, occurrence)).copied().unwrap_or(source);
            copies.push(std::mem::replace(&mut occurrence, source));
        }
        known.extend(copies.into_iter().map(|copy| ((production, copy), occurrence)));
        occurrence
    }

    /// What `occurrence` copies, unless it is kept.
    fn copied(&self, production: ProductionId, occurrence: Occurrence) -> Option<Occurrence> {
        if !self.flow.has_copy[occurrence.slot] || self.is_kept(occurrence.slot) {
            return None;
        }
        let equation = *self.flow.definitions[production].get(&occurrence)?;
        match self.flow.semantics.equations[equation].body {
            Body::Copy(source) => Some(source),
            Body::ThreadEnd(thread) => Some(thread.on_elements(thread.output)),
            _ => None,
        }
    }
}

impl Tasks {
    pub fn new(slice: &Slice<'_>, production: ProductionId) -> Self {
        let data = &slice.flow.syntax.productions[production];
        let (all, of_occurrence, closing) = Default::default();
        let mut tasks =
            Self { all, of_occurrence, closing, of_child: data.children.map(|_, _| Vec::new()) };
        for &slot in &slice.inherited[data.sort] {
            tasks.add(Work::Input(slot), Some(Occurrence::parent(slot)));
        }
        for id in slice.equations(production) {
            let equation = &slice.flow.semantics.equations[id];
            let task = tasks.add(Work::Equation(id), Some(equation.target));
            tasks.closing.extend(slice.is_kept(equation.target.slot).then_some(task));
        }
        for (child, sort) in data.node_children() {
            for &slot in &slice.synthesized[sort] {
                let task = tasks.add(Work::Ask(child, slot), Some(Occurrence::child(child, slot)));
                tasks.of_child[child].push(task);
            }
            if slice.keeps_below[sort] {
                let task = tasks.add(Work::Close(child), None);
                tasks.of_child[child].push(task);
                tasks.closing.push(task);
            }
        }
        for task in tasks.all.ids() {
            tasks.connect(slice, production, task);
        }
        tasks
    }

    fn add(&mut self, work: Work, occurrence: Option<Occurrence>) -> TaskId {
        let task = self.all.push(Task {
            work,
            waits_for: Vec::new(),
            uses: Vec::new(),
            takes: Vec::new(),
        });
        self.of_occurrence.extend(occurrence.map(|occurrence| (occurrence, task)));
        task
    }

    fn connect(&mut self, slice: &Slice<'_>, production: ProductionId, task: TaskId) {
        let (flow, semantics) = (slice.flow, slice.flow.semantics);
        let (child, inputs) = match self.all[task].work {
            Work::Ask(child, slot) => (
                child,
                flow.dependencies.child_needs(
                    semantics,
                    production,
                    Occurrence::child(child, slot),
                ),
            ),
            Work::Close(child) => {
                let sort = flow.syntax.productions[production]
                    .node_children()
                    .find(|it| it.0 == child)
                    .map(|it| it.1);
                (child, sort.map(|sort| slice.inherited[sort].clone()).unwrap_or_default())
            }
            Work::Equation(id) => {
                let equation = &semantics.equations[id];
                return match &equation.body {
                    Body::Gather(pieces) => {
                        self.gather(slice, production, task, equation.target.slot, pieces)
                    }
                    Body::Code(code) => self.run(slice, production, task, *code),
                    body => {
                        let reads = semantics.reads(equation);
                        let takes =
                            matches!(body, Body::Fold(_)) || slice.is_kept(equation.target.slot);
                        self.read(slice, production, task, &reads, takes.then_some(&|_| true));
                    }
                };
            }
            _ => return,
        };
        let inputs: Vec<_> =
            inputs.into_iter().map(|slot| Occurrence::child(child, slot)).collect();
        let is_taken =
            |input: Occurrence| flow.is_consumed[input.slot] || flow.is_chain(input.slot);
        self.read(slice, production, task, &inputs, Some(&is_taken));
    }

    fn run(&mut self, slice: &Slice<'_>, production: ProductionId, task: TaskId, code: CodeId) {
        let code = &slice.flow.semantics.codes[code];
        self.read(slice, production, task, &code.operands(), Some(&|read| code.takes(read)));
    }

    /// Without `is_taken`, the task only passes the values on.
    fn read(
        &mut self,
        slice: &Slice<'_>,
        production: ProductionId,
        task: TaskId,
        reads: &[Occurrence],
        is_taken: Option<&dyn Fn(Occurrence) -> bool>,
    ) {
        for &read in reads {
            // What has no task is kept by another pass.
            let Some(&earlier) = self.of_occurrence.get(&read) else { continue };
            let task = &mut self.all[task];
            task.waits_for.push(earlier);
            let mut value = slice.original(production, read);
            if let Some(&equation) = slice.flow.definitions[production].get(&value)
                && let Body::ThreadStep(thread) = slice.flow.semantics.equations[equation].body
            {
                value = slice.original(production, Occurrence::parent(thread.start));
            }
            if let Some(is_taken) =
                is_taken.filter(|_| !slice.flow.attribute(value.slot).ty.is_copy)
            {
                task.uses.push(value);
                task.takes.extend(is_taken(read).then_some(value));
            }
        }
    }

    fn gather(
        &mut self,
        slice: &Slice<'_>,
        production: ProductionId,
        task: TaskId,
        sink: SlotId,
        pieces: &[Piece],
    ) {
        let attribute = slice.flow.attribute(sink);
        let mut previous = (!attribute.is_effect()).then(|| self.add(Work::Open(sink), None));
        self.all[task].waits_for.extend(previous);
        for piece in pieces {
            let next = match *piece {
                Piece::Child(part) => self.of_occurrence[&part],
                Piece::Statement { code, .. } => {
                    let statement = self.add(Work::Statement { sink, code }, None);
                    self.run(slice, production, statement, code);
                    statement
                }
            };
            self.all[next].waits_for.extend(previous);
            self.all[task].waits_for.push(next);
            previous = (!attribute.is_unordered()).then_some(next);
        }
    }

    /// The task that a thread cannot run without: each element's input is another's output.
    pub fn companion(&self, slice: &Slice<'_>, task: TaskId) -> Option<TaskId> {
        let Work::Equation(equation) = self.all[task].work else { return None };
        let Body::ThreadStep(thread) = slice.flow.semantics.equations[equation].body else {
            return None;
        };
        self.of_occurrence.get(&Occurrence { owner: thread.owner, slot: thread.output }).copied()
    }
}
