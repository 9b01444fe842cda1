//! Finds the separate syntax errors of an input.
//!
//! After an error it tries small edits at that token and just before it, as Burke and Fisher do,
//! and then ways of giving up on a phrase. The one after which the parse gets furthest wins.
//! It holds only the parser's stack and the tokens near the error.

use super::lexemes::{Lexeme, Lexemes, Position};
use super::messages;
use super::recognizer::{Recognizer, Stack, Stop};
use crate::{Diagnostic, Span};

const MAX_ERRORS: usize = 100;
/// How many tokens before an error an edit may lie.
const LOOK_BACK: usize = 2;
/// How many tokens must parse after a repair. An error any nearer counts as the same one.
const MIN_PROGRESS: usize = 3;
/// How far past an error repairs are compared.
const HORIZON: usize = 200;
/// How many states giving up may drop, and how many tokens it may skip for a better result.
const MAX_POPS: usize = 32;
const MAX_SKIPS: usize = 16;
/// The search ends after this many actions, and [`STEPS_PER_TOKEN`] more for each token.
const BASE_STEPS: usize = 20_000_000;
const STEPS_PER_TOKEN: usize = 16;

/// The errors of an input, for a parser that starts in the state with the number `entry`.
pub(super) fn diagnose(lexemes: Lexemes<'_, '_>, entry: u16) -> Vec<Diagnostic> {
    let parser = Recognizer::new(lexemes.tables, lexemes.forms, entry);
    let mut recovery =
        Recovery { lexemes, parser, diagnostics: Vec::new(), checked: 0, budget: BASE_STEPS };
    recovery.run();
    let mut diagnostics = recovery.diagnostics;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.dedup();
    if diagnostics.len() > MAX_ERRORS {
        diagnostics.truncate(MAX_ERRORS + 1);
        diagnostics[MAX_ERRORS] = messages::too_many(diagnostics[MAX_ERRORS].span);
    }
    diagnostics
}

/// A way to go on: from `stack`, read `inserted` and then the lexemes from `resume`.
#[derive(Clone, Copy)]
struct Repair {
    stack: Stack,
    inserted: [Option<u16>; 2],
    resume: Position,
    /// Whether it drops a part of the input's structure.
    gives_up: bool,
}

/// What the parser has passed on its way to an error.
struct Trail {
    /// The stacks before the last few lexemes, the latest first.
    stacks: [Option<Stack>; LOOK_BACK + 1],
    /// The position after the latest lexeme, and then those before each.
    positions: [Position; LOOK_BACK + 2],
}

/// The best repair so far, with the index of the first lexeme that fails after it.
type Best = Option<(usize, Repair)>;

struct Recovery<'a, 'i> {
    lexemes: Lexemes<'a, 'i>,
    parser: Recognizer,
    diagnostics: Vec<Diagnostic>,
    /// The offset up to which the tokens have been converted.
    checked: u32,
    budget: usize,
}

impl<'i> Recovery<'_, 'i> {
    fn run(&mut self) {
        let (mut stack, mut next) = (Recognizer::START, self.lexemes.reader.start());
        // Whether an early end of the input is an error of its own.
        let mut trust_end = true;
        while self.diagnostics.len() <= MAX_ERRORS {
            let (trail, found, stop) = self.parse(stack, next);
            (stack, next) = (trail.stacks[0].expect("a lexeme was read"), trail.positions[1]);
            if stop == Stop::Accept || found.unclosed.is_some() || found.is_last && !trust_end {
                return;
            }
            let error = self.describe(stack, found, stop);
            self.diagnostics.push(error);
            if found.is_last {
                return;
            }
            let Some(repair) = self.repair(&trail) else {
                return self.skip(stack, next, usize::MAX);
            };
            self.skip(stack, next, repair.resume.index);
            stack = Self::apply(&mut self.parser, repair).expect("the repair was tried");
            next = repair.resume;
            trust_end &= !repair.gives_up;
        }
    }

    /// Reads up to the first lexeme that is not shifted.
    fn parse(&mut self, mut stack: Stack, next: Position) -> (Trail, Lexeme<'i>, Stop) {
        let mut trail = Trail { stacks: [None; LOOK_BACK + 1], positions: [next; LOOK_BACK + 2] };
        loop {
            trail.stacks.rotate_right(1);
            trail.stacks[0] = Some(stack);
            self.parser.keep_only(&mut trail.stacks);
            stack = trail.stacks[0].expect("it was just set");
            let (lexeme, after) =
                self.lexemes.get(&mut self.parser, stack, trail.positions[0], false);
            trail.positions.rotate_right(1);
            trail.positions[0] = after;
            if let Some(misfit) = lexeme.misfit.filter(|_| self.diagnostics.len() <= MAX_ERRORS) {
                let start = lexeme.span.start;
                self.diagnostics.push(Diagnostic::error(Span::new(start, start), misfit.message()));
            }
            self.check(lexeme);
            match self.parser.read(stack, lexeme.terminal, lexeme.span) {
                Ok(after) => stack = after,
                Err(stop) => return (trail, lexeme, stop),
            }
        }
    }

    /// Reports what is wrong with a lexeme in itself, the first time that it is passed.
    fn check(&mut self, lexeme: Lexeme<'_>) {
        let Lexemes { tables, forms, .. } = self.lexemes;
        if let Some(number) = lexeme.unclosed {
            self.diagnostics.push(messages::unclosed(tables, forms, number, lexeme));
        } else if lexeme.span.start >= self.checked && !lexeme.text.is_empty() {
            self.checked = lexeme.span.end;
            self.budget += STEPS_PER_TOKEN;
            if self.diagnostics.len() <= MAX_ERRORS
                && let Some(why) = self.lexemes.reader.refusal(lexeme)
            {
                self.diagnostics.push(messages::invalid_value(tables, lexeme, &why));
            }
        }
    }

    /// Checks the lexemes up to the index `end`, unless only the parser could tell what they are.
    fn skip(&mut self, stack: Stack, mut next: Position, end: usize) {
        while next.index < end && !self.lexemes.forms.is_contextual() {
            let (lexeme, after) = self.lexemes.get(&mut self.parser, stack, next, false);
            self.check(lexeme);
            if lexeme.is_last {
                break;
            }
            next = after;
        }
    }

    fn describe(&mut self, stack: Stack, found: Lexeme<'_>, stop: Stop) -> Diagnostic {
        let Lexemes { tables, forms, .. } = self.lexemes;
        if stop == Stop::Reject {
            return messages::chained(found);
        }
        let is_in_text = forms.swallows(self.parser.mode(stack), b' ');
        if is_in_text && (found.is_last || forms.is_line(found.terminal)) {
            let mut closers = forms.quotes.iter();
            if let Some((opener, quote)) =
                closers.find_map(|&it| Some((self.parser.opener(stack, it)?, it)))
            {
                return messages::unclosed_text(tables, opener, quote);
            }
        }
        messages::unexpected(tables, forms, found, &self.parser.expected(stack))
    }

    fn repair(&mut self, trail: &Trail) -> Option<Repair> {
        let (stack, error, mut best) = (trail.stacks[0]?, trail.positions[1], None);
        let edits = self.edits(trail);
        let tops = std::iter::successors(Some(stack), |&stack| self.parser.pop(stack));
        let tops: Vec<Stack> = tops.take(MAX_POPS).collect();
        let mut goes_on = edits.into_iter().all(|edit| self.consider(edit, error.index, &mut best));
        let mut resume = error;
        while goes_on {
            let retreat = |&stack| Repair { stack, inserted: [None; 2], resume, gives_up: true };
            goes_on = tops.iter().map(retreat).all(|it| self.consider(it, error.index, &mut best));
            let (skipped, after) = self.lexemes.get(&mut self.parser, stack, resume, true);
            goes_on &= skipped.terminal != self.lexemes.tables.end();
            self.budget += STEPS_PER_TOKEN;
            resume = after;
        }
        best.map(|(_, repair)| repair)
    }

    /// Tries a repair of the lexeme with the index `error`. Returns whether to try more.
    fn consider(&mut self, repair: Repair, error: usize, best: &mut Best) -> bool {
        let (horizon, resume) = (error + HORIZON, repair.resume.index);
        let good_enough = |reach| reach >= horizon || resume > error + MAX_SKIPS;
        if self.parser.steps > self.budget || best.is_some_and(|(reach, _)| good_enough(reach)) {
            return false;
        }
        let (needed, lexemes) = (resume.max(error) + MIN_PROGRESS, &mut self.lexemes);
        let reach =
            self.parser.attempt(|parser| Self::reach(lexemes, parser, repair, horizon.max(needed)));
        // Skipping past the next error is not getting further than it.
        if reach >= needed && best.is_none_or(|(best, _)| reach > best && needed <= best) {
            *best = Some((reach, repair));
        }
        true
    }

    /// Deletions, insertions and replacements, the smallest and nearest first.
    fn edits(&mut self, trail: &Trail) -> Vec<Repair> {
        let (mut single, mut double, end) = (Vec::new(), Vec::new(), self.lexemes.tables.end());
        for (back, &stack) in trail.stacks.iter().flatten().enumerate() {
            let (at, after) = (trail.positions[back + 1], trail.positions[back]);
            let edit = |inserted, resume| Repair { stack, inserted, resume, gives_up: false };
            single.push(edit([None; 2], after));
            for first in 0..end {
                let is_taken =
                    |parser: &mut Recognizer| parser.read(stack, first, Span::default()).is_ok();
                if self.parser.steps > self.budget || !self.parser.attempt(is_taken) {
                    continue;
                }
                single.extend([at, after].map(|resume| edit([Some(first), None], resume)));
                if back == 0 {
                    double.extend((0..end).map(|second| edit([Some(first), Some(second)], at)));
                }
            }
        }
        single.append(&mut double);
        single
    }

    fn apply(parser: &mut Recognizer, repair: Repair) -> Option<Stack> {
        let mut inserted = repair.inserted.into_iter().flatten();
        inserted
            .try_fold(repair.stack, |stack, it| parser.read(stack, it, repair.resume.span()).ok())
    }

    /// The index of the first lexeme that fails after `repair`, or `limit` if none before it does.
    fn reach(
        lexemes: &mut Lexemes<'_, '_>,
        parser: &mut Recognizer,
        repair: Repair,
        limit: usize,
    ) -> usize {
        let Some(mut stack) = Self::apply(parser, repair) else { return 0 };
        let mut next = repair.resume;
        while next.index < limit {
            let (lexeme, after) = lexemes.get(parser, stack, next, true);
            match parser.read(stack, lexeme.terminal, lexeme.span) {
                Ok(grown) => (stack, next) = (grown, after),
                Err(Stop::Accept) => break,
                Err(_) => return next.index,
            }
        }
        limit
    }
}
