//! The parse tables, for code that keeps a stack of its own.

use super::offside;
use super::tables::{ACCEPT, REDUCE, Tables};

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
    width: u32,
    has_modes: bool,
    /// The terminal for the end of the input.
    pub end: u16,
}

impl Stepper {
    pub fn new(tables: &'static Tables) -> Self {
        let (dense, has_modes) = (tables.dense(), !tables.modes.is_empty());
        Self {
            cells: &dense.cells,
            rules: &dense.rules,
            width: dense.width,
            has_modes,
            end: tables.end(),
        }
    }

    /// The state with this number.
    pub fn state(&self, number: u16) -> u32 {
        self.width * u32::from(number)
    }

    /// The mode of the lexer in `state`.
    #[inline]
    pub fn mode(&self, state: u32) -> u16 {
        if self.has_modes { self.goto(state, self.width - 1) as u16 } else { 0 }
    }

    /// Has the parser with this `stack` read `terminal`, and returns whether it takes that.
    pub fn read(&self, stack: &mut Vec<u32>, terminal: u16) -> bool {
        while let Some(&state) = stack.last() {
            match self.action(state, terminal) {
                Move::Shift(next) => {
                    stack.push(next);
                    return true;
                }
                Move::Reduce { column, len, .. } => {
                    stack.truncate(stack.len().saturating_sub(len));
                    stack.extend(stack.last().map(|&below| self.goto(below, column)));
                }
                Move::Stop => return self.goto(state, terminal.into()) == ACCEPT,
            }
        }
        false
    }

    /// Whether the end of the input ends its line, for the parser with this `stack`.
    #[cold]
    pub fn ends_line(&self, stack: &[u32], blocks: u32) -> bool {
        offside::ends_line(blocks, self.end, |terminals| {
            let mut stack = stack.to_vec();
            Iterator::all(&mut &mut *terminals, |it| self.read(&mut stack, it))
        })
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
