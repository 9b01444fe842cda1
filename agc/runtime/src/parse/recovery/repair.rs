//! A change to the terminals of an input.

use crate::parse::guide::Op;
use crate::parse::lexemes::Position;
use crate::{Diagnostic, Span};

/// How many tokens must parse after a repair. An error any nearer counts as the same one.
pub(super) const MIN_PROGRESS: usize = 3;

/// At one place, makes up some tokens and skips some.
#[derive(Clone)]
pub(super) struct Repair {
    pub at: Position,
    pub ops: Vec<Op>,
    /// Where reading goes on. `None` if `ops` end the input.
    pub resume: Option<Position>,
    /// The text between the two, if there is any.
    pub skipped: Option<Span>,
    /// Whether it is a guess at what a whole phrase was meant to be.
    pub gives_up: bool,
    /// What it mends, and what is wrong with the tokens that it skips.
    pub errors: Vec<Diagnostic>,
}

impl Repair {
    pub fn new(at: Position, ops: Vec<Op>, resume: Option<Position>) -> Self {
        Self { at, ops, resume, skipped: None, gives_up: false, errors: Vec::new() }
    }

    /// The terminals that it makes up.
    pub fn inserted(&self) -> impl Iterator<Item = u16> {
        self.ops.iter().filter_map(|op| match *op {
            Op::Insert(terminal) => Some(terminal),
            Op::Reduce(_) => None,
        })
    }
}
