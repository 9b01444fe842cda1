//! A parser that builds nothing, and can go back to any earlier stack.

use super::tables::{ACCEPT, Dense, FAIL, REDUCE, REJECT, Tables};

/// Frames are not collected while there are fewer than this.
const FEW_FRAMES: usize = 4096;

/// A stack of states. It shares its lower part with the stack that it grew from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stack(u32);

impl Stack {
    fn at(index: usize) -> Self {
        Self(u32::try_from(index).expect("a parser's stack has fewer than 2^32 states"))
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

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
    /// How many frames make a collection worth its time.
    crowded: usize,
    /// The actions taken so far, as a measure of work.
    pub steps: usize,
}

impl Recognizer {
    pub const START: Stack = Stack(0);

    pub fn new(tables: &'static Tables) -> Self {
        let frames = vec![(0, Self::START)];
        Self { tables, dense: tables.dense(), frames, crowded: FEW_FRAMES, steps: 0 }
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
                        stack = self.frames[stack.index()].1;
                    }
                    stack = self.push(stack, self.cell(stack, column));
                }
            }
        }
    }

    /// The stack without its top.
    pub fn pop(&self, stack: Stack) -> Option<Stack> {
        (stack != Self::START).then(|| self.frames[stack.index()].1)
    }

    /// Runs `trial`, and forgets the stacks that it made.
    pub fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let len = self.frames.len();
        let result = trial(self);
        self.frames.truncate(len);
        result
    }

    /// Forgets all stacks but the `live` ones, which get new names. Takes constant amortised time.
    pub fn keep_only(&mut self, live: &mut [Option<Stack>]) {
        if self.frames.len() < self.crowded {
            return;
        }
        // `START` for a frame that is not needed.
        let mut names = vec![Self::START; self.frames.len()];
        for mut stack in live.iter().flatten().copied() {
            while names[stack.index()] != stack {
                names[stack.index()] = stack;
                stack = self.frames[stack.index()].1;
            }
        }
        let mut len = 1;
        for index in 1..self.frames.len() {
            if names[index] != Self::START {
                let (state, below) = self.frames[index];
                self.frames[len] = (state, names[below.index()]);
                names[index] = Stack::at(len);
                len += 1;
            }
        }
        self.frames.truncate(len);
        self.crowded = FEW_FRAMES + len + len / 2;
        live.iter_mut().flatten().for_each(|stack| *stack = names[stack.index()]);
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
                    let before = this.frames[after.index()].1;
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
        self.dense.cells[(self.frames[stack.index()].0 + column) as usize]
    }

    fn push(&mut self, below: Stack, state: u32) -> Stack {
        self.frames.push((state, below));
        Stack::at(self.frames.len() - 1)
    }
}
