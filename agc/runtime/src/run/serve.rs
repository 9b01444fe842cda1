//! The course of a run: one program, or many side by side.

use super::batch::{Verdict, side_by_side};
use super::grammar::{Glue, Grammar, Run, Session};
use super::input::Input;
use super::needs::{check_count, check_names, check_set, is_apart};
use super::outlet::Outlet;
use super::parallel::roomy_thread;
use super::program::Program;
use super::progress::Progress;
use super::request::{Action, Request};
use super::stop::Stop;
use super::tally::counted;
use super::values::Values;
use super::{panics, reformat, testing};
use crate::render::Report;
use std::rc::Rc;
use std::sync::Arc;
use std::{io, slice};

/// Does what the request says, and reports all that goes wrong. It takes over the process's panics.
pub fn serve(grammar: &'static Grammar, request: Request) -> Result<(), Stop> {
    let format = request.format;
    let glue = admit(grammar, &request).map_err(|it| Stop::Misuse.because(it, format))?;
    let is_alone = !is_apart(grammar, &request);
    panics::report_through(request.panic_reporter.clone(), format, is_alone);
    crate::threads::choose(request.threads);
    let run = Arc::new(Run { grammar, request, values: Values::default() });
    let failure = |message: String| Err(Stop::Failure.because(Report::error(message), format));
    let outcome = match is_alone {
        true => roomy_thread()
            .spawn(move || alone(&run, glue))
            .map(|it| it.join().unwrap_or_else(|_| failure("the grammar panicked".into()))),
        false => apart(&run, glue),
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
    let files = counted(run.request.inputs.len(), "file");
    outlet.show(Progress::start(&run.request, move |_| format!("Working on {files}")));
    let program = Program::read(&run.request.inputs, &outlet)?;
    let session = Rc::new(Session::new(run, program, outlet, false));
    let reporter = Rc::clone(&session);
    // Unwinding millions of calls would take seconds.
    crate::evaluate::exit_on_halt(move |report| {
        let _ = reporter.report(&[report]);
        finish(&reporter);
    });
    let outcome = session.follow(glue);
    finish(&session);
    outcome
}

fn finish(session: &Session) {
    session.outlet.show(Progress::default());
    session.outlet.tally().show(session.request());
}

/// Each input is a program of its own, or else each case is.
fn apart(run: &Arc<Run>, glue: Glue) -> io::Result<Result<(), Stop>> {
    let inputs = &run.request.inputs;
    match run.request.action {
        Action::Reformat { only_checks } => {
            side_by_side(run, inputs, |it| reformat::judge(run, glue, it, only_checks))
        }
        Action::Test { blesses, ref cases } => {
            side_by_side(run, cases, |it| testing::judge(run, glue, it, blesses))
        }
        _ => side_by_side(run, inputs, |it| judge(run, glue, it)),
    }
}

fn judge(run: &Arc<Run>, glue: Glue, input: &Input) -> Verdict {
    let outlet = Outlet::held(run.request.format);
    match Program::read(slice::from_ref(input), &outlet) {
        Ok(program) => Verdict::of(Session::new(run, program, outlet, true), glue).0,
        Err(stop) => Verdict::new(outlet, Err(stop)),
    }
}
