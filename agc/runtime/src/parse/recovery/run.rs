//! The shift-reduce loop that applies repairs, and can go back.
//!
//! A repair may lie before the error that it mends, so the loop leaves checkpoints. One follows
//! each repair, and only the last repair is ever taken back.

use super::journal::Journal;
use super::probe::{Point, Probe};
use super::repair::Repair;
use super::target::Target;
use super::wounds::{Saved, Wounds};
use crate::parse::extent::Ending;
use crate::parse::grammar::Grammar;
use crate::parse::guide::{Guide, Op};
use crate::parse::input::Input;
use crate::parse::lexemes::{Lexemes, Position, Reader};
use crate::parse::messages;
use crate::parse::offside::Nesting;
use crate::parse::recognizer::Recognizer;
use crate::parse::reduction::Entry;
use crate::parse::scanner::Fault;
use crate::parse::stepper::Stepper;
use crate::parse::tables::{ACCEPT, Dense, REDUCE};
use crate::tree::Field;
use crate::{Diagnostic, Span};

/// Past this many errors, the rest of the input is skipped.
pub(super) const MAX_ERRORS: usize = 100;
/// The fewest tokens between two checkpoints. A long text has one for each so many of its bytes.
const MIN_INTERVAL: usize = 256;
const BYTES_PER_INTERVAL: usize = 1 << 14;

/// Where the loop has stopped.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    /// The index of the lexeme.
    pub index: usize,
    /// Its offset, if it is a token without a value, for which none can be made up.
    pub refused: Option<u32>,
}

struct Checkpoint {
    position: Position,
    nesting: Nesting,
    repairs: usize,
    errors: usize,
    comments: usize,
    wounds: Saved,
}

pub(super) struct Run<'i, G: Grammar, T> {
    text: &'i str,
    pub reader: Reader<'i, G>,
    pub target: T,
    dense: &'static Dense,
    stack: Vec<Entry>,
    scratch: Vec<u32>,
    journal: Journal<Entry>,
    checkpoints: Vec<Checkpoint>,
    /// How many lexemes lie behind.
    index: usize,
    /// How many repairs lie behind.
    pub repairs: usize,
    pub errors: Vec<Diagnostic>,
    pub wounds: Wounds,
}

impl<'i, G: Grammar, T: Target> Run<'i, G, T> {
    /// Starts in the initial state with the number `entry`.
    pub fn new(text: &'i str, input: &'i Input<'_>, entry: u16, target: T) -> Self {
        let (mut reader, dense) = (Reader::new(input, T::BUILDS), G::tables().dense());
        let (start, state) = (reader.scanner.span().end, u32::from(entry) * dense.width);
        let stack = vec![Entry { state, value: Field::absent(0), span: Span::new(start, start) }];
        let (scratch, checkpoints, errors, wounds) = Default::default();
        let journal = Journal::new();
        #[rustfmt::skip]
        let mut run = Self {
            text, reader, target, dense, stack, scratch, journal, checkpoints, errors, wounds,
            index: 0, repairs: 0,
        };
        run.save(start);
        run
    }

    /// The value of the root. It makes the `repair` on its way, which must lie ahead.
    pub fn parse(&mut self, mut repair: Option<&Repair>) -> Result<Field, Failure> {
        let interval = MIN_INTERVAL.max(self.text.len() / BYTES_PER_INTERVAL);
        loop {
            let due = repair.map_or(usize::MAX, |it| it.at.index).min(self.index + interval);
            while self.index < due {
                if !self.step()? {
                    return Ok(self.stack[1].value);
                }
            }
            let Some(repair) = repair.take_if(|it| it.at.index == self.index) else {
                self.save(self.top().span.end);
                continue;
            };
            self.apply(repair);
            let Some(resume) = repair.resume else { return Ok(self.stack[1].value) };
            self.save(resume.end);
        }
    }

    /// Reads one terminal. Returns whether there is more to read.
    #[inline(always)]
    fn step(&mut self) -> Result<bool, Failure> {
        let (mode, stack) = (self.mode(), &self.stack);
        let (terminal, token) = self.reader.scanner.next(mode, |blocks| {
            let states: Vec<_> = stack.iter().map(|it| it.state).collect();
            Stepper::new(G::tables()).ends_line(&states, blocks)
        });
        self.target.foresee(stack, terminal, token);
        let state = match self.approach(terminal, token) {
            state @ ..REDUCE => state,
            ACCEPT => return Ok(false),
            _ => return self.stumble(token).map(|()| true),
        };
        if G::FORMS.is_line(terminal) {
            self.push_line(state);
        } else {
            let value = match self.target.token(terminal, self.reader.scanner.text(), token) {
                Ok(value) => value,
                Err(why) => self.stand_in(terminal, token, &why)?,
            };
            self.stack.push(Entry { state, value, span: token });
        }
        self.index += 1;
        Ok(true)
    }

    /// Ends the rules that `terminal` ends, and returns its cell after those.
    #[inline(always)]
    fn approach(&mut self, terminal: u16, token: Span) -> u32 {
        let mut state = self.top().state;
        loop {
            match self.dense.cells[state as usize + usize::from(terminal)] {
                cell @ REDUCE..ACCEPT => {
                    state = self.reduce(cell - REDUCE, (terminal, token), false)
                }
                cell => return cell,
            }
        }
    }

    /// Returns the state after the rule.
    #[inline(always)]
    fn reduce(&mut self, rule: u32, next: (u16, Span), is_made: bool) -> u32 {
        let ((column, len), stack) = (self.dense.rules[rule as usize], &self.stack);
        let base = stack.len() - len as usize;
        let state = self.dense.cells[(stack[base - 1].state + column) as usize];
        let ending = Ending { stack, base, state, next, is_repaired: self.repairs > 0 };
        let span = ending.span::<G>(self.dense, &mut self.scratch);
        let (value, node) = self.target.reduce(rule, &stack[base..], span);
        if T::BUILDS {
            if is_made && len == 0 {
                self.wounds.made(base, span);
            }
            self.wounds.reduced(base, span, node);
        }
        self.journal.cut(stack, base);
        self.stack.truncate(base);
        self.stack.push(Entry { state, value, span });
        state
    }

    /// Goes on if the terminal only stands for a line that does not fit.
    #[cold]
    fn stumble(&mut self, token: Span) -> Result<(), Failure> {
        let Some(Fault::Misfit(misfit)) = self.reader.scanner.fault.take() else {
            return Err(Failure { index: self.index, refused: None });
        };
        let place = Span::new(token.start, token.start);
        self.report(Diagnostic::error(place, misfit.message()))?;
        if T::BUILDS {
            self.wounds.skipped(place);
        }
        Ok(())
    }

    /// A value for a token that has none.
    #[cold]
    fn stand_in(&mut self, terminal: u16, token: Span, why: &str) -> Result<Field, Failure> {
        if !Self::guide().terminals[usize::from(terminal)].can_be_made {
            return Err(Failure { index: self.index, refused: Some(token.start) });
        }
        let text = self.reader.scanner.text();
        self.report(messages::invalid_value(G::tables(), terminal, (text, token), why))?;
        Ok(self.make(terminal, token))
    }

    fn report(&mut self, error: Diagnostic) -> Result<(), Failure> {
        self.errors.push(error);
        let is_last = self.errors.len() > MAX_ERRORS;
        if is_last { Err(Failure { index: self.index, refused: None }) } else { Ok(()) }
    }

    /// The value of a made-up token, which is about to be shifted.
    fn make(&mut self, terminal: u16, span: Span) -> Field {
        if T::BUILDS {
            self.wounds.made(self.stack.len(), span);
        }
        let sample = &Self::guide().terminals[usize::from(terminal)].sample;
        self.target.made_token(terminal, sample, span)
    }

    #[inline(never)]
    fn apply(&mut self, repair: &Repair) {
        self.repairs += 1;
        self.errors.extend_from_slice(&repair.errors);
        if let Some(resume) = repair.resume {
            self.skip(resume);
        }
        let replaces = |it| !G::FORMS.is_line(it) && !repair.gives_up && repair.ops.len() == 1;
        let replaced = repair.skipped.filter(|_| repair.inserted().any(replaces));
        let end = self.top().span.end;
        let (span, mut is_made) = (replaced.unwrap_or(Span::new(end, end)), false);
        for &op in &repair.ops {
            // One loop for both kinds of op, so that the code of the rules is here once.
            let (terminal, mut forced) = match op {
                Op::Insert(terminal) => (terminal, None),
                Op::Reduce(rule) => (G::tables().invalid(), Some(REDUCE + u32::from(rule))),
            };
            let cell = loop {
                let own = self.dense.cells[self.top().state as usize + usize::from(terminal)];
                match forced.take().unwrap_or(own) {
                    cell @ REDUCE..ACCEPT => self.reduce(cell - REDUCE, (terminal, span), is_made),
                    cell => break cell,
                };
            };
            if cell < REDUCE {
                let (value, scanner) = (self.make(terminal, span), &mut self.reader.scanner);
                if let Some(offside) = &G::FORMS.offside {
                    scanner.nesting = scanner.nesting.after(terminal, offside.brackets);
                }
                self.stack.push(Entry { state: cell, value, span });
                is_made = true;
            }
        }
        if T::BUILDS && replaced.is_none() && (repair.skipped.is_some() || !is_made) {
            self.wounds.skipped(repair.skipped.unwrap_or(span));
        }
    }

    /// Moves on to `resume`, and keeps the comments on the way.
    fn skip(&mut self, resume: Position) {
        let (mode, scanner) = (self.mode(), &mut self.reader.scanner);
        let nesting = scanner.nesting;
        for _ in self.index..resume.index {
            scanner.next(mode, |_| true);
            scanner.nesting = nesting;
        }
        scanner.resume(resume.cursor);
        let offset = scanner.span().end;
        scanner.comments.truncate(scanner.comments.partition_point(|it| it.start < offset));
        self.index = resume.index;
    }

    fn push_line(&mut self, state: u32) {
        let end = self.top().span.end;
        self.stack.push(Entry { state, value: Field::absent(end), span: Span::new(end, end) });
    }

    #[inline]
    fn top(&self) -> Entry {
        self.stack[self.stack.len() - 1]
    }

    #[inline]
    fn mode(&self) -> u16 {
        if G::FORMS.is_contextual() { self.dense.mode(self.top().state) } else { 0 }
    }

    fn guide() -> &'static Guide {
        super::survey::guide::<G>(T::BUILDS)
    }

    /// The last token with text ends at `end`, unless one was skipped after it.
    fn save(&mut self, end: u32) {
        let scanner = &mut self.reader.scanner;
        let end = self.checkpoints.last().map_or(end, |it| it.position.end.max(end));
        self.checkpoints.push(Checkpoint {
            position: Position { cursor: scanner.cursor(), index: self.index, end },
            nesting: scanner.nesting,
            repairs: self.repairs,
            errors: self.errors.len(),
            comments: scanner.comments.len(),
            wounds: self.wounds.save(),
        });
        self.journal.save(&self.stack);
        self.target.save();
    }

    /// Goes back to the last checkpoint after so many `repairs` that `is_early`, or else the first.
    pub fn rewind(&mut self, repairs: usize, is_early: impl Fn(Position) -> bool) {
        let first = self.checkpoints.partition_point(|it| it.repairs < repairs);
        let fits = |it: &Checkpoint| it.repairs == repairs && is_early(it.position);
        let number = first + self.checkpoints[first..].partition_point(fits).saturating_sub(1);
        self.checkpoints.truncate(number + 1);
        let (checkpoint, scanner) = (&self.checkpoints[number], &mut self.reader.scanner);
        scanner.resume(checkpoint.position.cursor);
        scanner.nesting = checkpoint.nesting;
        scanner.comments.truncate(checkpoint.comments);
        (self.index, self.repairs) = (checkpoint.position.index, checkpoint.repairs);
        self.errors.truncate(checkpoint.errors);
        self.wounds.restore(&checkpoint.wounds);
        self.journal.restore(&mut self.stack, number);
        self.target.restore(number);
    }

    /// A probe at the checkpoint that it has just gone back to. It has to go back again afterwards.
    pub fn probe(&mut self, refused: Option<u32>) -> (Probe<'_, 'i>, Point) {
        let Checkpoint { position, nesting, .. } = self.checkpoints[self.checkpoints.len() - 1];
        let (parser, stack) = Recognizer::new((G::tables(), G::FORMS), &self.stack, nesting);
        let lexemes = Lexemes::new(&mut self.reader, refused);
        (
            Probe { parser, lexemes, guide: Self::guide(), text: self.text },
            Point { stack, position },
        )
    }
}
