//! Words one error, and says what can be done about it.

use super::completion::Completion;
use super::culprit::Missing;
use super::probe::{Point, Probe};
use super::repair::Repair;
use super::search::{Footstep, LOOK_BACK, Search};
use crate::parse::guide::Op;
use crate::parse::lexemes::{Lexeme, Lexemes, Position};
use crate::parse::messages;
use crate::parse::recognizer::{Stack, Stop};
use crate::{Diagnostic, Span};

/// The most openers that one error shows.
const MAX_LABELS: usize = 4;

pub(super) struct Diagnosis {
    /// It has no label yet.
    pub error: Diagnostic,
    /// The best repair and its rivals. None if the tokens so far have to go.
    pub repairs: Vec<Repair>,
    /// The first closer that the best makes up, if it skips nothing.
    pub missing: Option<Missing>,
    pub is_at_end: bool,
    /// Whether an earlier repair that opened or closed too much would explain it.
    pub is_about_nesting: bool,
}

/// Reads from `start` up to the lexeme with the index `error`. Without a `budget` of actions, the
/// only repair is to end the input there.
pub(super) fn diagnose(
    probe: &mut Probe<'_, '_>,
    start: Point,
    error: usize,
    budget: Option<&mut usize>,
) -> Diagnosis {
    let trail = trail(probe, start, error);
    let (found, _) = probe.peek(trail[0].point);
    let error = describe(probe, trail[0].point.stack, found);
    let mut repairs = Vec::new();
    if let Some(budget) = budget.filter(|_| found.unclosed.is_none()) {
        probe.parser.steps = 0;
        repairs = Search::new(probe, &trail, budget).run(found);
        *budget = budget.saturating_sub(probe.parser.steps);
    }
    if repairs.is_empty() {
        repairs.extend(trail.iter().find_map(|&Footstep { point, .. }| {
            let ops = probe.attempt(|probe| Completion::new(point.stack).finish(probe))?;
            Some(Repair { gives_up: true, ..Repair::new(point.position, ops, None) })
        }));
    }
    let mut missing = None;
    for repair in repairs.iter_mut().rev() {
        let start = trail[trail[0].point.position.index - repair.at.index].point;
        let mut error = error.clone();
        let is_guess = repair.gives_up && !found.is_last || !messages::is_unexpected(&error);
        let unclosed = if is_guess { Vec::new() } else { unclosed(probe, start, &repair.ops) };
        for it in unclosed.iter().filter(|it| it.opener != error.span) {
            error.notes.push(label(probe, *it));
        }
        repair.errors.push(error);
        skip(probe, start, repair);
        missing = unclosed.first().copied().filter(|_| repair.skipped.is_none());
    }
    let can_close =
        |it: u16| probe.guide.terminals.get(usize::from(it)).is_some_and(|it| it.can_close);
    let is_about_nesting = found.is_last
        || repairs.iter().take(1).flat_map(Repair::inserted).chain([found.terminal]).any(can_close);
    let is_at_end = found.is_last && found.unclosed.is_none();
    Diagnosis { error, repairs, missing, is_at_end, is_about_nesting }
}

/// The note at an opener that lacks its closer.
pub(super) fn label(probe: &Probe<'_, '_>, missing: Missing) -> crate::Note {
    let closer = &probe.guide.terminals[usize::from(missing.closer)].sample;
    messages::lacks_closer((&probe.text[missing.opener.range()], missing.opener), closer)
}

/// The last points before the error, the latest first.
fn trail(probe: &mut Probe<'_, '_>, start: Point, error: usize) -> Vec<Footstep> {
    let mut step = Footstep { point: start, oddities: 0 };
    let mut trail = Vec::new();
    loop {
        let is_near = step.point.position.index + LOOK_BACK >= error;
        if !is_near {
            trail.clear();
            probe.parser.keep_only(&mut [&mut step.point.stack]);
        }
        trail.push(step);
        let next = (step.point.position.index < error).then(|| probe.step(step.point, is_near));
        let Some(Ok((point, lexeme))) = next else { break };
        let is_odd = is_near && probe.is_odd(point.stack, lexeme.span);
        step = Footstep { point, oddities: step.oddities + u32::from(is_odd) };
    }
    trail.reverse();
    trail
}

fn describe(probe: &mut Probe<'_, '_>, stack: Stack, found: Lexeme<'_>) -> Diagnostic {
    let (Lexemes { tables, forms, .. }, parser) = (&probe.lexemes, &mut probe.parser);
    if let Some(number) = found.unclosed {
        return messages::unclosed(tables, forms, number, found);
    }
    if let Some(terminal) = found.refused {
        return invalid_value(probe, Lexeme { terminal, ..found })
            .unwrap_or_else(|| messages::too_long(probe.text.len()));
    }
    if matches!(parser.attempt(|it| it.read(stack, found.terminal, found.span)), Err(Stop::Reject))
    {
        return messages::chained(found);
    }
    let is_in_text = forms.swallows(parser.mode(stack), b' ');
    if is_in_text && (found.is_last || forms.is_line(found.terminal)) {
        let mut closers = forms.quotes.iter();
        let opened = closers.find_map(|&it| Some((parser.opener(stack, it)?, it)));
        // An opener without text is one that a repair has made up.
        if let Some((opener, quote)) = opened.filter(|it| it.0.start < it.0.end) {
            return messages::unclosed_text(tables, opener, quote);
        }
    }
    messages::unexpected(tables, forms, found, &parser.expected(stack))
}

fn invalid_value(probe: &mut Probe<'_, '_>, token: Lexeme<'_>) -> Option<Diagnostic> {
    let why = probe.lexemes.reader.refusal(token.terminal, token.text)?;
    let tables = probe.lexemes.tables;
    Some(messages::invalid_value(tables, token.terminal, (token.text, token.span), &why))
}

/// The first closers among `ops` whose openers are in the text.
fn unclosed(probe: &mut Probe<'_, '_>, start: Point, ops: &[Op]) -> Vec<Missing> {
    probe.attempt(|probe| {
        let mut stack = start.stack;
        let closers = ops.iter().filter_map(|&op| {
            stack = probe.apply(stack, op, Span::default())?;
            let Op::Insert(closer) = op else { return None };
            let is_bracket = probe.guide.terminals[usize::from(closer)].mirror().is_some();
            let opener =
                probe.opener(stack).filter(|_| is_bracket || probe.state(stack).is_closing)?;
            (opener.start < opener.end).then_some(Missing {
                closer,
                opener,
                index: start.position.index,
            })
        });
        closers.take(MAX_LABELS).collect()
    })
}

/// Finds what `repair` skips, and what is wrong with those tokens in themselves.
fn skip(probe: &mut Probe<'_, '_>, start: Point, repair: &mut Repair) {
    let (mut position, end) = (start.position, probe.lexemes.tables.end());
    // Only the parser could tell what the tokens after the first are.
    let is_certain = !probe.lexemes.forms.is_contextual();
    while repair.resume.is_none_or(|it: Position| position.index < it.index) {
        let (lexeme, after) = probe.lexemes.get(&mut probe.parser, start.stack, position, false);
        let Lexemes { tables, forms, .. } = probe.lexemes;
        if is_certain && repair.errors.len() <= super::run::MAX_ERRORS {
            repair.errors.extend(match lexeme.unclosed {
                Some(number) => Some(messages::unclosed(tables, forms, number, lexeme)),
                None => invalid_value(probe, lexeme),
            });
        }
        if lexeme.terminal == end && lexeme.unclosed.is_none() {
            break;
        }
        if !forms.is_line(lexeme.terminal) {
            let start = repair.skipped.map_or(lexeme.span.start, |it| it.start);
            repair.skipped = Some(Span::new(start, lexeme.span.end));
        }
        if lexeme.terminal == end {
            break;
        }
        position = after;
    }
}
