//! What the command asks of a grammar's program.

use super::input::Input;
use crate::Limits;
use crate::render::Format;
use std::ffi::OsString;
use std::path::PathBuf;

/// One run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The texts to parse: at least one.
    pub inputs: Vec<Input>,
    /// Whether the command named a folder or several paths, however many files those gave. The output
    /// about each file then bears its name.
    pub is_plural: bool,
    /// Whether conditions are checked in spite of syntax errors.
    pub keeps_going: bool,
    /// The rewrites to apply first, in order.
    pub rewrites: Vec<String>,
    /// What to print.
    pub action: Action,
    /// How to report diagnostics.
    pub format: Format,
    /// The names and values of `--set` and `--set-file`.
    pub settings: Vec<(String, Input)>,
    /// Where evaluation gives up.
    pub limits: Limits,
    /// A command that reports a panic in terms of the grammar. It is given the input's name, which
    /// is empty if there is only one, the message, and then `LINE:COLUMN` for each place of the
    /// generated module on the stack, innermost first.
    pub panic_reporter: Vec<OsString>,
}

/// What a run prints, besides diagnostics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// `name = value` for each result that has its arguments.
    Results,
    /// Nothing.
    Check,
    /// The value of this result.
    Get(String),
    /// The tree as a term.
    Term,
    /// The tree as JSON.
    JsonTree,
    /// The tree by the default printer, at this width.
    Format(usize),
    /// The tree by the printer of this name.
    Print(String),
    /// Nothing. A traced program writes its records into this file.
    Explore(PathBuf),
}
