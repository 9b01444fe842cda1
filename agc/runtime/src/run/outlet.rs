//! Where the output and the messages about one input go.

use super::progress::Progress;
use super::stop::{Stop, print};
use super::tally::Tally;
use crate::render::{Format, Report};
use std::cell::{Cell, RefCell};
use std::io::{self, Write};

/// Standard output and standard error, either at once or when an input's turn has come.
pub struct Outlet {
    format: Format,
    held: Option<RefCell<Vec<Piece>>>,
    tally: Cell<Tally>,
    /// Shown until something is written.
    progress: Cell<Progress>,
}

enum Piece {
    Output(Vec<u8>),
    Message(String),
}

impl Outlet {
    /// One that writes at once.
    pub fn direct(format: Format) -> Self {
        Self { format, held: None, tally: Cell::default(), progress: Cell::default() }
    }

    /// One that holds everything back until [`Outlet::release`].
    pub fn held(format: Format) -> Self {
        Self { held: Some(RefCell::default()), ..Self::direct(format) }
    }

    /// Takes the place of any earlier progress.
    pub(super) fn show(&self, progress: Progress) {
        self.progress.set(progress);
    }

    pub(super) fn count(&self, more: Tally) {
        self.tally.set(self.tally.get() + more);
    }

    /// Its reports, and what else was counted.
    pub(super) fn tally(&self) -> Tally {
        self.tally.get()
    }

    /// Whether nothing is held back.
    pub(super) fn is_empty(&self) -> bool {
        self.held.as_ref().is_none_or(|it| it.borrow().is_empty())
    }

    /// Writes a report to standard error.
    pub fn tell(&self, report: Report<'_>) {
        self.tell_for(Tally::of(report.severity), report);
    }

    /// The same, for one that stands for several problems.
    pub(super) fn tell_for(&self, problems: Tally, report: Report<'_>) {
        self.count(problems);
        self.progress.take();
        let Some(held) = &self.held else { return report.print(self.format) };
        let (mut held, text) = (held.borrow_mut(), report.printed(self.format));
        match held.last_mut() {
            Some(Piece::Message(earlier)) => *earlier += &text,
            _ => held.push(Piece::Message(text)),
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
        self.progress.take();
        let Some(held) = &self.held else { return print(self.format, write) };
        let mut bytes = Vec::new();
        write(&mut bytes).expect("writing to memory succeeds");
        held.borrow_mut().push(Piece::Output(bytes));
        Ok(())
    }

    /// All that was held back, as a terminal would show it.
    pub(super) fn into_text(self) -> String {
        let pieces = self.held.unwrap_or_default().into_inner().into_iter();
        let texts = pieces.map(|piece| match piece {
            Piece::Output(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Piece::Message(text) => text,
        });
        texts.collect()
    }

    /// The same, without the messages.
    #[cfg(feature = "editor")]
    pub(super) fn into_output(self) -> String {
        self.held.iter().for_each(|it| it.borrow_mut().retain(|it| matches!(it, Piece::Output(_))));
        self.into_text()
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
