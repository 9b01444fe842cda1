//! A parser that builds nothing, and can go back to any earlier stack.

use super::forms::Forms;
use super::offside::Nesting;
use super::reduction::Entry;
use super::tables::{ACCEPT, Action, Dense, FAIL, REDUCE, REJECT, Tables};
use crate::Span;

/// Frames are not collected while there are fewer than this.
const FEW_FRAMES: usize = 1024;

/// A stack of states. It shares its lower part with the stack that it grew from.
#[derive(Clone, Copy)]
pub(super) struct Stack {
    top: u32,
    /// What is open after it.
    pub nesting: Nesting,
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
    /// The first of the grammar's wordings that applies.
    pub wording: Option<usize>,
}

/// A symbol on a stack.
#[derive(Clone, Copy)]
pub(super) struct Symbol {
    /// The number of the state after it.
    pub state: usize,
    /// It starts where the symbol does, and is empty if that has no text.
    pub span: Span,
}

#[derive(Clone, Copy)]
struct Frame {
    state: u32,
    below: u32,
    span: Span,
    /// Of its state and all below.
    hash: u64,
}

pub(super) struct Recognizer<'a> {
    forms: &'static Forms,
    tables: &'static Tables,
    dense: &'static Dense,
    /// The stack of the parser that it takes over from. Those are the first frames.
    base: &'a [Entry],
    frames: Vec<Frame>,
    /// How many frames make a collection worth its time.
    crowded: usize,
    /// The actions taken so far, as a measure of work.
    pub steps: usize,
}

impl<'a> Recognizer<'a> {
    /// It, and the stack that stands for `base`.
    pub fn new(
        (tables, forms): (&'static Tables, &'static Forms),
        base: &'a [Entry],
        nesting: Nesting,
    ) -> (Self, Stack) {
        let (dense, frames) = (tables.dense(), Vec::new());
        let this = Self { forms, tables, dense, base, frames, crowded: FEW_FRAMES, steps: 0 };
        (this, Stack { top: base.len() as u32 - 1, nesting })
    }

    /// The stack after `terminal`, which stands at `span`.
    pub fn read(&mut self, stack: Stack, terminal: u16, span: Span) -> Result<Stack, Stop> {
        // Most frames are gone again at the next action, so the top one is stored late.
        let (mut top, mut stored) = (self.frame(stack.top), Some(stack.top));
        loop {
            self.steps += 1;
            match self.dense.cells[top.state as usize + usize::from(terminal)] {
                ACCEPT => return Err(Stop::Accept),
                REJECT => return Err(Stop::Reject),
                FAIL => return Err(Stop::Fail),
                state @ ..REDUCE => {
                    let below = stored.unwrap_or_else(|| self.push(top));
                    let offside = self.forms.offside.as_ref();
                    let nesting = offside.map(|it| stack.nesting.after(terminal, it.brackets));
                    let top = self.push(Frame::above((below, top), state, span));
                    return Ok(Stack { top, nesting: nesting.unwrap_or_default() });
                }
                cell => (top, stored) = (self.reduced(top, stored, cell - REDUCE), None),
            }
        }
    }

    /// The stack after the end of `rule`, which its top state has.
    pub fn reduce(&mut self, stack: Stack, rule: u16) -> Stack {
        self.steps += 1;
        let frame = self.reduced(self.frame(stack.top), Some(stack.top), rule.into());
        Stack { top: self.push(frame), ..stack }
    }

    #[inline]
    fn reduced(&mut self, mut top: Frame, stored: Option<u32>, rule: u32) -> Frame {
        let ((column, len), mut span) = (self.dense.rules[rule as usize], Span::default());
        let mut below = if len == 0 { stored.unwrap_or_else(|| self.push(top)) } else { 0 };
        for _ in 0..len {
            span = if top.span.start == top.span.end { span } else { top.span };
            (below, top) = (top.below, self.frame(top.below));
        }
        Frame::above((below, top), self.dense.cells[(top.state + column) as usize], span)
    }

    /// The mode in which the lexer reads the next terminal.
    pub fn mode(&self, stack: Stack) -> u16 {
        if self.forms.is_contextual() { self.dense.mode(self.frame(stack.top).state) } else { 0 }
    }

    /// Equal for stacks that have the same states, as a rule, and for no others.
    pub fn fingerprint(&self, stack: Stack) -> u64 {
        self.frame(stack.top).hash
    }

    /// Its symbols from the top down, and then its initial state.
    pub fn symbols(&self, stack: Stack) -> impl Iterator<Item = Symbol> + Clone {
        let tops = std::iter::successors(Some(stack.top), |&top| {
            (top != 0).then(|| self.frame(top).below)
        });
        tops.map(|top| self.frame(top))
            .map(|it| Symbol { state: (it.state / self.dense.width) as usize, span: it.span })
    }

    /// The first token of the rule that `closer` would end, if that has more than one symbol.
    pub fn opener(&mut self, stack: Stack, closer: u16) -> Option<Span> {
        self.attempt(|this| {
            let top = this.read(stack, closer, Span::default()).ok()?;
            let mut symbols = this.symbols(top);
            let Action::Reduce(rule) = this.tables.states[symbols.next()?.state].2 else {
                return None;
            };
            let below = usize::from(this.tables.rules[usize::from(rule)].1).checked_sub(2)?;
            symbols.nth(below).map(|it| it.span)
        })
    }

    /// Runs `trial`, and forgets the stacks that it made.
    pub fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = trial(self);
        self.forget(mark);
        result
    }

    pub fn mark(&self) -> usize {
        self.frames.len()
    }

    /// Forgets the stacks that were made since `mark`.
    pub fn forget(&mut self, mark: usize) {
        self.frames.truncate(mark);
    }

    /// Forgets all stacks but the `live` ones, which get new names. Takes constant amortised time.
    pub fn keep_only(&mut self, live: &mut [&mut Stack]) {
        if self.frames.len() < self.crowded {
            return;
        }
        let first = self.base.len() as u32;
        let own = |top: u32| top.checked_sub(first).map(|it| it as usize);
        // 0 for a frame that is not needed.
        let mut names = vec![0; self.frames.len()];
        for mut top in live.iter().map(|it| it.top) {
            while let Some(index) = own(top).filter(|&it| names[it] == 0) {
                (names[index], top) = (top, self.frames[index].below);
            }
        }
        let mut len = 0;
        for index in 0..self.frames.len() {
            if names[index] != 0 {
                let frame = self.frames[index];
                let below = own(frame.below).map_or(frame.below, |it| names[it]);
                self.frames[len] = Frame { below, ..frame };
                names[index] = first + len as u32;
                len += 1;
            }
        }
        self.frames.truncate(len);
        self.crowded = FEW_FRAMES + len + len / 2;
        for stack in live {
            stack.top = own(stack.top).map_or(stack.top, |it| names[it]);
        }
    }

    /// Tries each terminal. That is exact, which the rows of a merged table are not.
    pub fn expected(&mut self, stack: Stack) -> Expected {
        let phrases = self.tables.phrases;
        let mut possible: Vec<_> = phrases.iter().map(|it| it.nonterminal.is_none()).collect();
        let (mut terminals, mut wording) = (Vec::new(), None);
        for terminal in 0..=self.tables.end() {
            self.attempt(|this| match this.read(stack, terminal, Span::default()) {
                Ok(after) => {
                    terminals.push(terminal);
                    let before = this.frame(this.frame(after.top).below).state;
                    let state = (before / this.dense.width) as u16;
                    let own = this.forms.wordings.iter().position(|it| {
                        it.terminals.contains(&terminal) && it.states.binary_search(&state).is_ok()
                    });
                    wording = wording.into_iter().chain(own).min();
                    for (phrase, possible) in phrases.iter().zip(&mut possible) {
                        let cell =
                            |it| this.dense.cells[(before + this.tables.column(it)) as usize];
                        *possible |= phrase.nonterminal.is_some_and(|it| cell(it) != FAIL);
                    }
                }
                Err(Stop::Accept) => terminals.push(terminal),
                Err(_) => {}
            });
        }
        Expected { terminals, phrases: possible, wording }
    }

    #[inline]
    fn frame(&self, top: u32) -> Frame {
        match self.base.get(top as usize) {
            Some(&Entry { state, span, .. }) => {
                Frame { state, below: top.saturating_sub(1), span, hash: mix(top.into()) }
            }
            None => self.frames[top as usize - self.base.len()],
        }
    }

    #[inline]
    fn push(&mut self, frame: Frame) -> u32 {
        self.frames.push(frame);
        u32::try_from(self.base.len() + self.frames.len() - 1)
            .expect("a parser's stack has fewer than 2^32 states")
    }
}

impl Frame {
    #[inline]
    fn above((below, frame): (u32, Self), state: u32, span: Span) -> Self {
        Self { state, below, span, hash: mix(frame.hash ^ u64::from(state)) }
    }
}

/// Fibonacci hashing, with the good high bits turned down.
#[inline]
fn mix(bits: u64) -> u64 {
    bits.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}
