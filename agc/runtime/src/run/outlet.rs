//! Where the output and the messages about one input go.

use super::stop::{Stop, print};
use crate::render::{Format, Report};
use std::cell::RefCell;
use std::io::{self, Write};

/// Standard output and standard error, either at once or when an input's turn has come.
pub struct Outlet {
    format: Format,
    held: Option<RefCell<Vec<Piece>>>,
}

enum Piece {
    Output(Vec<u8>),
    Message(String),
}

impl Outlet {
    /// One that writes at once.
    pub fn direct(format: Format) -> Self {
        Self { format, held: None }
    }

    /// One that holds everything back until [`Outlet::release`].
    pub fn held(format: Format) -> Self {
        Self { format, held: Some(RefCell::default()) }
    }

    /// Writes a report to standard error.
    pub fn tell(&self, report: Report<'_>) {
        match &self.held {
            Some(held) => held.borrow_mut().push(Piece::Message(report.printed(self.format))),
            None => report.print(self.format),
        }
    }

    /// Reports the reason to stop.
    #[must_use]
    pub fn stop(&self, stop: Stop, reason: Report<'_>) -> Stop {
        self.tell(reason);
        stop
    }

    /// Writes to standard output.
    pub fn print(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Stop> {
        let Some(held) = &self.held else { return print(self.format, write) };
        let mut bytes = Vec::new();
        write(&mut bytes).expect("writing to memory succeeds");
        held.borrow_mut().push(Piece::Output(bytes));
        Ok(())
    }

    /// Writes what was held back, in its order. It fails if standard output does, but no message is
    /// lost then.
    pub fn release(self) -> Result<(), Stop> {
        let mut outcome = Ok(());
        for piece in self.held.unwrap_or_default().into_inner() {
            match piece {
                Piece::Output(bytes) => {
                    outcome =
                        outcome.and_then(|()| print(self.format, |out| out.write_all(&bytes)));
                }
                // If standard error is closed, there is nowhere left to say so.
                Piece::Message(text) => _ = io::stderr().write_all(text.as_bytes()),
            }
        }
        outcome
    }
}
