//! Finds the spare literals, separators and brackets with which the parser builds a given tree.
//!
//! What the parser does inside a node depends only on its state before the node, and on the first
//! terminal in and after it. So a depth-first search that remembers each such [`Goal`] tries every
//! way to write the tree, in linear time. It adds nothing until it must, and then as far inside and
//! as late as it can.

use super::context::Context;
use super::rows::{BEYOND, Item, Position, Rows};
use crate::parse::{DEDENT, Move, is_line, may_follow};
use crate::print::notation::{Printable, Product};
use crate::print::walk::{Choice, Kept};
use crate::tree::{AnyNode, Forest};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Two terminals side by side.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::print) struct Pair {
    pub before: u16,
    pub after: u16,
    /// Whether the offside rule counts the lines between them.
    pub is_ruled: bool,
}

/// Those that a text must not have.
pub(in crate::print) type Pairs = FxHashSet<Pair>;

/// What follows a node that is not a whole input.
const ANY: u16 = u16::MAX;

/// To have the parser read a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    row: Position,
    state: u32,
    /// The next terminal at its start, and at its end.
    first: u16,
    follower: u16,
    /// Whether the offside rule counts the lines around it.
    is_ruled: bool,
}

/// The parser's states from the start of a row on. Equal stacks have one number.
type Stack = u32;

/// A point on the way to a goal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    at: Position,
    stack: Stack,
    next: u16,
}

/// What a step adds to the answer: a choice, and then those of a solution.
#[derive(Clone, Copy, Default)]
struct Decision(Option<Choice>, Option<u32>);

struct Visit {
    point: Point,
    /// How many steps from there have been tried, and what the last one decided.
    tried: usize,
    decision: Decision,
}

/// What comes of trying a step.
enum Trial {
    Leads(Point, Decision),
    Fails,
    Needs(Goal),
    /// The goal is reached, and leaves the parser in this state.
    Reaches(u32),
    NoneLeft,
}

struct Search<'a> {
    context: Context,
    rows: Rows,
    forbidden: &'a Pairs,
    /// Whether the last token must be one of the offside rule.
    ends_line: bool,
    /// The top state of each stack, and the stack below it.
    stacks: Vec<(u32, Option<Stack>)>,
    stack_numbers: FxHashMap<(u32, Option<Stack>), Stack>,
    /// The number of each goal's solution, if it has one.
    known: FxHashMap<Goal, Option<u32>>,
    /// The state after the row, and its range of `decisions`.
    solutions: Vec<(u32, Range<usize>)>,
    decisions: Vec<Decision>,
}

/// The choices for a walk from `root`, or `None` if no row of tokens gives this tree.
pub(in crate::print) fn search<L: Printable>(
    forest: Forest<'_, '_, L>,
    root: AnyNode,
    kept: &Kept,
    context: Context,
    forbidden: &Pairs,
) -> Option<Vec<Choice>> {
    let attempt =
        |ends_line| attempt(Rows::of(forest, root, kept, &context), context, forbidden, ends_line);
    // The lexer ends the last line wherever the parser can take that.
    (context.has_offside() && context.is_input)
        .then(|| attempt(true))
        .flatten()
        .or_else(|| attempt(false))
}

fn attempt(
    rows: Rows,
    context: Context,
    forbidden: &Pairs,
    ends_line: bool,
) -> Option<Vec<Choice>> {
    let follower = if context.is_input { context.stepper.end } else { ANY };
    let firsts = rows.next(0).to_vec();
    let (stacks, stack_numbers, known, solutions, decisions) = Default::default();
    let mut search = Search {
        context,
        rows,
        forbidden,
        ends_line,
        stacks,
        stack_numbers,
        known,
        solutions,
        decisions,
    };
    let solution = firsts.into_iter().find_map(|first| {
        let first = if first == BEYOND { follower } else { first };
        search.solve(Goal {
            row: 0,
            state: context.state,
            first,
            follower,
            is_ruled: context.has_offside(),
        })
    })?;
    Some(search.choices(solution))
}

impl Search<'_> {
    fn solve(&mut self, root: Goal) -> Option<u32> {
        // Each goal under way, with where its part of `trail` starts and its dead ends.
        let mut goals = vec![(root, 0, FxHashSet::default())];
        let mut trail = vec![self.start(root)];
        while let Some(&mut (goal, base, ref mut dead)) = goals.last_mut() {
            let Some(visit) = trail[base..].last_mut() else {
                self.known.insert(goal, None);
                goals.pop();
                continue;
            };
            match self.try_step(goal, visit.point, visit.tried) {
                Trial::Leads(point, decision) if !dead.contains(&point) => {
                    (visit.tried, visit.decision) = (visit.tried + 1, decision);
                    trail.push(Visit { point, tried: 0, decision: Decision::default() });
                }
                Trial::Leads(..) | Trial::Fails => visit.tried += 1,
                Trial::NoneLeft => dead.extend(trail.pop().map(|it| it.point)),
                Trial::Needs(inner) => {
                    goals.push((inner, trail.len(), FxHashSet::default()));
                    trail.push(self.start(inner));
                }
                Trial::Reaches(state) => {
                    let (start, all) = (self.decisions.len(), trail.drain(base..));
                    let all = all.map(|it| it.decision);
                    self.decisions.extend(all.filter(|it| it.0.is_some() || it.1.is_some()));
                    self.known.insert(goal, Some(self.solutions.len() as u32));
                    self.solutions.push((state, start..self.decisions.len()));
                    goals.pop();
                }
            }
        }
        self.known[&root]
    }

    fn start(&mut self, goal: Goal) -> Visit {
        let point = Point { at: goal.row, stack: self.push(None, goal.state), next: goal.first };
        Visit { point, tried: 0, decision: Decision::default() }
    }

    /// Tries the step from `point` that has this number.
    fn try_step(&mut self, goal: Goal, point: Point, number: usize) -> Trial {
        let Point { at, stack, next } = point;
        match self.rows.item(at) {
            Item::Spare(_) if number > 1 => Trial::NoneLeft,
            Item::Spare(len) => {
                let at = at + 1 + if number == 0 { len } else { 0 };
                Trial::Leads(Point { at, ..point }, Decision(Some(number as Choice), None))
            }
            item @ (Item::Terminal(_) | Item::Either(_)) => {
                let own = self.rows.next(at).iter().position(|&it| it == next);
                let Some((own, after)) = own.zip(self.after(goal, at, number)) else {
                    return Trial::NoneLeft;
                };
                let choice = matches!(item, Item::Either(_)).then_some(own as Choice);
                let stack = self.end_parts(stack, next, 0);
                match self.context.stepper.action(self.top(stack), next) {
                    _ if !self.may_touch(goal, at, next, after) => Trial::Fails,
                    Move::Shift(state) => {
                        let stack = self.push(Some(stack), state);
                        Trial::Leads(
                            Point { at: at + 1, stack, next: after },
                            Decision(choice, None),
                        )
                    }
                    _ => Trial::NoneLeft,
                }
            }
            Item::Inner(row) => self.try_child(goal, point, number, Some(row), None),
            Item::Child(row, sort) => {
                let ways = 1 + self.rows.count_brackets(sort);
                let row = match number % ways {
                    way if self
                        .rows
                        .kept
                        .get(&at)
                        .is_some_and(|&it| usize::from(it) + 1 != way) =>
                    {
                        None
                    }
                    0 => Some(row),
                    way => self.rows.bracket(row, sort, way - 1, next),
                };
                self.try_child(goal, point, number / ways, row, Some((number % ways) as Choice))
            }
            Item::End(_) if next != goal.follower => Trial::NoneLeft,
            Item::End(product) => {
                let state = self.terminals(next).find_map(|it| self.end_row(stack, it, product));
                state.map_or(Trial::NoneLeft, Trial::Reaches)
            }
        }
    }

    /// Whether the offside rule counts the lines before an item.
    fn is_ruled(&self, goal: Goal, at: Position) -> bool {
        goal.is_ruled && !self.rows.enclosed.contains(&at)
    }

    fn may_touch(&self, goal: Goal, at: Position, before: u16, after: u16) -> bool {
        let is_ruled = self.is_ruled(goal, at + 1);
        let is_open = self.ends_line && after == self.context.stepper.end && !is_line(before);
        // The end of the input closes its blocks even if it does not end its line.
        let is_ending = || !self.ends_line && after == DEDENT && self.rows.tail.contains(&at);
        !self.forbidden.contains(&Pair { before, after, is_ruled })
            && match is_ruled {
                true => may_follow(before, after) && !is_open || is_ending(),
                false => !self.context.reader.forms.is_line(after),
            }
    }

    /// Tries `row`, followed by the terminal with this number among those that can.
    fn try_child(
        &mut self,
        goal: Goal,
        point: Point,
        number: usize,
        row: Option<Position>,
        choice: Option<Choice>,
    ) -> Trial {
        let Point { at, next, .. } = point;
        let mut ended = self.terminals(next).map(|it| self.end_parts(point.stack, it, 1));
        let stack = ended.find(|&it| it != point.stack).unwrap_or(point.stack);
        let Some(follower) = self.after(goal, at, number) else {
            // An empty part was taken to be the child's. It may as well be this row's.
            let is_last = number == self.rows.next(at + 1).len();
            let ended = self.terminals(next).find_map(|it| self.end_part(stack, it, 0));
            return match ended.filter(|_| is_last) {
                Some(stack) => Trial::Leads(Point { stack, ..point }, Decision::default()),
                None => Trial::NoneLeft,
            };
        };
        let can_start = |first: &u16| *first == next || *first == BEYOND && follower == next;
        let Some(row) = row.filter(|&it| self.rows.next(it).iter().any(can_start)) else {
            return Trial::Fails;
        };
        let inner = Goal {
            row,
            state: self.top(stack),
            first: next,
            follower,
            is_ruled: self.is_ruled(goal, at),
        };
        match self.known.get(&inner) {
            None => Trial::Needs(inner),
            Some(None) => Trial::Fails,
            Some(&Some(solution)) => {
                let stack = self.push(Some(stack), self.solutions[solution as usize].0);
                let point = Point { at: at + 1, stack, next: follower };
                Trial::Leads(point, Decision(choice, Some(solution)))
            }
        }
    }

    /// The terminal with this number among those that can follow an item.
    fn after(&self, goal: Goal, at: Position, number: usize) -> Option<u16> {
        let terminal = *self.rows.next(at + 1).get(number)?;
        Some(if terminal == BEYOND { goal.follower } else { terminal })
    }

    fn terminals(&self, next: u16) -> std::ops::RangeInclusive<u16> {
        if next == ANY { 0..=self.context.stepper.end } else { next..=next }
    }

    /// The state after a row, if the parser ends it here.
    fn end_row(&mut self, stack: Stack, next: u16, product: Product) -> Option<u32> {
        let stack = self.end_parts(stack, next, 0);
        let (below, state) = self.reduce(stack, next, product, 0)?;
        self.stacks[below as usize].1.is_none().then_some(state)
    }

    /// Ends the lists and options of at least `least` symbols that the parser ends before `next`.
    fn end_parts(&mut self, mut stack: Stack, next: u16, least: usize) -> Stack {
        while let Some(ended) = self.end_part(stack, next, least) {
            stack = ended;
        }
        stack
    }

    fn end_part(&mut self, stack: Stack, next: u16, least: usize) -> Option<Stack> {
        let (below, state) = self.reduce(stack, next, Product::Part, least)?;
        Some(self.push(Some(below), state))
    }

    /// What the parser leaves of `stack`, and its next state, if it reduces to `product`.
    fn reduce(
        &self,
        stack: Stack,
        next: u16,
        product: Product,
        least: usize,
    ) -> Option<(Stack, u32)> {
        let Context { stepper, reader, .. } = &self.context;
        match stepper.action(self.top(stack), next) {
            Move::Reduce { rule, column, len }
                if reader.products[rule] == product && len >= least =>
            {
                let below = (0..len).try_fold(stack, |it, _| self.stacks[it as usize].1)?;
                Some((below, stepper.goto(self.top(below), column)))
            }
            _ => None,
        }
    }

    fn top(&self, stack: Stack) -> u32 {
        self.stacks[stack as usize].0
    }

    fn push(&mut self, below: Option<Stack>, state: u32) -> Stack {
        *self.stack_numbers.entry((state, below)).or_insert_with(|| {
            self.stacks.push((state, below));
            self.stacks.len() as Stack - 1
        })
    }

    /// In the order of a walk, whose root has no brackets.
    fn choices(&self, solution: u32) -> Vec<Choice> {
        let decisions = |it: u32| self.decisions[self.solutions[it as usize].1.clone()].iter();
        let (mut choices, mut open) = (vec![0], vec![decisions(solution)]);
        while let Some(rest) = open.last_mut() {
            match rest.next() {
                Some(&Decision(choice, inner)) => {
                    choices.extend(choice);
                    open.extend(inner.map(decisions));
                }
                None => drop(open.pop()),
            }
        }
        choices
    }
}
