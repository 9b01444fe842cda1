//! The ways to write a report.

use std::io::{self, IsTerminal};

/// How a [`Report`](super::Report) is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Like rustc's messages.
    Plain,
    /// The same with terminal colours.
    Colored,
    /// One JSON object on one line.
    Json,
}

impl Format {
    /// [`Format::Colored`] if standard error is a terminal and `NO_COLOR` is not set, else
    /// [`Format::Plain`].
    pub fn for_stderr() -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        if io::stderr().is_terminal() && !refused { Self::Colored } else { Self::Plain }
    }
}
