//! How a command ends early, which any write to standard output can make it do.

use crate::render::{Format, Report};
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command ends early. The reason has been reported. Of two, the greater is the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
