//! The lexer and the parse tables, as the printer uses them to check its text.

use super::grammar::Grammar;
use super::scanner::{Input, Scanner};
use super::tables::{ACCEPT, REDUCE, Tables};
use crate::Span;

/// The kind of a comment, among the numbers of terminals.
pub(crate) const COMMENT: u16 = u16::MAX;

/// Takes the kind, the place and the text of a lexeme, and returns whether to go on.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(u16, Span, &str) -> bool;

/// Tells `listener` of each comment and terminal of `text`, and then of the end of the input.
pub(crate) fn scan<G: Grammar>(text: &str, listener: Listener<'_>) {
    let input = Input::new(text);
    let mut scanner = Scanner::<G>::new(&input);
    loop {
        let (terminal, span) = scanner.next();
        if !scanner.comments.is_empty()
            && !scanner.comments.drain(..).all(|it| listener(COMMENT, it, &text[it.range()]))
        {
            return;
        }
        if !listener(terminal, span, scanner.text()) || terminal == G::tables().end() {
            return;
        }
    }
}

/// What a state does with a terminal.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    /// Enters this state.
    Shift(u32),
    /// Takes `len` states off the stack, and goes on from there by `column`.
    Reduce { rule: usize, column: u32, len: usize },
    /// Accepts the input, or refuses it.
    Stop,
}

/// The parse tables, one move at a time.
#[derive(Clone, Copy)]
pub(crate) struct Stepper {
    cells: &'static [u32],
    rules: &'static [(u32, u32)],
    states: usize,
    /// The terminal for the end of the input.
    pub end: u16,
}

impl Stepper {
    pub fn new(tables: &'static Tables) -> Self {
        let (dense, states) = (tables.dense(), tables.states.len());
        Self { cells: &dense.cells, rules: &dense.rules, states, end: tables.end() }
    }

    /// The state with this number.
    pub fn state(&self, number: u16) -> u32 {
        (self.cells.len() / self.states) as u32 * u32::from(number)
    }

    #[inline]
    pub fn action(&self, state: u32, terminal: u16) -> Move {
        match self.cells[state as usize + usize::from(terminal)] {
            next @ ..REDUCE => Move::Shift(next),
            ACCEPT.. => Move::Stop,
            cell => {
                let rule = (cell - REDUCE) as usize;
                let (column, len) = self.rules[rule];
                Move::Reduce { rule, column, len: len as usize }
            }
        }
    }

    /// The state after a reduction that has uncovered `state`.
    #[inline]
    pub fn goto(&self, state: u32, column: u32) -> u32 {
        self.cells[(state + column) as usize]
    }
}
