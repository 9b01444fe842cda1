//! Orders the tasks of each production, for each way in which its node is visited.
//!
//! A parent decides how many visits its child gets and what each gives: the child's *protocol*.
//! Parents that decide alike share the child's plans, so each asks for all that it can.

use super::slice::Slice;
use super::tasks::{TaskId, Tasks, Work};
use crate::ids::{Table, ids};
use crate::model::{ChildId, Occurrence, ProductionId, SlotId, SortId};
use rustc_hash::FxHashMap;

/// The most protocols of one sort in one pass. Their number can grow exponentially.
pub const MAX_PROTOCOLS: usize = 512;

ids! {
    ProtocolId;
}

/// One visit of a protocol.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Stage {
    pub asks: Vec<SlotId>,
    pub closes: bool,
}

pub struct Protocol {
    pub sort: SortId,
    pub stages: Vec<Stage>,
    /// One for each production of the sort.
    pub orders: Vec<Order>,
}

pub struct Order {
    pub production: ProductionId,
    /// What to do in each stage.
    pub moves: Vec<Vec<Move>>,
    pub protocols: Table<ChildId, Option<ProtocolId>>,
}

#[derive(Clone, Copy)]
pub enum Move {
    Do(Work),
    /// This stage of the child's protocol.
    Visit(ChildId, usize),
}

/// The protocols of a pass, the root's first; or else the sort that has too many.
pub fn plan(
    slice: &Slice<'_>,
    result: Option<SlotId>,
) -> Result<Table<ProtocolId, Protocol>, SortId> {
    let syntax = slice.flow.syntax;
    let mut protocols = Table::<ProtocolId, Protocol>::default();
    let mut known = syntax.sorts.map(|_, _| FxHashMap::<Vec<Stage>, ProtocolId>::default());
    let mut intern =
        |protocols: &mut Table<ProtocolId, Protocol>, sort: SortId, stages: Vec<Stage>| {
            let add = |stages: &Vec<Stage>| {
                protocols.push(Protocol { sort, stages: stages.clone(), orders: Vec::new() })
            };
            let id = *known[sort].entry(stages).or_insert_with_key(add);
            if known[sort].len() > MAX_PROTOCOLS { Err(sort) } else { Ok(id) }
        };
    let closes = slice.keeps_below[syntax.start];
    let all = slice.synthesized[syntax.start].iter().copied();
    let asks = all
        .filter(|&slot| Some(slot) == result || !slice.flow.attribute(slot).is_effect())
        .collect();
    intern(&mut protocols, syntax.start, vec![Stage { asks, closes }])?;
    let mut tasks = syntax.productions.map(|_, _| None);
    let mut planned = 0;
    while let Some(id) = protocols.ids().nth(planned) {
        for &production in &syntax.sorts[protocols[id].sort].productions {
            let tasks = tasks[production].get_or_insert_with(|| Tasks::new(slice, production));
            let mut planner = Planner::new(slice, production, tasks);
            let moves = protocols[id].stages.iter().map(|stage| planner.stage(stage)).collect();
            let mut order = Order { production, moves, protocols: planner.stages.map(|_, _| None) };
            for (child, sort) in syntax.productions[production].node_children() {
                let stages = std::mem::take(&mut planner.stages[child]);
                order.protocols[child] = (!stages.is_empty())
                    .then(|| intern(&mut protocols, sort, stages))
                    .transpose()?;
            }
            protocols[id].orders.push(order);
        }
        planned += 1;
    }
    Ok(protocols)
}

struct Planner<'a> {
    slice: &'a Slice<'a>,
    production: ProductionId,
    tasks: &'a Tasks,
    is_done: Table<TaskId, bool>,
    /// Whether it is to be done in the current stage.
    is_due: Table<TaskId, bool>,
    /// The visits of each child so far.
    stages: Table<ChildId, Vec<Stage>>,
}

impl<'a> Planner<'a> {
    fn new(slice: &'a Slice<'a>, production: ProductionId, tasks: &'a Tasks) -> Self {
        let none = tasks.all.map(|_, _| false);
        Self {
            slice,
            production,
            tasks,
            is_done: none.clone(),
            is_due: none,
            stages: tasks.of_child.map(|_, _| Vec::new()),
        }
    }

    fn stage(&mut self, stage: &Stage) -> Vec<Move> {
        let (slice, tasks) = (self.slice, self.tasks);
        let own = |slot| tasks.of_occurrence.get(&Occurrence::parent(slot)).copied();
        let all_inputs = &slice.inherited[slice.flow.syntax.productions[self.production].sort];
        let needs = stage.asks.iter().flat_map(|&slot| &slice.flow.dependencies.needs[slot]);
        for input in
            needs.chain(all_inputs.iter().filter(|_| stage.closes)).filter_map(|&slot| own(slot))
        {
            self.is_done[input] = true;
        }
        let closing = tasks.closing.iter().copied().filter(|_| stage.closes);
        self.make_due(stage.asks.iter().filter_map(|&slot| own(slot)).chain(closing).collect());
        self.ask_for_more();
        let mut moves = Vec::new();
        let mut pending: Vec<_> = tasks.all.ids().filter(|&task| self.is_due[task]).collect();
        while !pending.is_empty() {
            self.advance(&pending, &mut moves);
            pending.retain(|&task| self.is_due[task]);
        }
        moves
    }

    fn make_due(&mut self, mut pending: Vec<TaskId>) {
        while let Some(task) = pending.pop() {
            if !self.is_done[task] && !std::mem::replace(&mut self.is_due[task], true) {
                pending.extend(&self.tasks.all[task].waits_for);
                pending.extend(self.tasks.companion(self.slice, task));
            }
        }
    }

    /// Asks each child that is visited anyway for all that the inputs so far allow.
    fn ask_for_more(&mut self) {
        let tasks = self.tasks;
        let is_possible = self.possible();
        let is_optional = |task: TaskId| matches!(tasks.all[task].work, Work::Ask(_, slot) if !self.slice.flow.attribute(slot).is_effect());
        let optional = tasks.of_child.map(|_, all| {
            all.iter().copied().filter(|&it| is_optional(it) && is_possible[it]).collect::<Vec<_>>()
        });
        let mut children: Vec<_> = tasks.of_child.ids().collect();
        while let Some(index) = children
            .iter()
            .position(|&child| tasks.of_child[child].iter().any(|&it| self.is_due[it]))
        {
            self.make_due(optional[children.swap_remove(index)].clone());
        }
    }

    /// Which tasks need no input that is still to come.
    fn possible(&self) -> Table<TaskId, bool> {
        let all = &self.tasks.all;
        let mut possible =
            all.map(|task, it| self.is_done[task] || !matches!(it.work, Work::Input(_)));
        let mut changed = all.ids().any(|task| !possible[task]);
        while std::mem::take(&mut changed) {
            for (task, it) in all.iter() {
                let companion = self.tasks.companion(self.slice, task);
                if possible[task]
                    && !it.waits_for.iter().chain(&companion).all(|&earlier| possible[earlier])
                {
                    (possible[task], changed) = (false, true);
                }
            }
        }
        possible
    }

    fn is_ready(&self, task: TaskId) -> bool {
        self.tasks.all[task].waits_for.iter().all(|&earlier| self.is_done[earlier])
    }

    fn child_of(&self, task: TaskId) -> Option<ChildId> {
        match self.tasks.all[task].work {
            Work::Ask(child, _) | Work::Close(child) => Some(child),
            _ => None,
        }
    }

    /// Whether doing `task` now would take a value that another task still has to use.
    fn is_premature(&self, task: TaskId, pending: &[TaskId]) -> bool {
        let child = self.child_of(task);
        let mut others = pending.iter().filter(|&&it| {
            it != task && self.is_due[it] && (child.is_none() || self.child_of(it) != child)
        });
        let takes = &self.tasks.all[task].takes;
        !takes.is_empty()
            && others
                .any(|&other| self.tasks.all[other].uses.iter().any(|value| takes.contains(value)))
    }

    /// Does at least one task. It prefers equations to visits, a visit that gives all that is due
    /// from its child to one that gives a part, and using a value to taking it.
    fn advance(&mut self, pending: &[TaskId], moves: &mut Vec<Move>) {
        let before = moves.len();
        for &task in pending {
            if self.child_of(task).is_none()
                && self.is_ready(task)
                && !self.is_premature(task, pending)
            {
                self.perform(task, moves);
            }
        }
        if moves.len() > before {
            return;
        }
        let due = |child: ChildId| {
            self.tasks.of_child[child].iter().copied().filter(|&task| self.is_due[task])
        };
        let mut whole =
            self.tasks.of_child.ids().filter(|&child| due(child).all(|task| self.is_ready(task)));
        let timely =
            whole.clone().filter(|&child| due(child).all(|task| !self.is_premature(task, pending)));
        let next =
            timely.flat_map(due).next().or_else(|| whole.find_map(|child| due(child).next()));
        let next = next.or_else(|| {
            pending
                .iter()
                .copied()
                .find(|&task| self.child_of(task).is_none() && self.is_ready(task))
        });
        self.perform(next.unwrap_or_else(|| self.first_obstacle(pending)), moves);
    }

    /// A task that is ready, and holds up the first child that cannot be visited at once.
    fn first_obstacle(&self, pending: &[TaskId]) -> TaskId {
        let held_up =
            pending.iter().find(|&&task| self.child_of(task).is_some() && !self.is_ready(task));
        let mut task = *held_up.unwrap_or(&pending[0]);
        for _ in pending {
            match self.tasks.all[task].waits_for.iter().find(|&&earlier| !self.is_done[earlier]) {
                Some(&earlier) => task = earlier,
                None if matches!(self.tasks.all[task].work, Work::Input(_)) => break,
                None => return task,
            }
        }
        unreachable!("the slots whose order does not vary can be ordered")
    }

    /// The threads that must run no later than a visit that does `tasks`: nothing else gives the
    /// elements their inputs.
    fn threads(&self, tasks: &[TaskId]) -> impl Iterator<Item = TaskId> {
        let inputs = tasks.iter().flat_map(|&task| &self.tasks.all[task].waits_for);
        inputs.filter_map(|&input| self.tasks.companion(self.slice, input))
    }

    /// Leaves a chain to a later visit of the child that needs its input anyway, unless that visit
    /// waits for its output or this one reads it. A chain that two visits of a list need is kept.
    fn defer_chains(&self, wanted: TaskId, ready: &mut Vec<TaskId>, blocked: &[TaskId]) {
        let (flow, all) = (self.slice.flow, &self.tasks.all);
        let is_chain = |task: TaskId| match all[task].work {
            Work::Ask(_, slot) => flow.is_chain(slot),
            Work::Equation(it) => flow.is_chain(flow.semantics.equations[it].target.slot),
            _ => false,
        };
        if blocked.is_empty() || !ready.iter().any(|&task| is_chain(task)) {
            return;
        }
        let (mut is_awaited, mut pending) = (all.map(|_, _| false), blocked.to_vec());
        while let Some(task) = pending.pop() {
            if !self.is_done[task] && !std::mem::replace(&mut is_awaited[task], true) {
                pending.extend(&all[task].waits_for);
            }
        }
        let is_needed_again =
            |input: &TaskId| blocked.iter().any(|&it| all[it].waits_for.contains(input));
        let is_urgent = |&task: &TaskId| {
            let mut inputs = all[task].waits_for.iter().filter(|&&it| is_chain(it));
            task == wanted || is_awaited[task] || !is_chain(task) || !inputs.any(is_needed_again)
        };
        let urgent: Vec<_> = ready.iter().copied().filter(is_urgent).collect();
        ready.retain(|task| urgent.contains(task) || self.threads(&urgent).any(|it| it == *task));
    }

    fn perform(&mut self, task: TaskId, moves: &mut Vec<Move>) {
        let Some(child) = self.child_of(task) else {
            (self.is_done[task], self.is_due[task]) = (true, false);
            return moves.push(Move::Do(self.tasks.all[task].work));
        };
        let mut stage = Stage::default();
        let due = self.tasks.of_child[child].iter().copied().filter(|&it| self.is_due[it]);
        let (mut ready, blocked): (Vec<_>, Vec<_>) = due.partition(|&it| self.is_ready(it));
        self.defer_chains(task, &mut ready, &blocked);
        debug_assert!(self.threads(&ready).all(|it| self.is_done[it] || ready.contains(&it)));
        for task in ready {
            (self.is_done[task], self.is_due[task]) = (true, false);
            match self.tasks.all[task].work {
                Work::Ask(_, slot) => stage.asks.push(slot),
                _ => stage.closes = true,
            }
        }
        moves.push(Move::Visit(child, self.stages[child].len()));
        self.stages[child].push(stage);
    }
}
