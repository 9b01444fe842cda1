//! Which opener lacks the closer that is missing.
//!
//! The parser gives each closer to the innermost opener, so it misses the last one of a chain. The
//! one at fault is that whose contents go on in a line that is no deeper than its own.

use super::margins::line_margin;
use super::probe::{Point, Probe};
use crate::Span;
use crate::parse::guide::Op;
use crate::parse::lexemes::Position;
use crate::parse::recognizer::Stop;

/// How many tokens must parse after the closer.
const PROOF: usize = 8;
/// For how many tokens a later closer can still clear an opener whose contents were indented.
const PATIENCE: usize = 2000;

/// An opener, and where its closer seems to belong.
#[derive(Clone, Copy)]
pub(super) struct Culprit {
    pub opener: Span,
    pub at: Position,
    margin: u32,
    /// Whether the line before was deeper.
    is_outdented: bool,
}

/// What the parser has missed.
#[derive(Clone, Copy)]
pub(super) struct Missing {
    pub closer: u16,
    /// The opener that it takes for unclosed.
    pub opener: Span,
    /// The index of the lexeme before which it would put the closer.
    pub index: usize,
}

/// Reads from `point` to the place of `missing`.
pub(super) fn find(
    probe: &mut Probe<'_, '_>,
    mut point: Point,
    missing: Missing,
) -> Option<Culprit> {
    // Those that are still open, the innermost last.
    let mut suspects: Vec<Culprit> = Vec::new();
    let (mut before, mut last_margin) = (point, 0);
    while point.position.index < missing.index {
        let Ok((after, lexeme)) = probe.step(point, false) else { break };
        if let Some(own) = probe.margin(lexeme.span) {
            let is_outdented = own < std::mem::replace(&mut last_margin, own);
            // A separator can stand between the closer and the next line.
            for start in [point, before] {
                let Some((opener, margin)) = closed(probe, start, missing) else { continue };
                let is_known = suspects.last().is_some_and(|it| it.opener == opener);
                if own > margin {
                    // The line that seemed to leave it only divided it.
                    suspects.truncate(suspects.len() - usize::from(is_known));
                } else if !is_known {
                    let is_part = own == margin && probe.opener(after.stack) == Some(opener);
                    if !is_part && !fits(probe, start, missing.closer) {
                        continue;
                    }
                    let at = start.position;
                    suspects.extend((!is_part).then_some(Culprit {
                        opener,
                        at,
                        margin,
                        is_outdented,
                    }));
                }
                break;
            }
        }
        if lexeme.terminal == missing.closer
            && let Some(suspect) =
                suspects.pop_if(|it| probe.opener(after.stack) == Some(it.opener))
            && line_margin(probe.text, lexeme.span.start).is_some_and(|it| it < suspect.margin)
        {
            return Some(suspect);
        }
        let is_sure =
            |it: &&Culprit| it.is_outdented && it.at.index + PATIENCE < after.position.index;
        if let Some(&suspect) = suspects.last().filter(is_sure) {
            return Some(suspect);
        }
        (before, point) = (point, after);
        probe.parser.keep_only(&mut [&mut before.stack, &mut point.stack]);
    }
    suspects.pop()
}

/// The opener that the closer would close at `point`, and the indentation of its line.
fn closed(probe: &mut Probe<'_, '_>, point: Point, missing: Missing) -> Option<(Span, u32)> {
    probe.attempt(|probe| {
        let stack = probe.apply(point.stack, Op::Insert(missing.closer), Span::default())?;
        let opener = probe.opener(stack).filter(|it| it.start >= missing.opener.start)?;
        Some((opener, line_margin(probe.text, opener.start)?))
    })
}

/// Whether the text goes on after a `closer` at `point`.
fn fits(probe: &mut Probe<'_, '_>, point: Point, closer: u16) -> bool {
    probe.attempt(|probe| {
        let Some(stack) = probe.apply(point.stack, Op::Insert(closer), Span::default()) else {
            return false;
        };
        let step = |point, _| probe.step(point, false).map(|it| it.0);
        matches!((0..PROOF).try_fold(Point { stack, ..point }, step), Ok(_) | Err(Stop::Accept))
    })
}
