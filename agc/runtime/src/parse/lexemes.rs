//! The terminals of an input, for a parser that tries several ways through it.
//!
//! What the lexer finds depends on the parser's stack, so a terminal is asked for with one.

use super::forms::Forms;
use super::grammar::Grammar;
use super::input::Input;
use super::offside::{self, NEWLINE, Nesting};
use super::recognizer::{Recognizer, Stack, Stop};
use super::scanner::{Cursor, Fault, Scanner};
use super::tables::Tables;
use crate::Span;
use crate::tree::{Field, Token};
use rustc_hash::FxHashMap;

/// Converted values are dropped after this many tokens.
const VALUES_HELD: usize = 4096;
/// The most terminals that are remembered.
const MAX_KNOWN: usize = 896;

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'i> {
    pub terminal: u16,
    pub text: &'i str,
    pub span: Span,
    /// Whether no token with text is left.
    pub is_last: bool,
    /// Whether it reaches the end of its line.
    pub is_cut_short: bool,
    /// If it is the end of the input only since a lexeme lacks its closer, the number of that. The
    /// text and the span are then those of the opener.
    pub unclosed: Option<u16>,
    /// If it is invalid only since it has no value, its class.
    pub refused: Option<u16>,
}

/// A place between two terminals.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub cursor: Cursor,
    /// How many terminals lie before it.
    pub index: usize,
    /// Where the last of those that has text ends.
    pub end: u32,
}

impl Position {
    /// Where a token stands that is made up here.
    pub fn span(self) -> Span {
        Span::new(self.end, self.end)
    }
}

/// Everything that the lexer is told.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Question {
    cursor: Cursor,
    mode: u16,
    nesting: Nesting,
}

/// What recovery needs of a grammar's code, so that it need not be compiled for each.
pub(super) trait Read<'i> {
    fn grammar(&self) -> (&'static Tables, &'static Forms);
    /// The end of the input always ends a line here.
    fn read(&mut self, question: Question) -> (Lexeme<'i>, Cursor);
    /// Why a token has no value.
    fn refusal(&mut self, terminal: u16, text: &str) -> Option<String>;
}

/// Converts tokens, and keeps few of the values.
pub(super) struct Converter<G: Grammar> {
    values: G::Language,
    converted: usize,
}

impl<G: Grammar> Converter<G> {
    pub fn new() -> Self {
        Self { values: G::Language::default(), converted: 0 }
    }

    /// Why a token has no value.
    pub fn refusal(&mut self, terminal: u16, text: &str) -> Option<String> {
        self.converted += 1;
        if self.converted.is_multiple_of(VALUES_HELD) {
            self.values = G::Language::default();
        }
        G::convert(&mut self.values, terminal, text, Token(Field::absent(0))).err()
    }
}

pub(super) struct Reader<'i, G: Grammar> {
    pub scanner: Scanner<'i, G>,
    converter: Converter<G>,
}

impl<'i, G: Grammar> Reader<'i, G> {
    pub fn new(input: &'i Input, keeps_comments: bool) -> Self {
        let scanner = Scanner::new(input);
        let scanner = if keeps_comments { scanner } else { scanner.without_comments() };
        Self { scanner, converter: Converter::new() }
    }
}

impl<'i, G: Grammar> Read<'i> for Reader<'i, G> {
    fn grammar(&self) -> (&'static Tables, &'static Forms) {
        (G::tables(), G::FORMS)
    }

    fn read(&mut self, question: Question) -> (Lexeme<'i>, Cursor) {
        let (scanner, end) = (&mut self.scanner, G::tables().end());
        scanner.resume(question.cursor);
        scanner.nesting = question.nesting;
        loop {
            let (terminal, span) = scanner.next(question.mode, |_| true);
            let is_last = terminal == end || scanner.is_ending();
            let (text, is_cut_short) = (scanner.text(), scanner.is_at_line_end());
            let lexeme = Lexeme {
                terminal,
                text,
                span,
                is_last,
                is_cut_short,
                unclosed: None,
                refused: None,
            };
            match scanner.fault.take() {
                None => return (lexeme, scanner.cursor()),
                Some(Fault::Misfit(_)) => {}
                Some(Fault::Unclosed { lexeme: number, opener: text, span }) => {
                    let unclosed = Some(number);
                    return (
                        Lexeme { terminal: end, text, span, is_last: true, unclosed, ..lexeme },
                        scanner.cursor(),
                    );
                }
            }
        }
    }

    fn refusal(&mut self, terminal: u16, text: &str) -> Option<String> {
        self.converter.refusal(terminal, text)
    }
}

pub(super) struct Lexemes<'a, 'i> {
    pub reader: &'a mut dyn Read<'i>,
    pub tables: &'static Tables,
    pub forms: &'static Forms,
    /// The offset of a token that counts as invalid, since it has no value.
    refused: Option<u32>,
    /// So that no trial pays again for a long token or comment.
    known: FxHashMap<Question, (Lexeme<'i>, Cursor)>,
}

impl<'a, 'i> Lexemes<'a, 'i> {
    pub fn new(reader: &'a mut dyn Read<'i>, refused: Option<u32>) -> Self {
        let (tables, forms) = reader.grammar();
        Self { reader, tables, forms, refused, known: FxHashMap::default() }
    }

    /// The terminal at `position` for a parser with this `stack`, and the position after it.
    /// `is_trial` says whether it may be asked for again.
    pub fn get(
        &mut self,
        parser: &mut Recognizer,
        stack: Stack,
        position: Position,
        is_trial: bool,
    ) -> (Lexeme<'i>, Position) {
        let question =
            Question { cursor: position.cursor, mode: parser.mode(stack), nesting: stack.nesting };
        let known = if is_trial { self.known.get(&question).copied() } else { None };
        let (mut lexeme, cursor) = known.unwrap_or_else(|| self.reader.read(question));
        if is_trial && known.is_none() {
            if self.known.len() == MAX_KNOWN {
                self.known.clear();
            }
            self.known.insert(question, (lexeme, cursor));
        }
        let is_line = self.forms.is_line(lexeme.terminal);
        if self.refused == Some(lexeme.span.start) && !is_line {
            lexeme.refused = Some(std::mem::replace(&mut lexeme.terminal, self.tables.invalid()));
        }
        // What is missing at an end belongs after the last token, not after blank lines.
        if lexeme.unclosed.is_none() && (lexeme.is_last || is_line && lexeme.terminal == NEWLINE) {
            lexeme.span = position.span();
        }
        let end = if is_line { position.end } else { lexeme.span.end };
        let after = Position { cursor, index: position.index + 1, end };
        if is_line && lexeme.terminal == NEWLINE && lexeme.is_last && !self.ends_line(parser, stack)
        {
            return self.get(parser, stack, Position { cursor, ..position }, is_trial);
        }
        (lexeme, after)
    }

    fn ends_line(&self, parser: &mut Recognizer, stack: Stack) -> bool {
        offside::ends_line(stack.nesting.blocks, self.tables.end(), |terminals| {
            let read = |parser: &mut Recognizer| {
                Iterator::try_fold(&mut &mut *terminals, stack, |stack, it| {
                    parser.read(stack, it, Span::default())
                })
            };
            matches!(parser.attempt(read), Ok(_) | Err(Stop::Accept))
        })
    }
}
