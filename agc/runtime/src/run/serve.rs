//! The course of a run: one program, or many side by side.

use super::grammar::{Glue, Grammar, Run, Session};
use super::input::Input;
use super::needs::{check_count, check_names, check_set, is_apart};
use super::outlet::Outlet;
use super::panics::{self, Panic, Panics};
use super::parallel::{in_order, roomy_thread};
use super::program::Program;
use super::request::Request;
use super::stop::Stop;
use super::values::Values;
use crate::render::Report;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;
use std::{io, slice};

/// Does what the request says, and reports all that goes wrong. It takes over the process's panics.
pub fn serve(grammar: &'static Grammar, request: Request) -> Result<(), Stop> {
    let format = request.format;
    let glue = admit(grammar, &request).map_err(|it| Stop::Misuse.because(it, format))?;
    let is_alone = !is_apart(grammar, &request);
    panics::report_through(request.panic_reporter.clone(), is_alone);
    let run = Arc::new(Run { grammar, request, values: Values::default() });
    let failure = |message: String| Err(Stop::Failure.because(Report::error(message), format));
    let outcome = match is_alone {
        true => roomy_thread()
            .spawn(move || alone(&run, glue))
            .map(|it| it.join().unwrap_or_else(|_| failure("the grammar panicked".into()))),
        false => side_by_side(&run, glue),
    };
    outcome.unwrap_or_else(|error| failure(format!("cannot start a thread: {error}")))
}

fn admit(grammar: &Grammar, request: &Request) -> Result<Glue, Report<'static>> {
    let glue = grammar.run.ok_or_else(|| {
        Report::error("this grammar has no parser, so it cannot read an input")
            .note("every production of its start sort is abstract")
    })?;
    check_names(grammar, request)?;
    check_set(grammar, request)?;
    check_count(grammar, request)?;
    Ok(glue)
}

/// All inputs are one program, and whatever stops it ends the process.
fn alone(run: &Arc<Run>, glue: Glue) -> Result<(), Stop> {
    let outlet = Outlet::direct(run.request.format);
    let program = Program::read(&run.request.inputs, &outlet)?;
    let session = Rc::new(Session::new(run, program, outlet, false));
    let reporter = Rc::clone(&session);
    // Unwinding millions of calls would take seconds.
    crate::evaluate::exit_on_halt(move |report| _ = reporter.report(&[report]));
    session.follow(glue)
}

/// All that is left of one program among many, until its turn comes.
struct Verdict {
    outlet: Outlet,
    outcome: Result<(), Stop>,
    /// With the name of the input.
    panic: Option<(Panic, String)>,
    is_hopeless: bool,
}

/// Each input is a program of its own.
fn side_by_side(run: &Arc<Run>, glue: Glue) -> io::Result<Result<(), Stop>> {
    let Request { inputs, panic_reporter, format, .. } = &run.request;
    let (mut worst, mut panics) = (None, Panics::default());
    let take = |verdict: Verdict| {
        let unwritten = verdict.outlet.release().err();
        if let Some((panic, input)) = verdict.panic {
            panics.report(&panic, input, panic_reporter, *format);
        }
        worst = worst.max(verdict.outcome.err()).max(unwritten);
        let is_over = unwritten.is_some() || verdict.is_hopeless;
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    in_order(inputs, |input| judge(run, glue, input), take)?;
    Ok(worst.map_or(Ok(()), Err))
}

fn judge(run: &Arc<Run>, glue: Glue, input: &Input) -> Verdict {
    let outlet = Outlet::held(run.request.format);
    let session = match Program::read(slice::from_ref(input), &outlet) {
        Ok(program) => Session::new(run, program, outlet, true),
        Err(stop) => {
            return Verdict { outlet, outcome: Err(stop), panic: None, is_hopeless: false };
        }
    };
    let (outcome, panic) = match panics::record(|| crate::catch(|| session.follow(glue))) {
        Ok(Ok(outcome)) => (outcome, None),
        Ok(Err(halt)) => (session.report(&[halt]), None),
        Err(panic) => (Err(Stop::Failure), Some((panic, session.program.name()))),
    };
    Verdict { outlet: session.outlet, outcome, panic, is_hopeless: session.is_hopeless.get() }
}
