//! Terminals, with their places in the caller's text. The parser says in which mode to read each.

use super::closer::block_len;
use super::grammar::Grammar;
use super::input::{BYTE_ORDER_MARK, Input};
use super::lexer::{LINE_END, Lexer};
use super::offside::{
    DEDENT, INDENT, Indentation, Level, Levels, Misfit, NEWLINE, Nesting, Offside,
};
use super::tables::Comment;
use crate::Span;

/// Why a terminal is invalid, if not just for its text.
#[derive(Clone, Copy)]
pub(super) enum Fault<'i> {
    /// The lexeme with this number has swallowed the rest of the input.
    Unclosed { lexeme: u16, opener: &'i str, span: Span },
    /// It has no text, and the scanner goes on as well as it can.
    Misfit(Misfit),
}

/// What the offside rule does next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Finds the first line.
    Start,
    /// Compares the line that starts here with the open levels.
    Margin(u32),
    /// Closes this many blocks.
    Closing(u32),
    Within,
    /// Closes this many blocks, and then the input.
    Ending(u32),
}

/// A place between two terminals, to which a scanner can go back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cursor {
    offset: u32,
    passed: u32,
    level: Level,
    phase: Phase,
}

pub(super) struct Scanner<'i, G: Grammar> {
    lexer: Lexer<'i, G>,
    returns: &'i [u32],
    /// How many of `returns` lie behind.
    passed: usize,
    pub comments: Vec<Span>,
    keeps_comments: bool,
    pub fault: Option<Fault<'i>>,
    /// Whether the offside rule gives its tokens. Otherwise line ends are skipped.
    has_lines: bool,
    levels: Levels,
    level: Level,
    phase: Phase,
    pub nesting: Nesting,
}

impl<'i, G: Grammar> Scanner<'i, G> {
    pub fn new(input: &'i Input) -> Self {
        Self::at(input, 0)
    }

    /// Starts at `offset` in the caller's text, which is the edge of a lexeme.
    #[inline]
    pub fn at(input: &'i Input, offset: u32) -> Self {
        let mut scanner = Self {
            lexer: Lexer::new(&input.text, &input.memory),
            returns: &input.returns,
            passed: input.returns_before(offset),
            comments: Vec::new(),
            keeps_comments: true,
            fault: None,
            has_lines: true,
            levels: Levels::default(),
            level: Level::default(),
            phase: Phase::Start,
            nesting: Nesting::default(),
        };
        let first = if input.text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        scanner.lexer.seek(first.max(offset as usize - scanner.passed));
        if G::FORMS.first_line.is_some()
            && input.has_first_line
            && scanner.lexer.offset() == first
            && scanner.lexer.first_line()
        {
            let comment = scanner.original(Span::new(first as u32, scanner.lexer.offset() as u32));
            scanner.comments.push(comment);
        }
        scanner
    }

    /// The same, but `comments` does not grow.
    pub fn without_comments(self) -> Self {
        Self { keeps_comments: false, ..self }
    }

    /// The same, without the tokens of the offside rule.
    pub fn without_lines(self) -> Self {
        Self { has_lines: false, ..self }
    }

    /// The next terminal. `ends_line` is asked at the end of the input whether that ends a line,
    /// with so many blocks open. A token of the offside rule stands at the next one with text.
    #[inline]
    pub fn next(&mut self, mode: u16, ends_line: impl FnMut(u32) -> bool) -> (u16, Span) {
        let terminal = match &G::FORMS.offside {
            None => self.token(mode),
            Some(offside) => self.token_or_line(offside, mode, ends_line),
        };
        (terminal, self.span())
    }

    /// For a scanner without lines, the next terminal if that is meant to start one. No contextual
    /// token is tried in the layout before it, but for the `line_end`, which has this mode.
    pub fn first_of_line(&mut self, line_end: Option<u16>, mode: u16) -> (u16, Span) {
        match (line_end.map_or(LINE_END, |it| self.token(it)), &G::FORMS.offside) {
            (LINE_END, Some(offside)) if self.find_line(offside) => self.next(mode, |_| false),
            (LINE_END, _) => (G::tables().invalid(), self.span()),
            (terminal, _) => (terminal, self.span()),
        }
    }

    /// The next terminal that has text, or a [`LINE_END`] before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, mode: u16) -> u16 {
        let tables = G::tables();
        loop {
            return match self.lexer.next(mode) {
                Some(Ok(number)) if number < tables.end() => {
                    let is_whole = G::FORMS.closer(number).is_none() || self.close(number);
                    if is_whole { number } else { tables.invalid() }
                }
                Some(Ok(LINE_END)) if G::FORMS.offside.is_some() => LINE_END,
                Some(Ok(number)) => match self.comment(number) {
                    Some(terminal) => terminal,
                    None => continue,
                },
                Some(Err(())) => tables.invalid(),
                None => tables.end(),
            };
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token_or_line(
        &mut self,
        offside: &Offside,
        mode: u16,
        mut ends_line: impl FnMut(u32) -> bool,
    ) -> u16 {
        let tables = G::tables();
        loop {
            if !matches!(self.phase, Phase::Within)
                && self.has_lines
                && let Some(terminal) = self.before_line(offside)
            {
                self.nesting = self.nesting.after(terminal, &[]);
                return terminal;
            }
            let terminal = self.token(mode);
            if terminal < tables.end() {
                self.nesting.count_bracket(terminal, offside.brackets);
                return terminal;
            }
            if !self.has_lines || self.nesting.brackets > 0 || terminal == tables.invalid() {
                if terminal != LINE_END {
                    return terminal;
                } else if self.has_lines && G::FORMS.may_be_in_string(mode) {
                    return NEWLINE;
                }
            } else if !self.find_line(offside) {
                return tables.invalid();
            } else if !self.is_ending() || ends_line(self.nesting.blocks) {
                return NEWLINE;
            }
        }
    }

    /// The next terminal that the depth of a line stands for, or `None` if its first token is next.
    #[inline(never)]
    fn before_line(&mut self, offside: &Offside) -> Option<u16> {
        let tables = G::tables();
        loop {
            match self.phase {
                Phase::Start => {
                    self.lexer.start_line(self.lexer.offset());
                    if !self.find_line(offside) {
                        return Some(tables.invalid());
                    }
                }
                Phase::Margin(start) => {
                    let line = &self.lexer.source().as_bytes()[start as usize..];
                    let Indentation::Closes(count, misfit) =
                        self.levels.enter(&mut self.level, line, self.nesting.blocks)
                    else {
                        self.phase = Phase::Within;
                        return Some(INDENT);
                    };
                    self.phase = Phase::Closing(count);
                    if let Some(misfit) = misfit {
                        self.fault = Some(Fault::Misfit(misfit));
                        return Some(tables.invalid());
                    }
                }
                Phase::Within | Phase::Closing(0) => {
                    self.phase = Phase::Within;
                    return None;
                }
                Phase::Ending(0) => return Some(tables.end()),
                Phase::Closing(ref mut count) | Phase::Ending(ref mut count) => {
                    *count -= 1;
                    return Some(DEDENT);
                }
            }
        }
    }

    /// Goes past all layout after a line end. Returns false if that has a comment without an end.
    fn find_line(&mut self, offside: &Offside) -> bool {
        let (tables, source) = (G::tables(), self.lexer.source().as_bytes());
        let start = loop {
            let start = self.lexer.offset();
            if !source.get(start).is_some_and(|&it| it == b'\n' || offside.layout.has(it)) {
                break start;
            }
            match self.lexer.step(0) {
                Some(Ok(number)) if number == LINE_END || Lexer::<G>::is_skipped(number) => {}
                Some(Ok(number)) if number >= tables.end() => {
                    if self.comment(number) == Some(tables.invalid()) {
                        self.phase = Phase::Ending(0);
                        return false;
                    }
                }
                _ => break start,
            }
        };
        self.lexer.seek(start);
        self.phase = if start == source.len() {
            Phase::Ending(self.nesting.blocks)
        } else {
            Phase::Margin(self.lexer.line_start as u32)
        };
        true
    }

    /// Whether the offside rule has found that no token with text is left.
    #[inline]
    pub fn is_ending(&self) -> bool {
        matches!(self.phase, Phase::Ending(_))
    }

    pub fn is_at_line_end(&self) -> bool {
        self.lexer.remainder().bytes().next().is_none_or(|it| it == b'\n')
    }

    /// The text of the last terminal.
    #[inline]
    pub fn text(&self) -> &'i str {
        self.lexer.slice()
    }

    /// Where the lexer stands in the caller's text.
    #[inline]
    pub fn span(&mut self) -> Span {
        let range = self.lexer.span();
        let span = Span::new(range.start as u32, range.end as u32);
        if self.returns.is_empty() { span } else { self.original(span) }
    }

    fn original(&mut self, span: Span) -> Span {
        let before = |from: usize, offset| {
            from + self.returns[from..].iter().take_while(|&&it| it < offset).count()
        };
        self.passed = before(self.passed, span.start);
        Span::new(span.start + self.passed as u32, span.end + before(self.passed, span.end) as u32)
    }

    pub fn cursor(&mut self) -> Cursor {
        self.levels.keeps_all = true;
        let offset = self.lexer.offset() as u32;
        self.original(Span::new(offset, offset));
        Cursor { offset, passed: self.passed as u32, level: self.level, phase: self.phase }
    }

    pub fn resume(&mut self, Cursor { offset, passed, level, phase }: Cursor) {
        self.lexer.seek(offset as usize);
        (self.passed, self.level, self.phase, self.fault) = (passed as usize, level, phase, None);
    }

    /// Reads the rest of a comment. Returns what it counts as, unless that is nothing.
    #[inline(never)]
    fn comment(&mut self, number: u16) -> Option<u16> {
        let tables = G::tables();
        let is_closed = match tables.comments[usize::from(number - tables.end())] {
            Comment::Block { close, nested } => self.extend(
                number,
                block_len(self.lexer.remainder(), nested.then(|| self.text()), close),
            ),
            Comment::Whole => self.close(number),
        };
        if !is_closed {
            return Some(tables.invalid());
        }
        let span = self.span();
        self.comments.extend(self.keeps_comments.then_some(span));
        let ends_line = G::FORMS.offside.is_some() && self.text().ends_with('\n');
        ends_line.then(|| self.lexer.start_line(self.lexer.offset()))
    }

    /// Reads on to the closer of the last lexeme, if it has one. Returns false if that is missing.
    fn close(&mut self, number: u16) -> bool {
        let Some(closer) = G::FORMS.closer(number) else { return true };
        let scratch = &mut self.lexer.memory.borrow_mut().scratch;
        let close = closer.text(self.text(), scratch);
        self.extend(number, block_len(self.lexer.remainder(), None, close))
    }

    fn extend(&mut self, lexeme: u16, len: Option<usize>) -> bool {
        if len.is_none() {
            self.fault = Some(Fault::Unclosed { lexeme, opener: self.text(), span: self.span() });
        }
        self.lexer.bump(len.unwrap_or(self.lexer.remainder().len()));
        len.is_some()
    }
}
