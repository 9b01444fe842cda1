//! The program that `agc run` builds around a grammar.
//!
//! The command hands it a [`Request`]. Generated glue describes the grammar as a [`Grammar`] and
//! calls a [`Session`] wherever it needs a type that only it knows; every decision is made here.

pub mod bounds;
pub mod explore;
mod grammar;
mod needs;
mod panics;
mod request;
mod session;
pub mod settings;
pub mod show;
mod shown;
mod stop;
mod tree;

pub use grammar::Session;
pub use grammar::{Glue, Grammar, Output, Setting};
pub use panics::Frame;
pub use panics::MODULE_FILE;
pub use request::{Action, Input, Request};
pub use stop::{Stop, print};

use crate::render::{Format, Report};
use std::process::ExitCode;

/// Attribute values are the user's, and may recurse when they are printed or dropped.
const STACK: usize = 256 << 20;

/// Serves the request on the command line.
pub fn main(grammar: &'static Grammar) -> ExitCode {
    let Some(request) = Request::from_arguments(std::env::args_os().skip(1)) else {
        let report = Report::error("this program is started by `agc run`");
        return Stop::status(Err(Stop::Misuse.because(report, Format::Plain)));
    };
    let format = request.format;
    panics::report_through(request.panic_reporter.clone());
    let thread = std::thread::Builder::new().stack_size(STACK);
    let failure = |message: String| Err(Stop::Failure.because(Report::error(message), format));
    Stop::status(match thread.spawn(move || Session::serve(grammar, request)) {
        Ok(thread) => thread.join().unwrap_or_else(|_| failure("the grammar panicked".into())),
        Err(error) => failure(format!("cannot start a thread: {error}")),
    })
}
