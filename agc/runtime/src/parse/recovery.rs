//! Finds the separate syntax errors of an input.
//!
//! After an error it tries small edits at that token and just before it, as Burke and Fisher do,
//! and then ways of giving up on a phrase. The one after which the parse gets furthest wins.
//! It holds only the parser's stack and the tokens near the error.

use super::grammar::Grammar;
use super::messages;
use super::recognizer::{Recognizer, Stack, Stop};
use super::scanner::Input;
use super::tables::Tables;
use super::window::{Lexeme, Lexemes, Window};
use crate::tree::{Field, Token};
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
/// Converted values are dropped after this many tokens.
const VALUES_HELD: usize = 4096;

pub(super) fn diagnose<G: Grammar>(input: &Input) -> Vec<Diagnostic> {
    let tables = G::tables();
    let mut lexemes = Lexemes::<G>::new(input);
    let mut diagnostics = Vec::new();
    let mut values = G::Language::default();
    let (mut end, mut len) = (lexemes.0.span().end, 1);
    for Lexeme { terminal, text, span } in &mut lexemes {
        if diagnostics.len() <= MAX_ERRORS
            && let Err(why) = G::convert(&mut values, terminal, text, Token(Field::absent(0)))
        {
            let class = tables.terminals[usize::from(terminal)];
            diagnostics.push(messages::invalid_value(span, text, class, &why));
        }
        (end, len) = (span.end, len + 1);
        if len % VALUES_HELD == 0 {
            values = G::Language::default();
        }
    }
    let unclosed = lexemes.0.unclosed;
    // What is missing at the end belongs after the last token, not after blank lines.
    let last = Lexeme { terminal: tables.end(), text: "", span: Span::new(end, end) };
    let mut lexemes = Lexemes::<G>::new(input).chain([last]);
    let budget = BASE_STEPS + STEPS_PER_TOKEN * len;
    let mut recovery = Recovery { tables, lexemes: Window::new(&mut lexemes), len, budget };
    recovery.run(unclosed.is_none(), &mut diagnostics);
    diagnostics.extend(unclosed.map(|(span, close)| messages::unclosed(span, close)));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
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
    resume: usize,
    /// Whether it drops a part of the input's structure.
    gives_up: bool,
}

struct Recovery<'a, 'i> {
    tables: &'static Tables,
    lexemes: Window<'a, 'i>,
    /// The number of lexemes, with the end of the input.
    len: usize,
    budget: usize,
}

impl Recovery<'_, '_> {
    /// `trust_end` says whether an early end of the input is an error of its own.
    fn run(&mut self, mut trust_end: bool, diagnostics: &mut Vec<Diagnostic>) {
        let mut parser = Recognizer::new(self.tables);
        let (mut stack, mut next) = (Recognizer::START, 0_usize);
        for _ in 0..=MAX_ERRORS {
            // The stacks before the last few lexemes, the latest first.
            let mut history = [None; LOOK_BACK + 1];
            let stop = loop {
                history.rotate_right(1);
                history[0] = Some(stack);
                parser.keep_only(&mut history);
                stack = history[0].expect("it was just set");
                self.lexemes.forget_before(next.saturating_sub(LOOK_BACK));
                match parser.read(stack, self.lexemes.get(next).terminal) {
                    Ok(after) => (stack, next) = (after, next + 1),
                    Err(stop) => break stop,
                }
            };
            let at_end = next + 1 == self.len;
            if stop == Stop::Accept || at_end && !trust_end {
                return;
            }
            let found = self.lexemes.get(next);
            diagnostics.push(match stop {
                Stop::Reject => messages::chained(found),
                _ => messages::unexpected(self.tables, found, &parser.expected(stack)),
            });
            if at_end {
                return;
            }
            let Some(repair) = self.repair(&mut parser, &history, next) else { return };
            stack = Self::apply(&mut parser, repair).expect("the repair was tried");
            next = repair.resume;
            trust_end &= !repair.gives_up;
        }
    }

    fn repair(
        &mut self,
        parser: &mut Recognizer,
        history: &[Option<Stack>],
        error: usize,
    ) -> Option<Repair> {
        let horizon = self.len.min(error + HORIZON);
        let mut best: Option<(usize, Repair)> = None;
        let edits = self.edits(parser, history, error);
        let tops = std::iter::successors(history[0], |&stack| parser.pop(stack));
        let tops: Vec<Stack> = tops.take(MAX_POPS).collect();
        let retreats = (error..self.len).flat_map(|resume| {
            let inserted = [None; 2];
            tops.iter().map(move |&stack| Repair { stack, inserted, resume, gives_up: true })
        });
        for repair in edits.into_iter().chain(retreats) {
            let good_enough = |reach| reach >= horizon || repair.resume > error + MAX_SKIPS;
            if parser.steps > self.budget || best.is_some_and(|(reach, _)| good_enough(reach)) {
                break;
            }
            if repair.gives_up && best.is_none() {
                self.lexemes.forget_before(repair.resume);
            }
            let needed = self.len.min(repair.resume.max(error) + MIN_PROGRESS);
            let reach = parser.attempt(|parser| self.reach(parser, repair, horizon.max(needed)));
            // Skipping past the next error is not getting further than it.
            if reach >= needed && best.is_none_or(|(best, _)| reach > best && needed <= best) {
                best = Some((reach, repair));
            }
        }
        best.map(|(_, repair)| repair)
    }

    /// Deletions, insertions and replacements, the smallest and nearest first.
    fn edits(
        &self,
        parser: &mut Recognizer,
        history: &[Option<Stack>],
        error: usize,
    ) -> Vec<Repair> {
        let (mut single, mut double) = (Vec::new(), Vec::new());
        for (back, &stack) in history.iter().flatten().enumerate() {
            let at = error - back;
            let edit = |inserted, resume| Repair { stack, inserted, resume, gives_up: false };
            single.push(edit([None; 2], at + 1));
            for first in 0..self.tables.end() {
                parser.attempt(|parser| {
                    if parser.steps > self.budget || parser.read(stack, first).is_err() {
                        return;
                    }
                    single.extend([at, at + 1].map(|resume| edit([Some(first), None], resume)));
                    if back == 0 {
                        let seconds = 0..self.tables.end();
                        double.extend(seconds.map(|second| edit([Some(first), Some(second)], at)));
                    }
                });
            }
        }
        single.append(&mut double);
        single
    }

    fn apply(parser: &mut Recognizer, repair: Repair) -> Option<Stack> {
        let mut inserted = repair.inserted.into_iter().flatten();
        inserted.try_fold(repair.stack, |stack, terminal| parser.read(stack, terminal).ok())
    }

    /// The index of the first lexeme that fails after `repair`, or `limit` if none before it does.
    fn reach(&mut self, parser: &mut Recognizer, repair: Repair, limit: usize) -> usize {
        let Some(mut stack) = Self::apply(parser, repair) else { return 0 };
        for index in repair.resume..limit {
            match parser.read(stack, self.lexemes.get(index).terminal) {
                Ok(after) => stack = after,
                Err(Stop::Accept) => break,
                Err(_) => return index,
            }
        }
        limit
    }
}
