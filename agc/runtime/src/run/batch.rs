//! Many programs side by side.

use super::grammar::{Glue, Run, Session};
use super::outlet::Outlet;
use super::panics::{self, Panic, Panics};
use super::parallel::in_order;
use super::progress::Progress;
use super::request::Request;
use super::stop::Stop;
use super::tally::Tally;
use crate::Severity;
use std::io;
use std::ops::ControlFlow;

/// All that is left of one program among many, until its turn comes.
pub(super) struct Verdict {
    pub outlet: Outlet,
    pub outcome: Result<(), Stop>,
    /// With the name of the input.
    pub panic: Option<(Panic, String)>,
    pub is_hopeless: bool,
}

impl Verdict {
    pub fn new(outlet: Outlet, outcome: Result<(), Stop>) -> Self {
        Self { outlet, outcome, panic: None, is_hopeless: false }
    }

    /// Follows the glue, whatever stops it. Also gives the text that a formatter has made.
    pub fn of(session: Session, glue: Glue) -> (Self, Option<String>) {
        let (outcome, panic) = match panics::record(|| crate::catch(|| session.follow(glue))) {
            Ok(Ok(outcome)) => (outcome, None),
            Ok(Err(halt)) => (session.report(&[halt]), None),
            Err(panic) => (Err(Stop::Failure), Some((panic, session.program.name()))),
        };
        let Session { outlet, is_hopeless, formatted, .. } = session;
        (Self { outlet, outcome, panic, is_hopeless: is_hopeless.get() }, formatted.into_inner())
    }
}

/// Judges the items on several threads, and tells the verdicts in their order.
pub(super) fn side_by_side<T: Sync>(
    run: &Run,
    items: &[T],
    judge: impl Fn(&T) -> Verdict + Sync,
) -> io::Result<Result<(), Stop>> {
    let Request { panic_reporter, format, .. } = &run.request;
    let (mut worst, mut panics, mut tally) = (None, Panics::default(), Tally::default());
    let total = items.len();
    let progress = Progress::start(&run.request, move |done| format!("{done} of {total} done"));
    let take = |Verdict { outlet, outcome, panic, is_hopeless }| {
        tally = tally + outlet.tally();
        let is_silent = outlet.is_empty() && panic.is_none();
        let tell = || {
            let unwritten = outlet.release().err();
            if let Some((panic, input)) = &panic {
                panics.report(panic, input.clone(), panic_reporter, *format);
                tally = tally + Tally::of(Severity::Error);
            }
            unwritten
        };
        let unwritten = if is_silent { None } else { progress.hidden(tell) };
        worst = worst.max(outcome.err()).max(unwritten);
        let is_over = unwritten.is_some() || is_hopeless;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let work = |item: &T| {
        let verdict = judge(item);
        progress.step();
        verdict
    };
    in_order(items, work, take)?;
    drop(progress);
    tally.show(&run.request);
    Ok(worst.map_or(Ok(()), Err))
}
