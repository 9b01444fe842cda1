//! Lexemes, from logos or from the grammar's automata.

use super::automaton::{DeadEnds, LexerAutomaton};
use super::closer::Scratch;
use super::forms::Mode;
use super::grammar::Grammar;
use super::offside::{margin, skipped_line_end};
use logos::Logos;
use std::cell::RefCell;
use std::ops::Range;

/// Among the numbers of lexemes, the end of a line under the offside rule. It takes in the blanks
/// after it.
pub(super) const LINE_END: u16 = u16::MAX - 1;

/// The mode that tries every contextual literal.
const ANY_LITERAL: usize = 1;

/// What all lexers of one text may share.
#[derive(Default)]
pub(super) struct Memory {
    backup: DeadEnds,
    occasional: DeadEnds,
    pub scratch: Scratch,
}

/// For a grammar that logos can read alone, this compiles down to logos.
pub(super) struct Lexer<'i, G: Grammar> {
    logos: logos::Lexer<'i, G::Lexeme>,
    /// Where the last lexeme starts, which logos does not know of those that it did not read.
    start: usize,
    /// Where the line after the last [`LINE_END`] starts.
    pub line_start: usize,
    pub memory: &'i RefCell<Memory>,
}

impl<'i, G: Grammar> Lexer<'i, G> {
    #[inline]
    pub fn new(text: &'i str, memory: &'i RefCell<Memory>) -> Self {
        Self { logos: G::Lexeme::lexer(text), start: 0, line_start: 0, memory }
    }

    /// Whether logos returns what is skipped, since something else may have to read the next lexeme.
    #[inline]
    fn is_stepwise() -> bool {
        G::automaton().is_some() || G::FORMS.has_state()
    }

    #[inline]
    pub fn is_skipped(number: u16) -> bool {
        let tables = G::tables();
        (tables.end() + tables.comments.len() as u16..LINE_END).contains(&number)
    }

    /// The number of the next lexeme that is not skipped, or an error for text that is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, mode: u16) -> Option<Result<u16, ()>> {
        if !Self::is_stepwise() {
            return self.logos.next().map(|lexeme| lexeme.map(G::number));
        }
        loop {
            self.skip_space(mode);
            let number = self.step(mode)?;
            if !number.is_ok_and(Self::is_skipped) {
                return Some(number);
            }
        }
    }

    /// Saves a step for the commonest layout.
    #[inline]
    fn skip_space(&mut self, mode: u16) {
        if let Some(after) = &G::FORMS.after_space
            && let [b' ', next, ..] = *self.remainder().as_bytes()
            && after.has(next)
            && Self::trying(mode, b' ').is_none()
        {
            self.bump(1);
        }
    }

    /// The mode with this number, if it has a token that can start with `byte`.
    #[inline]
    fn trying(mode: u16, byte: u8) -> Option<&'static Mode> {
        G::FORMS.modes.get(usize::from(mode)).filter(|it| it.starts.has(byte))
    }

    /// The next lexeme, even if it is skipped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&mut self, mode: u16) -> Option<Result<u16, ()>> {
        self.start = self.offset();
        let byte = *self.remainder().as_bytes().first()?;
        match Self::trying(mode, byte) {
            Some(mode) => self.contextual(mode, byte),
            None => self.against(None, byte),
        }
    }

    #[inline(never)]
    fn contextual(&mut self, mode: &Mode, byte: u8) -> Option<Result<u16, ()>> {
        let Some(class) = self.occasional(mode.classes, byte) else {
            return self.against(self.occasional(mode.literals, byte), byte);
        };
        // On a tie, a literal or the earlier class has the lower number.
        let rival = self.occasional(mode.rivals, byte);
        let rival = rival.filter(|it| it.1 > class.1 || it.1 == class.1 && it.0 < class.0);
        Some(Ok(self.take(rival.unwrap_or(class))))
    }

    /// The ordinary lexeme that starts with `byte`, unless a contextual `literal` is as long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn against(&mut self, literal: Option<(u16, usize)>, byte: u8) -> Option<Result<u16, ()>> {
        if G::FORMS.offside.is_some() && byte == b'\n' {
            self.bump(1);
            return Some(Ok(self.start_line(self.offset())));
        }
        let number = match G::automaton().filter(|it| it.starts.has(byte)) {
            Some(automaton) => self.backing_up(automaton, literal.is_some()),
            None => self.logos.next()?.map(G::number),
        };
        Some(match (literal, number) {
            (Some(literal), _) if number.is_err() || literal.1 >= self.offset() => {
                Ok(self.take(literal))
            }
            (_, Ok(number)) if G::FORMS.offside.is_some() && Self::is_skipped(number) => {
                let line = (self.offset() > self.start + 1).then(|| skipped_line_end(self.slice()));
                Ok(line.flatten().map_or(number, |it| self.start_line(self.start + it)))
            }
            (_, Err(())) if G::FORMS.is_contextual() => self.misplaced_literal(byte),
            _ => number,
        })
    }

    #[inline(never)]
    fn backing_up(&mut self, automaton: &LexerAutomaton, is_trial: bool) -> Result<u16, ()> {
        let (place, memory) = ((self.logos.source(), self.start), self.memory);
        let (number, end) = automaton.scan(0, place, &mut memory.borrow_mut().backup, is_trial);
        self.bump(end - self.start);
        number.ok_or(())
    }

    /// The lexeme that this state of the second automaton finds, and its end.
    #[inline]
    fn occasional(&self, initial: Option<u32>, byte: u8) -> Option<(u16, usize)> {
        let (initial, automaton) = (initial?, G::FORMS.occasional?());
        automaton.takes(initial, byte).then_some(())?;
        let (place, dead_ends) =
            ((self.logos.source(), self.start), &mut self.memory.borrow_mut().occasional);
        let (number, end) = automaton.scan(initial, place, dead_ends, true);
        Some((number?, end))
    }

    /// Where nothing else matches, a message can as well name a literal that the parser refuses.
    #[cold]
    fn misplaced_literal(&mut self, byte: u8) -> Result<u16, ()> {
        let literal = self.occasional(G::FORMS.modes[ANY_LITERAL].literals, byte);
        literal.filter(|it| it.1 >= self.offset()).map(|it| self.take(it)).ok_or(())
    }

    /// Reads the comment that only the first line can hold, and returns whether there is one.
    pub fn first_line(&mut self) -> bool {
        self.start = self.offset();
        let byte = self.remainder().bytes().next();
        let Some(comment) = byte.and_then(|it| self.occasional(G::FORMS.first_line, it)) else {
            return false;
        };
        self.take(comment);
        true
    }

    /// Makes this the last lexeme.
    #[inline]
    fn take(&mut self, (number, end): (u16, usize)) -> u16 {
        self.move_end(end);
        number
    }

    /// Notes that a line starts at `offset`, and takes in the blanks that are left of its margin.
    #[inline]
    pub fn start_line(&mut self, offset: usize) -> u16 {
        self.line_start = offset;
        self.bump(margin(self.remainder().as_bytes()));
        LINE_END
    }

    /// Goes to `offset`, which is the edge of a lexeme.
    #[inline]
    pub fn seek(&mut self, offset: usize) {
        self.move_end(offset);
        self.start = offset;
    }

    #[inline]
    fn move_end(&mut self, offset: usize) {
        if offset < self.offset() {
            self.logos = G::Lexeme::lexer(self.logos.source());
        }
        self.bump(offset - self.offset());
    }

    /// Where the last lexeme ends.
    #[inline]
    pub fn offset(&self) -> usize {
        self.logos.span().end
    }

    /// Where it lies.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let span = self.logos.span();
        if Self::is_stepwise() { self.start..span.end } else { span }
    }

    /// Its text.
    #[inline]
    pub fn slice(&self) -> &'i str {
        // logos checks no bounds.
        if self.span() == self.logos.span() {
            self.logos.slice()
        } else {
            &self.source()[self.span()]
        }
    }

    #[inline]
    pub fn source(&self) -> &'i str {
        self.logos.source()
    }

    /// The text after it.
    #[inline]
    pub fn remainder(&self) -> &'i str {
        self.logos.remainder()
    }

    /// Extends it by `len` bytes.
    #[inline]
    pub fn bump(&mut self, len: usize) {
        self.logos.bump(len);
    }
}
