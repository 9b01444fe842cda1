//! The program that `agc run` builds around a grammar.
//!
//! The command hands it a [`Request`]. Generated glue describes the grammar as a [`Grammar`] and
//! calls a [`Session`] wherever it needs a type that only it knows; every decision is made here.

pub mod bounds;
pub mod explore;
mod needs;
mod panics;
mod request;
mod session;
pub mod settings;
pub mod show;
mod shown;
mod tree;

pub use panics::Frame;
pub use panics::MODULE_FILE;
pub use request::{Action, Input, Request};
pub use session::Session;

use crate::render::{Format, Report};
use std::io::{self, Write};
use std::process::ExitCode;

/// What a run can ask of a grammar.
pub struct Grammar {
    /// The inherited attributes of the start sort.
    pub inputs: &'static [Setting],
    /// The results, in the order of their declarations.
    pub results: &'static [Output],
    /// Its sets of rules and named strategies.
    pub rewrites: &'static [Output],
    /// The names of its template printers.
    pub printers: &'static [&'static str],
    /// Whether it has any `error!` or `warning!`.
    pub has_conditions: bool,
    /// Parses and evaluates. A grammar without a parser has none.
    pub run: Option<Glue>,
}

/// The generated function that takes a session through its steps.
pub type Glue = fn(&Session) -> Result<(), Stop>;

/// Something that `--set` fills.
pub struct Setting {
    /// Its name in the grammar.
    pub name: &'static str,
    /// Its type, as written.
    pub ty: &'static str,
}

/// A result of the start sort, or a rewrite.
pub struct Output {
    /// Its name in the grammar.
    pub name: &'static str,
    /// Its parameters.
    pub parameters: &'static [Setting],
}

/// Why a command ends early. The reason has been reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Nobody reads the output any more.
    Unheard = 0,
    /// The grammar or the input has mistakes, or the system refused something.
    Failure = 1,
    /// The command line is wrong.
    Misuse = 2,
}

impl Stop {
    /// Reports the reason.
    #[must_use]
    pub fn because(self, report: Report<'_>, format: Format) -> Self {
        report.print(format);
        self
    }

    /// The exit status of a command that ended this way.
    pub fn status(outcome: Result<(), Self>) -> ExitCode {
        outcome.map_or_else(|stop| ExitCode::from(stop as u8), |()| ExitCode::SUCCESS)
    }
}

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

/// Writes to standard output.
pub fn print(
    format: Format,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Stop> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::Unheard,
        _ => Stop::Failure.because(Report::error(format!("cannot print: {error}")), format),
    })
}
