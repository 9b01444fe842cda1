//! A parser that builds nothing, and can go back to any earlier stack.

use super::forms::Forms;
use super::offside::Nesting;
use super::tables::{ACCEPT, Action, Dense, FAIL, REDUCE, REJECT, Tables};
use crate::Span;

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

/// A symbol on a stack.
#[derive(Clone, Copy)]
struct Frame {
    state: u32,
    below: Stack,
    /// Its first token.
    first: Span,
    /// What is open after it.
    nesting: Nesting,
}

pub(super) struct Recognizer {
    forms: &'static Forms,
    tables: &'static Tables,
    dense: &'static Dense,
    frames: Vec<Frame>,
    /// How many frames make a collection worth its time.
    crowded: usize,
    /// The actions taken so far, as a measure of work.
    pub steps: usize,
}

impl Recognizer {
    pub const START: Stack = Stack(0);

    /// Starts in the initial state with the number `entry`.
    pub fn new(tables: &'static Tables, forms: &'static Forms, entry: u16) -> Self {
        let (dense, (first, nesting)) = (tables.dense(), Default::default());
        let frames = vec![Frame {
            state: u32::from(entry) * dense.width,
            below: Self::START,
            first,
            nesting,
        }];
        Self { forms, tables, dense, frames, crowded: FEW_FRAMES, steps: 0 }
    }

    /// The stack after `terminal`, which stands at `span`.
    pub fn read(&mut self, mut stack: Stack, terminal: u16, span: Span) -> Result<Stack, Stop> {
        let nesting = self.nesting(stack);
        loop {
            self.steps += 1;
            match self.cell(stack, terminal.into()) {
                ACCEPT => return Err(Stop::Accept),
                REJECT => return Err(Stop::Reject),
                FAIL => return Err(Stop::Fail),
                state @ ..REDUCE => {
                    let offside = self.forms.offside.as_ref();
                    let nesting =
                        offside.map_or(nesting, |it| nesting.after(terminal, it.brackets));
                    return Ok(self.push(Frame { state, below: stack, first: span, nesting }));
                }
                cell => {
                    let ((column, len), mut first) =
                        (self.dense.rules[(cell - REDUCE) as usize], span);
                    for _ in 0..len {
                        Frame { below: stack, first, .. } = self.frames[stack.index()];
                    }
                    stack = self.push(Frame {
                        state: self.cell(stack, column),
                        below: stack,
                        first,
                        nesting,
                    });
                }
            }
        }
    }

    /// The mode in which the lexer reads the next terminal.
    pub fn mode(&self, stack: Stack) -> u16 {
        if self.forms.is_contextual() {
            self.dense.mode(self.frames[stack.index()].state)
        } else {
            0
        }
    }

    pub fn nesting(&self, stack: Stack) -> Nesting {
        self.frames[stack.index()].nesting
    }

    /// The first token of the rule that `closer` would end, if that has more than one symbol.
    pub fn opener(&mut self, stack: Stack, closer: u16) -> Option<Span> {
        self.attempt(|this| {
            let top = this.read(stack, closer, Span::default()).ok()?;
            let state = this.frames[top.index()].state / this.dense.width;
            let Action::Reduce(rule) = this.tables.states[state as usize].2 else { return None };
            let below = usize::from(this.tables.rules[usize::from(rule)].1).checked_sub(2)?;
            let first = std::iter::successors(this.pop(top), |&it| this.pop(it)).nth(below)?;
            Some(this.frames[first.index()].first)
        })
    }

    /// The stack without its top.
    pub fn pop(&self, stack: Stack) -> Option<Stack> {
        (stack != Self::START).then(|| self.frames[stack.index()].below)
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
                stack = self.frames[stack.index()].below;
            }
        }
        let mut len = 1;
        for index in 1..self.frames.len() {
            if names[index] != Self::START {
                let frame = self.frames[index];
                self.frames[len] = Frame { below: names[frame.below.index()], ..frame };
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
            self.attempt(|this| match this.read(stack, terminal, Span::default()) {
                Ok(after) => {
                    terminals.push(terminal);
                    let before = this.frames[after.index()].below;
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
        self.dense.cells[(self.frames[stack.index()].state + column) as usize]
    }

    fn push(&mut self, frame: Frame) -> Stack {
        self.frames.push(frame);
        Stack::at(self.frames.len() - 1)
    }
}
