//! Lexemes, from logos or from the grammar's automata.

use super::automaton::DeadEnds;
use super::closer::Scratch;
use super::grammar::Grammar;
use super::offside::skipped_line_end;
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
    #[inline]
    pub fn next(&mut self, mode: u16) -> Option<Result<u16, ()>> {
        if !Self::is_stepwise() {
            return self.logos.next().map(|lexeme| lexeme.map(G::number));
        }
        loop {
            let number = self.step(mode)?;
            if !number.is_ok_and(Self::is_skipped) {
                return Some(number);
            }
        }
    }

    /// The next lexeme, even if it is skipped.
    #[inline]
    pub fn step(&mut self, mode: u16) -> Option<Result<u16, ()>> {
        self.start = self.offset();
        let byte = *self.logos.source().as_bytes().get(self.start)?;
        let mode = G::FORMS.modes.get(usize::from(mode)).filter(|_| mode != 0);
        if let Some(mode) = mode
            && let Some(class) = self.occasional(mode.classes, byte)
        {
            // On a tie, a literal or the earlier class has the lower number.
            let rival = self.occasional(mode.rivals, byte);
            let rival = rival.filter(|it| it.1 > class.1 || it.1 == class.1 && it.0 < class.0);
            return Some(Ok(self.take(rival.unwrap_or(class))));
        }
        if G::FORMS.offside.is_some() && byte == b'\n' {
            self.bump(1);
            return Some(Ok(self.start_line(self.offset())));
        }
        let literal = mode.and_then(|it| self.occasional(it.literals, byte));
        let number = self.ordinary(byte, literal.is_some())?;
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

    #[inline]
    fn ordinary(&mut self, byte: u8, is_trial: bool) -> Option<Result<u16, ()>> {
        let Some(automaton) = G::automaton().filter(|it| it.takes(0, byte)) else {
            return Some(self.logos.next()?.map(G::number));
        };
        let (place, memory) = ((self.logos.source(), self.start), self.memory);
        let (number, end) = automaton.scan(0, place, &mut memory.borrow_mut().backup, is_trial);
        self.bump(end - self.start);
        Some(number.ok_or(()))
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
        self.bump(self.remainder().bytes().take_while(|it| matches!(it, b' ' | b'\t')).count());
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
        if Self::is_stepwise() { &self.source()[self.span()] } else { self.logos.slice() }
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
