//! A grammar as a run sees it, and a run as the grammar sees it. Each refers to the other.

use super::outlet::Outlet;
use super::program::Program;
use super::request::Request;
use super::settings::Setting;
use super::stop::Stop;
use super::values::Values;
use crate::Diagnostic;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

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
    /// What its `extension` lists.
    pub extensions: &'static [&'static str],
    /// Whether it has any `error!` or `warning!`.
    pub has_conditions: bool,
    /// Whether it has a `file` statement.
    pub has_files: bool,
    /// Parses and evaluates. A grammar without a parser has none.
    pub run: Option<Glue>,
}

/// The generated function that takes a session through its steps.
pub type Glue = fn(&Session) -> Result<(), Stop>;

/// A result of the start sort, or a rewrite.
pub struct Output {
    /// Its name in the grammar.
    pub name: &'static str,
    /// Its parameters.
    pub parameters: &'static [Setting],
}

/// What all the programs of a run share.
pub(super) struct Run {
    pub grammar: &'static Grammar,
    pub request: Request,
    pub values: Values,
}

/// The run of one program, as generated glue sees it.
pub struct Session {
    pub(super) run: Arc<Run>,
    pub(super) program: Program,
    pub(super) outlet: Outlet,
    /// Whether it is one of several, so that its output bears its name.
    pub(super) is_labelled: bool,
    /// Those of a damaged tree, which are reported together with its conditions.
    pub(super) syntax_errors: OnceCell<Vec<Diagnostic>>,
    /// Several results may share a fault, which is reported once.
    pub(super) faults: RefCell<Vec<Diagnostic>>,
    /// Whether a setting was refused, as it would be for any other program.
    pub(super) is_hopeless: Cell<bool>,
    /// The text that is fit to replace the input.
    pub(super) formatted: OnceCell<String>,
}
