//! What the command asks of a grammar's program.

use super::input::Input;
use super::layout::Layout;
use crate::Limits;
use crate::render::Format;
use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

/// One run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The texts to parse: at least one, except that a test has them in its cases.
    pub inputs: Vec<Input>,
    /// Whether the command named a folder or several paths, however many files those gave. The output
    /// about each file then bears its name.
    pub is_plural: bool,
    /// Whether it ends with a count of the files and problems.
    pub is_counted: bool,
    /// Whether conditions are checked in spite of syntax errors.
    pub keeps_going: bool,
    /// The rewrites to apply first, in order.
    pub rewrites: Vec<String>,
    /// What to print.
    pub action: Action,
    /// How to format.
    pub layout: Layout,
    /// How many threads may work at once, if not one for each core.
    pub threads: Option<NonZero<usize>>,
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
    /// The tree by the default printer.
    Format,
    /// Nothing: each file is replaced by its formatted text.
    Reformat {
        /// Whether the files that would change are listed instead.
        only_checks: bool,
    },
    /// How the diagnostics and results of each case differ from those that are expected.
    Test {
        /// Whether they become the expected ones instead.
        blesses: bool,
        /// At least one.
        cases: Vec<Case>,
    },
    /// The tree by the printer of this name.
    Print(String),
    /// Nothing. A traced program writes its records into this file.
    Explore(PathBuf),
}

/// The extension of the file that holds what a [`Case`] should give.
pub const EXPECTED: &str = "expected";

/// One program of a test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// Its file, or the folder of its files.
    pub path: PathBuf,
    /// At least one.
    pub inputs: Vec<Input>,
}

impl Case {
    /// The file that holds what it should give.
    pub fn expected(&self) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.extend([".", EXPECTED].map(OsString::from));
        path.into()
    }
}

impl Request {
    /// One with no inputs yet, and no options.
    pub fn new(action: Action, format: Format) -> Self {
        Self {
            inputs: Vec::new(),
            is_plural: false,
            is_counted: false,
            keeps_going: false,
            rewrites: Vec::new(),
            action,
            layout: Layout::default(),
            threads: None,
            format,
            settings: Vec::new(),
            limits: Limits::default(),
            panic_reporter: Vec::new(),
        }
    }

    /// Its inputs, and those of its cases.
    pub fn all_inputs(&self) -> impl Iterator<Item = &Input> {
        let cases = if let Action::Test { cases, .. } = &self.action { &cases[..] } else { &[] };
        cases.iter().flat_map(|it| &it.inputs).chain(&self.inputs)
    }
}
