//! The lexer, as the printer uses it to check its text.

use super::grammar::Grammar;
use super::input::Input;
use super::offside::NEWLINE;
use super::scanner::Scanner;
use crate::Span;

/// The kind of a comment, among the numbers of terminals.
pub(crate) const COMMENT: u16 = u16::MAX;

/// How a parse would read a lexeme.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    pub mode: u16,
    /// Given if the lexeme starts a line of the offside rule.
    pub margin: Option<Margin>,
}

/// What stands before a line.
#[derive(Clone, Copy)]
pub(crate) enum Margin {
    Start,
    /// A line end, which is read in this mode.
    LineEnd(u16),
}

/// Stands in for the parser.
pub(crate) trait Listener {
    /// Takes the kind, the place and the text of a lexeme, and returns whether to go on.
    fn hear(&mut self, kind: u16, span: Span, text: &str) -> bool;

    /// The kind of lexeme that it wants next, and how a parse would read that.
    fn expects(&mut self) -> Option<(u16, Reading)> {
        None
    }
}

impl<F: FnMut(u16) -> bool> Listener for F {
    fn hear(&mut self, kind: u16, _: Span, _: &str) -> bool {
        self(kind)
    }
}

/// Tells `listener` of each comment and terminal of `text`, and then of the end of the input. The
/// tokens of the offside rule are among them if it `has_lines`, and come before the comments beside them.
pub(crate) fn scan<G: Grammar>(text: &str, has_lines: bool, listener: &mut dyn Listener) {
    let input = Input::new(text);
    let scanner = Scanner::<G>::new(&input);
    let mut scanner = if has_lines { scanner } else { scanner.without_lines() };
    loop {
        let expected = if G::FORMS.has_state() { listener.expects() } else { None };
        let ends_line = |_| expected.is_some_and(|it| it.0 == NEWLINE);
        let Reading { mode, margin } = expected.map(|it| it.1).unwrap_or_default();
        let (terminal, span) = match margin.filter(|_| !has_lines) {
            None => scanner.next(mode, ends_line),
            Some(Margin::Start) => scanner.first_of_line(None, mode),
            Some(Margin::LineEnd(before)) => scanner.first_of_line(Some(before), mode),
        };
        if !scanner.comments.is_empty()
            && !G::FORMS.is_line(terminal)
            && !scanner.comments.drain(..).all(|it| listener.hear(COMMENT, it, &text[it.range()]))
        {
            return;
        }
        if !listener.hear(terminal, span, scanner.text()) || terminal == G::tables().end() {
            return;
        }
    }
}
