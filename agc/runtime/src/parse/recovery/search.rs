//! Finds the repairs for one error.
//!
//! It tries edits of one token there and before, as Burke and Fisher do. Only if none of them gets
//! anywhere does it give up on the phrase: it skips tokens, and makes up those that end the phrase.
//! The repair after which the parse gets furthest wins, and then the one that indentation agrees with.

use super::completion::Completion;
use super::margins::margin;
use super::probe::{Point, Probe};
use super::repair::{MIN_PROGRESS, Repair};
use crate::parse::guide::Op;
use crate::parse::lexemes::{Lexeme, Position};
use crate::parse::recognizer::{Stack, Stop};
use crate::parse::scanner::Cursor;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// How many tokens before an error an edit may lie. The nearest are tried in any case.
pub(super) const LOOK_BACK: usize = 32;
const NEAREST: usize = 2;
/// How far past an error repairs are compared.
const HORIZON: usize = 200;
/// How many tokens giving up may make up, and how many of those may rival an edit of one token.
const MAX_MADE: usize = 32;
const FEW_MADE: usize = 6;
/// How many more tokens it may skip for a better result, and how many beside a free insertion.
const MAX_SKIPS: usize = 16;
const FEW_SKIPS: usize = 2;
/// How many repairs are kept in case that the best turns out wrong beyond the horizon.
const MAX_RIVALS: usize = 3;
/// The most parsers that are remembered.
const MAX_SEEN: usize = 1700;

/// A point on the way to the error.
#[derive(Clone, Copy)]
pub(super) struct Footstep {
    pub point: Point,
    /// How many lines before it are oddly indented.
    pub oddities: u32,
}

struct Candidate {
    repair: Repair,
    /// The index of the first lexeme that fails after it, up to the horizon.
    reach: usize,
    oddities: u32,
}

pub(super) struct Search<'s, 'a, 'i> {
    probe: &'s mut Probe<'a, 'i>,
    /// The error's first, and then further and further back.
    trail: &'s [Footstep],
    error: usize,
    /// The actions that it may take, counted as the probe counts them.
    budget: &'s mut usize,
    /// Parsers that a trial has been through, with its oddities by then. The same future awaits any other.
    seen: FxHashMap<(Cursor, u64), u32>,
    found: Vec<Candidate>,
}

/// A stack that some ops lead to.
struct Approach {
    ops: Vec<Op>,
    made: usize,
    stack: Stack,
}

impl<'s, 'a, 'i> Search<'s, 'a, 'i> {
    pub fn new(probe: &'s mut Probe<'a, 'i>, trail: &'s [Footstep], budget: &'s mut usize) -> Self {
        let keys = trail.iter().map(|it| (Self::key(probe, it.point), 0));
        let (seen, error) = (keys.collect(), trail[0].point.position.index);
        Self { probe, trail, error, budget, seen, found: Vec::new() }
    }

    /// The best repair and its rivals, or none.
    pub fn run(mut self, found: Lexeme<'_>) -> Vec<Repair> {
        // What stands before the end of the input is unfinished, not wrong.
        let reach = if found.is_last { 0 } else { self.trail.len() };
        (0..reach.min(NEAREST + 1)).for_each(|back| self.edit(back));
        let can_end = |it: &Footstep| Completion::new(it.point.stack).advance(self.probe);
        let start = self.trail.iter().copied().find(can_end);
        let ends = start.map(|it| self.endings(it.point.stack)).unwrap_or_default();
        if let Some(start) = start.filter(|it| it.point.position.index == self.error) {
            for end in ends.iter().filter(|it| it.made <= FEW_MADE) {
                self.consider(start, &end.ops, end.stack, start.point.position);
            }
        }
        for back in NEAREST + 1..reach {
            if self.reach() < Some(self.error + HORIZON) {
                self.edit(back);
            }
        }
        if let Some(start) = start.filter(|_| self.found.is_empty()) {
            self.give_up(start, &ends);
        }
        self.ranked()
    }

    fn ranked(mut self) -> Vec<Repair> {
        self.found.sort_by_key(|it| (Reverse(it.reach), it.oddities));
        let Some(&Candidate { reach, oddities, .. }) = self.found.first() else {
            return Vec::new();
        };
        let rivals = if reach < self.error + HORIZON { 0 } else { MAX_RIVALS };
        let best = self.found.into_iter().take(1 + rivals);
        best.filter(|it| (it.reach, it.oddities) == (reach, oddities)).map(|it| it.repair).collect()
    }

    fn reach(&self) -> Option<usize> {
        self.found.iter().map(|it| it.reach).max()
    }

    /// Tries each edit of one token, so many before the error.
    fn edit(&mut self, back: usize) {
        let (start, mark) = (self.trail[back], self.probe.parser.mark());
        let Point { stack, position } = start.point;
        let (lexeme, after) = self.probe.peek(start.point);
        let before = self.trail.get(back + 1).map(|it| self.probe.peek(it.point).0);
        let is_doubled = before.is_some_and(|it| it.text == lexeme.text && !it.text.is_empty());
        if is_doubled {
            self.consider(start, &[], stack, after);
        }
        let mut taken = self.insertions(stack, lexeme.span);
        // What ends a statement is seldom missing in the middle of a line.
        let terminals = &self.probe.guide.terminals;
        if margin(self.probe.text, lexeme.span.start).is_none() {
            taken.sort_by_key(
                |it| matches!(it.0, Op::Insert(it) if terminals[usize::from(it)].sample == ";"),
            );
        }
        for &(op, stack) in &taken {
            self.consider(start, &[op], stack, position);
        }
        self.consider(start, &[], stack, after);
        taken.sort_by_key(|it| match it.0 {
            Op::Insert(it) => !is_like(&terminals[usize::from(it)].sample, lexeme.text),
            Op::Reduce(_) => true,
        });
        for (op, stack) in taken {
            self.consider(start, &[op], stack, after);
        }
        self.probe.parser.forget(mark);
    }

    fn insertions(&mut self, stack: Stack, span: crate::Span) -> Vec<(Op, Stack)> {
        let ops = self.probe.guide.insertable.iter().map(|&it| Op::Insert(it));
        let take = |op| {
            let has_time = self.probe.parser.steps <= *self.budget;
            Some((op, has_time.then(|| self.probe.apply(stack, op, span))??))
        };
        ops.filter_map(take).collect()
    }

    /// The stacks on the shortest way to the end of the input, after each token of it.
    fn endings(&mut self, mut stack: Stack) -> Vec<Approach> {
        let mut all = vec![Approach { ops: Vec::new(), made: 0, stack }];
        let mut completion = Completion::new(stack);
        while completion.ops.len() < 8 * MAX_MADE && completion.advance(self.probe) {}
        for (index, &op) in completion.ops.iter().enumerate() {
            stack = self.probe.apply(stack, op, Default::default()).expect("it was applied before");
            if matches!(op, Op::Insert(_)) && all.len() <= MAX_MADE {
                all.push(Approach {
                    ops: completion.ops[..=index].to_vec(),
                    made: all.len(),
                    stack,
                });
            }
        }
        all
    }

    fn give_up(&mut self, start: Footstep, ends: &[Approach]) {
        // A list goes on only after its separator, which no shortest way has.
        let mut further = Vec::new();
        for end in ends.iter().filter(|it| it.made < FEW_MADE) {
            for (op, stack) in self.insertions(end.stack, Default::default()) {
                let ops = [&end.ops[..], &[op]].concat();
                further.push(Approach { ops, made: end.made + 1, stack });
            }
        }
        let mut all: Vec<_> = ends.iter().chain(&further).collect();
        all.sort_by_key(|it| it.made);
        let (mut resume, mut last) = (start.point.position, usize::MAX);
        while resume.index <= last && self.probe.parser.steps <= *self.budget {
            if resume.index == self.error + FEW_SKIPS + 1 {
                all = ends.iter().collect();
            }
            // Skipping past the next error is not getting further than it.
            let is_short = |reach| reach < resume.index + MIN_PROGRESS;
            if self.reach().is_some_and(|it| is_short(it) || it >= self.error + HORIZON) {
                break;
            }
            all.iter().for_each(|it| self.consider(start, &it.ops, it.stack, resume));
            if !self.found.is_empty() {
                last = last.min(resume.index + MAX_SKIPS);
            }
            let (skipped, after) = self.probe.peek(Point { position: resume, ..start.point });
            if skipped.terminal == self.probe.lexemes.tables.end() {
                break;
            }
            (resume, *self.budget) = (after, *self.budget + 2 * MAX_MADE);
        }
        self.found.iter_mut().for_each(|it| it.repair.gives_up = true);
    }

    /// Tries the repair at `start` whose `ops` lead to `stack`.
    fn consider(&mut self, start: Footstep, ops: &[Op], stack: Stack, resume: Position) {
        let needed = resume.index.max(self.error) + MIN_PROGRESS;
        let limit = needed.max(self.error + HORIZON);
        let mark = self.probe.parser.mark();
        let result = self.trial(Point { stack, position: resume }, start.oddities, limit);
        self.probe.parser.forget(mark);
        if let Some((reach, oddities)) = result.filter(|it| it.0 >= needed) {
            let repair = Repair::new(start.point.position, ops.to_vec(), Some(resume));
            self.found.push(Candidate { repair, reach, oddities });
        }
    }

    /// The reach and the oddities from `point` on, unless an earlier trial was at least as good.
    fn trial(&mut self, mut point: Point, mut oddities: u32, limit: usize) -> Option<(usize, u32)> {
        let first = point.position.index;
        while point.position.index < limit && self.probe.parser.steps <= *self.budget {
            let lexeme;
            (point, lexeme) = match self.probe.step(point, true) {
                Ok(next) => next,
                Err(Stop::Accept) => return Some((limit, oddities)),
                Err(_) => break,
            };
            oddities += u32::from(self.probe.is_odd(point.stack, lexeme.span));
            let index = point.position.index;
            if index <= first.max(self.error) + 2 * MIN_PROGRESS || index.is_multiple_of(16) {
                if self.seen.len() == MAX_SEEN {
                    self.seen.clear();
                }
                let known = self.seen.entry(Self::key(self.probe, point)).or_insert(u32::MAX);
                if *known <= oddities {
                    return None;
                }
                *known = oddities;
            }
        }
        Some((point.position.index, oddities))
    }

    fn key(probe: &Probe<'_, '_>, point: Point) -> (Cursor, u64) {
        (point.position.cursor, probe.parser.fingerprint(point.stack))
    }
}

/// Whether `typed` could be a slip for `word`.
fn is_like(word: &str, typed: &str) -> bool {
    let shared =
        word.chars().filter(|&it| typed.chars().take(32).any(|own| own.eq_ignore_ascii_case(&it)));
    word.len().abs_diff(typed.len()) <= 1 && shared.count() * 3 >= word.len() * 2
}
