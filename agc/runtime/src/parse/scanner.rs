//! Tokens, as if the input had no byte-order mark and only `\n` for line ends.

use super::automaton::DeadEnds;
use super::grammar::Grammar;
use super::lexer::Lexer;
use super::tables::Comment;
use crate::Span;
use std::borrow::Cow;
use std::cell::RefCell;

pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The text that the lexer reads.
pub(super) struct Input<'i> {
    text: Cow<'i, str>,
    /// The offset in `text` of each `\n` that lost its `\r`.
    returns: Vec<u32>,
    /// Shared by its scanners, so that starting a new one for each token is linear too.
    dead_ends: RefCell<DeadEnds>,
}

impl<'i> Input<'i> {
    pub fn new(original: &'i str) -> Self {
        let dead_ends = RefCell::default();
        if !original.as_bytes().contains(&b'\r') {
            return Self { text: original.into(), returns: Vec::new(), dead_ends };
        }
        let offsets = original.match_indices("\r\n").enumerate();
        let returns = offsets.map(|(earlier, (offset, _))| (offset - earlier) as u32).collect();
        Self { text: original.replace("\r\n", "\n").into(), returns, dead_ends }
    }
}

pub(super) struct Scanner<'i, G: Grammar> {
    lexer: Lexer<'i, G>,
    returns: &'i [u32],
    /// How many of `returns` lie behind.
    passed: usize,
    pub comments: Vec<Span>,
    keeps_comments: bool,
    /// The opening of a comment that swallowed the rest of the input, and what would end it.
    pub unclosed: Option<(Span, &'static str)>,
}

impl<'i, G: Grammar> Scanner<'i, G> {
    pub fn new(input: &'i Input) -> Self {
        let mut lexer = Lexer::new(&input.text, &input.dead_ends);
        if input.text.starts_with(BYTE_ORDER_MARK) {
            lexer.bump(BYTE_ORDER_MARK.len());
        }
        Self {
            lexer,
            returns: &input.returns,
            passed: 0,
            comments: Vec::new(),
            keeps_comments: true,
            unclosed: None,
        }
    }

    /// Starts at `offset` in the caller's text, which is the edge of a lexeme.
    #[inline]
    pub fn at(input: &'i Input, offset: u32) -> Self {
        let mut scanner = Self::new(input);
        // The `\r` with this index stood at its offset plus the index.
        let (mut low, mut high) = (0, input.returns.len());
        while low < high {
            let middle = low.midpoint(high);
            let is_behind = input.returns[middle] + (middle as u32) < offset;
            (low, high) = if is_behind { (middle + 1, high) } else { (low, middle) };
        }
        scanner.passed = low;
        scanner.lexer.bump((offset as usize - low).saturating_sub(scanner.lexer.span().end));
        scanner
    }

    /// The same, but `comments` stays empty.
    pub fn without_comments(self) -> Self {
        Self { keeps_comments: false, ..self }
    }

    /// The next terminal, and its place in the caller's text.
    #[inline]
    pub fn next(&mut self) -> (u16, Span) {
        let tables = G::tables();
        loop {
            let terminal = match self.lexer.next() {
                Some(Ok(number)) if number < tables.end() => number,
                Some(Ok(number)) => {
                    if self.comment(tables.comments[usize::from(number - tables.end())]) {
                        continue;
                    }
                    tables.invalid()
                }
                Some(Err(())) => tables.invalid(),
                None => tables.end(),
            };
            return (terminal, self.span());
        }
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

    /// Reads the rest of a comment, and returns whether it is closed.
    #[inline(never)]
    fn comment(&mut self, comment: Comment) -> bool {
        if let Comment::Block { close, nested } = comment {
            let rest = self.lexer.remainder();
            let Some(len) = block_len(rest, nested.then(|| self.text()), close) else {
                self.unclosed = Some((self.span(), close));
                self.lexer.bump(rest.len());
                return false;
            };
            self.lexer.bump(len);
        }
        let span = self.span();
        self.comments.extend(self.keeps_comments.then_some(span));
        true
    }
}

/// How much of `text` belongs to a comment that was opened just before it, or `None` if
/// it is never closed. `open` is given if such comments nest.
pub fn block_len(text: &str, open: Option<&str>, close: &str) -> Option<usize> {
    let Some(open) = open else { return text.find(close).map(|offset| offset + close.len()) };
    let (mut rest, mut depth) = (text.as_bytes(), 1_usize);
    while depth > 0 {
        (rest, depth) = if let Some(after) = rest.strip_prefix(close.as_bytes()) {
            (after, depth - 1)
        } else if let Some(after) = rest.strip_prefix(open.as_bytes()) {
            (after, depth + 1)
        } else {
            (rest.get(1..)?, depth)
        };
    }
    Some(text.len() - rest.len())
}
