//! A grammar's lexer, for code that is not generic over it.

use super::forms::Forms;
use super::grammar::Grammar;
use super::input::Input;
use super::lexer::{LINE_END, Lexer};
use super::scanner::Scanner;
use super::transcript::transcribe;
use crate::Span;
use crate::tree::{Language, Store, Transcript};
use std::cell::RefCell;
use std::ops::Range;

/// The lexer of some grammar. Without a parser to ask, it tries no contextual token, and skips the
/// line ends of the offside rule.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    /// Where the first lexeme of a text lies, valid or not. `None` if all of it is skipped.
    pub first: fn(&str) -> Option<Range<usize>>,
    /// The first terminal at or after an offset, in a mode.
    next: fn(&Input<'_>, u32, u16) -> Option<(u16, Span)>,
    transcribe: Option<fn(&str, u16) -> Transcript>,
    pub(crate) forms: &'static Forms,
}

impl Lexicon {
    /// The lexer of `G`.
    pub const fn of<G: Grammar>() -> Self {
        Self {
            first: |text| {
                let memory = RefCell::default();
                let mut lexer = Lexer::<G>::new(text, &memory);
                while lexer.next(0)? == Ok(LINE_END) {}
                Some(lexer.span())
            },
            next: |input, offset, mode| {
                let mut scanner =
                    Scanner::<G>::at(input, offset).without_comments().without_lines();
                Some(scanner.next(mode, |_| false)).filter(|it| it.0 != G::tables().end())
            },
            transcribe: if G::FORMS.has_state() { Some(transcribe::<G>) } else { None },
            forms: G::FORMS,
        }
    }

    /// The terminals of a text.
    pub fn terminals(self, text: &str) -> Vec<(u16, Span)> {
        Terminals::Lexed { lexicon: self, part: Input::new(text).into(), start: 0 }
            .from(0)
            .collect()
    }

    /// Those with text that the parser has read for a tree.
    pub fn terminals_of<L: Language>(self, store: &Store<L>) -> Vec<(u16, Span)> {
        let all = Span::new(0, store.text.input().len() as u32);
        Terminals::new(self, store, all).from(0).collect()
    }

    /// Whether all of `text` is one of these terminals, in some state of the parser.
    pub(crate) fn reads(self, text: &str, terminals: &[u16]) -> bool {
        let input = Input { has_first_line: false, ..Input::new(text) };
        let mut modes = 0..self.forms.modes.len().max(1) as u16;
        modes.any(|mode| {
            (self.next)(&input, 0, mode).is_some_and(|(it, span)| {
                terminals.contains(&it) && span.range() == (0..text.len())
            })
        })
    }
}

/// The terminals with text in a part of an input, which can be read from the edge of any lexeme.
pub(crate) enum Terminals<'i> {
    Lexed { lexicon: Lexicon, part: Part<'i>, start: u32 },
    Recorded { transcript: &'i Transcript, part: Span },
}

/// Keeps the lexer's input private.
pub(crate) struct Part<'i>(Box<Input<'i>>);

impl<'i> From<Input<'i>> for Part<'i> {
    fn from(input: Input<'i>) -> Self {
        Self(input.into())
    }
}

impl<'i> Terminals<'i> {
    pub fn new<L: Language>(lexicon: Lexicon, store: &'i Store<L>, part: Span) -> Self {
        let text = store.text.input();
        if let Some(transcribe) = lexicon.transcribe {
            let transcript = store.transcript.get_or_init(|| {
                let mut all = Transcript::default();
                for (_, file) in store.files().iter() {
                    all.append(transcribe(&text[file.range()], store.root_sort), file.start);
                }
                all
            });
            return Self::Recorded { transcript, part };
        }
        let has_first_line = part.start == store.file_around(part).start;
        let input = Input { has_first_line, ..Input::new(&text[part.range()]) };
        Self::Lexed { lexicon, part: input.into(), start: part.start }
    }

    /// Those at or after `offset`. Offsets are those of the whole text.
    pub fn from(&self, offset: u32) -> impl Iterator<Item = (u16, Span)> {
        // An offset in the part, or an index.
        let mut next = match self {
            Self::Lexed { start, .. } => offset.saturating_sub(*start),
            Self::Recorded { transcript, part } => {
                transcript.terminals.partition_point(|it| it.1.start < offset.max(part.start))
                    as u32
            }
        };
        std::iter::from_fn(move || match self {
            Self::Lexed { lexicon, part, start } => {
                let (terminal, span) = (lexicon.next)(&part.0, next, 0)?;
                next = span.end;
                Some((terminal, Span::new(span.start + start, span.end + start)))
            }
            Self::Recorded { transcript, part } => {
                next += 1;
                transcript
                    .terminals
                    .get(next as usize - 1)
                    .copied()
                    .filter(|it| it.1.end <= part.end)
            }
        })
    }

    /// How many of the blocks that end before the next token this comment is indented like.
    pub fn depth(&self, comment: Span) -> u32 {
        let Self::Recorded { transcript: Transcript { depths, .. }, .. } = self else { return 0 };
        depths.binary_search_by_key(&comment.start, |it| it.0).map_or(0, |it| depths[it].1)
    }
}
