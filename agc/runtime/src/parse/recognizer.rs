//! A parser that builds nothing, and can go back to any earlier stack.

use super::Tables;
use super::tables::{ACCEPT, Dense, FAIL, REDUCE, REJECT};

/// A stack of states. It shares its lower part with the stack that it grew from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stack(usize);

/// Why a terminal was not shifted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Accept,
    Reject,
    Fail,
}

/// What can come next.
pub(super) struct Expected {
    pub terminals: Vec<u16>,
    /// For each of the grammar's phrases, whether it can.
    pub phrases: Vec<bool>,
}

pub(super) struct Recognizer {
    tables: &'static Tables,
    dense: &'static Dense,
    /// Each state, with the stack below it.
    frames: Vec<(u32, Stack)>,
    /// The actions taken so far, as a measure of work.
    pub steps: usize,
}

impl Recognizer {
    pub const START: Stack = Stack(0);

    pub fn new(tables: &'static Tables) -> Self {
        Self { tables, dense: tables.dense(), frames: vec![(0, Self::START)], steps: 0 }
    }

    /// The stack after `terminal`.
    pub fn read(&mut self, mut stack: Stack, terminal: u16) -> Result<Stack, Stop> {
        loop {
            self.steps += 1;
            match self.cell(stack, terminal.into()) {
                ACCEPT => return Err(Stop::Accept),
                REJECT => return Err(Stop::Reject),
                FAIL => return Err(Stop::Fail),
                state @ ..REDUCE => return Ok(self.push(stack, state)),
                cell => {
                    let (column, len) = self.dense.rules[(cell - REDUCE) as usize];
                    for _ in 0..len {
                        stack = self.frames[stack.0].1;
                    }
                    stack = self.push(stack, self.cell(stack, column));
                }
            }
        }
    }

    /// The stack without its top.
    pub fn pop(&self, stack: Stack) -> Option<Stack> {
        (stack != Self::START).then(|| self.frames[stack.0].1)
    }

    /// Runs `trial`, and forgets the stacks that it made.
    pub fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let len = self.frames.len();
        let result = trial(self);
        self.frames.truncate(len);
        result
    }

    /// Tries each terminal. That is exact, which the rows of a merged table are not.
    pub fn expected(&mut self, stack: Stack) -> Expected {
        let phrases = self.tables.phrases;
        let mut possible: Vec<_> = phrases.iter().map(|it| it.nonterminal.is_none()).collect();
        let mut terminals = Vec::new();
        for terminal in 0..=self.tables.end() {
            self.attempt(|this| match this.read(stack, terminal) {
                Ok(after) => {
                    terminals.push(terminal);
                    let before = this.frames[after.0].1;
                    for (phrase, possible) in phrases.iter().zip(&mut possible) {
                        let column = phrase.nonterminal.map(|it| this.tables.column(it));
                        *possible |= column.is_some_and(|it| this.cell(before, it) != FAIL);
                    }
                }
                Err(Stop::Accept) => terminals.push(terminal),
                Err(_) => {}
            });
        }
        Expected { terminals, phrases: possible }
    }

    fn cell(&self, stack: Stack, column: u32) -> u32 {
        self.dense.cells[(self.frames[stack.0].0 + column) as usize]
    }

    fn push(&mut self, below: Stack, state: u32) -> Stack {
        self.frames.push((state, below));
        Stack(self.frames.len() - 1)
    }
}
