//! Reads the input from some place on, with nothing at stake.

use super::margins::{line_margin, margin};
use crate::Span;
use crate::parse::guide::{Guide, Op, StateGuide, TerminalGuide};
use crate::parse::lexemes::{Lexeme, Lexemes, Position};
use crate::parse::recognizer::{Recognizer, Stack, Stop, Symbol};

/// How many rules may lie between a closer and the one that holds its opener.
const MAX_ASCENT: usize = 3;

/// A parser between two terminals.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub stack: Stack,
    pub position: Position,
}

pub(super) struct Probe<'a, 'i> {
    pub parser: Recognizer<'a>,
    pub lexemes: Lexemes<'a, 'i>,
    pub guide: &'static Guide,
    /// The input, as spans count it.
    pub text: &'a str,
}

impl<'i> Probe<'_, 'i> {
    /// The terminal at `point`, and the position after it.
    pub fn peek(&mut self, point: Point) -> (Lexeme<'i>, Position) {
        self.lexemes.get(&mut self.parser, point.stack, point.position, true)
    }

    /// Reads the terminal at `point`. `is_trial` says whether it may be asked for again.
    pub fn step(&mut self, point: Point, is_trial: bool) -> Result<(Point, Lexeme<'i>), Stop> {
        let (lexeme, position) =
            self.lexemes.get(&mut self.parser, point.stack, point.position, is_trial);
        let stack = self.parser.read(point.stack, lexeme.terminal, lexeme.span)?;
        Ok((Point { stack, position }, lexeme))
    }

    /// The stack after `op`, which stands at `span`.
    pub fn apply(&mut self, stack: Stack, op: Op, span: Span) -> Option<Stack> {
        match op {
            Op::Insert(terminal) => self.parser.read(stack, terminal, span).ok(),
            Op::Reduce(rule) => Some(self.parser.reduce(stack, rule)),
        }
    }

    /// Runs `trial`, and forgets the stacks that it made.
    pub fn attempt<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.parser.mark();
        let result = trial(self);
        self.parser.forget(mark);
        result
    }

    pub fn state(&self, stack: Stack) -> &'static StateGuide {
        &self.guide.states[self.parser.symbols(stack).next().map_or(0, |it| it.state)]
    }

    /// The column of a token that starts its line, where the grammar leaves that to the author.
    pub fn margin(&self, token: Span) -> Option<u32> {
        self.lexemes.forms.offside.is_none().then(|| margin(self.text, token.start))?
    }

    /// Whether the token on top of `stack` starts a line that is not indented as its role suggests.
    pub fn is_odd(&self, stack: Stack, token: Span) -> bool {
        let Some(own) = self.margin(token) else { return false };
        let beside = |start: u32| line_margin(self.text, start).map(|it| own.cmp(&it));
        if let Some(opener) = self.opener(stack) {
            return beside(opener.start).is_some_and(|it| it.is_ne());
        }
        // It goes on with a rule, or else starts the next part of one.
        let skipped = usize::from(self.read(self.state(stack)) == 1);
        let mut symbols = self.parser.symbols(stack).skip(skipped);
        let Some(last) = symbols.clone().next() else { return false };
        let back = if self.terminal(last).is_some() { self.read(self.of(last)) - 1 } else { 0 };
        let first = symbols.nth(back).filter(|it| it.span.start != it.span.end);
        first.is_some_and(|first| match beside(first.span.start) {
            Some(order) if skipped == 1 && self.terminal(first).is_none() => order.is_ne(),
            order => order.is_some_and(|it| it.is_lt()),
        })
    }

    /// The token that opened what the literal on top of `stack` closes, or divides as `else` does.
    pub fn opener(&self, stack: Stack) -> Option<Span> {
        let mut symbols = self.parser.symbols(stack);
        let top = symbols.next()?;
        let (closer, mut state) = (self.terminal(top).filter(|it| it.is_literal)?, self.of(top));
        if let Some(bracket) = closer.mirror().or((closer.sample == ">").then_some('<')) {
            let opens = |it: &TerminalGuide| it.is_literal && it.sample.contains(bracket);
            let mut rule = symbols.take(self.read(state) - 1);
            return rule.find(|&it| self.terminal(it).is_some_and(opens)).map(|it| it.span);
        }
        // A word that only ever stands alone, such as `true`, closes nothing.
        if self.read(state) == 1 && !closer.can_close {
            return None;
        }
        for _ in 0..MAX_ASCENT {
            let before = self.read(state) - 1;
            let first = symbols.by_ref().take(before).last();
            match first.map(|it| (it.span, self.terminal(it))) {
                Some((span, Some(opener))) if opener.is_literal => {
                    let is_pair = state.is_closing && !opener.is_word() && before > 1;
                    return (closer.is_word() || is_pair).then_some(span);
                }
                Some((span, _)) if before > 1 => return closer.is_word().then(|| self.word(span)),
                _ if state.is_closing && closer.is_word() => {
                    let (below, column) = (symbols.clone().next()?, state.outermost?.column?);
                    state = &self.guide.states[self.lexemes.tables.after(below.state, column)];
                }
                _ => return None,
            }
        }
        None
    }

    /// The first word or character of `span`.
    fn word(&self, span: Span) -> Span {
        let text = &self.text[span.range()];
        let len = text.find(|it: char| !it.is_alphanumeric()).unwrap_or(text.len());
        let len = len.max(text.chars().next().map_or(0, char::len_utf8));
        Span::new(span.start, span.start + len as u32)
    }

    fn of(&self, symbol: Symbol) -> &'static StateGuide {
        &self.guide.states[symbol.state]
    }

    fn terminal(&self, symbol: Symbol) -> Option<&'static TerminalGuide> {
        self.of(symbol).terminal.map(|it| &self.guide.terminals[usize::from(it)])
    }

    /// How many symbols of its outermost rule a state has seen.
    fn read(&self, state: &StateGuide) -> usize {
        state.outermost.map_or(1, |it| it.read.into())
    }
}
