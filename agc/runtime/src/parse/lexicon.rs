//! A grammar's lexer, for code that is not generic over it.

use super::grammar::Grammar;
use super::lexer::Lexer;
use super::scanner::{Input, Scanner};
use crate::Span;
use std::cell::RefCell;
use std::ops::Range;

/// The lexer of some grammar.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    /// Where the first lexeme of a text lies, valid or not. `None` if all of it is skipped.
    pub first: fn(&str) -> Option<Range<usize>>,
    /// The first terminal at or after an offset.
    next: fn(&Input<'_>, u32) -> Option<(u16, Span)>,
}

impl Lexicon {
    /// The lexer of `G`.
    pub const fn of<G: Grammar>() -> Self {
        Self {
            first: |text| {
                let dead_ends = RefCell::default();
                let mut lexer = Lexer::<G>::new(text, &dead_ends);
                lexer.next().map(|_| lexer.span())
            },
            next: |input, offset| {
                let next = Scanner::<G>::at(input, offset).without_comments().next();
                (next.0 != G::tables().end()).then_some(next)
            },
        }
    }

    /// The terminals of a text.
    pub fn terminals(self, text: &str) -> Vec<(u16, Span)> {
        Terminals::new(self, text, Span::new(0, text.len() as u32)).from(0).collect()
    }
}

/// The terminals in a part of a text, which can be read from the edge of any lexeme.
pub(crate) struct Terminals<'i> {
    lexicon: Lexicon,
    part: Input<'i>,
    start: u32,
}

impl<'i> Terminals<'i> {
    pub fn new(lexicon: Lexicon, text: &'i str, part: Span) -> Self {
        Self { lexicon, part: Input::new(&text[part.range()]), start: part.start }
    }

    /// Those at or after `offset`. Offsets are those of the whole text.
    pub fn from(&self, offset: u32) -> impl Iterator<Item = (u16, Span)> {
        let mut offset = offset.saturating_sub(self.start);
        std::iter::from_fn(move || {
            let (terminal, span) = (self.lexicon.next)(&self.part, offset)?;
            offset = span.end;
            Some((terminal, Span::new(span.start + self.start, span.end + self.start)))
        })
    }
}
