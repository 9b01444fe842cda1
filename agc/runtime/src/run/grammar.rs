//! A grammar as a run sees it, and a run as the grammar sees it. Each refers to the other.

use super::request::Request;
use super::stop::Stop;
use crate::{Diagnostic, Source};
use std::cell::RefCell;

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

/// One run, as generated glue sees it.
pub struct Session {
    pub(super) grammar: &'static Grammar,
    pub(super) request: Request,
    pub(super) source: Source,
    /// Several results may share a fault, which is reported once.
    pub(super) faults: RefCell<Vec<Diagnostic>>,
}
