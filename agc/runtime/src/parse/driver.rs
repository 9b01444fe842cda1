//! The shift-reduce loop.

use super::builder::Builder;
use super::error::ParseError;
use super::grammar::Grammar;
use super::input::Input;
use super::lexemes::{Lexemes, Reader};
use super::reduction::{Entry, Reduction};
use super::scanner::Scanner;
use super::stepper::Stepper;
use super::tables::{ACCEPT, REDUCE};
use super::{empty, messages, recovery};
use crate::tree::Field;
use crate::{Diagnostic, Span};

/// Refuses a text whose offsets do not fit a [`Span`].
pub(super) fn check_len(len: usize) -> Result<(), ParseError> {
    match u32::try_from(len) {
        Ok(_) => Ok(()),
        Err(_) => Err(ParseError::new("", vec![messages::too_long(len)])),
    }
}

/// Feeds the tokens and nodes of `text` to `builder`, children first.
/// Returns the value of the root, and the comments.
pub fn parse_with<G: Grammar>(
    text: &str,
    builder: &mut impl Builder,
) -> Result<(Field, Vec<Span>), ParseError> {
    parse_from::<G>(text, 0, builder)
}

/// The same, from the initial state with the number `entry`.
pub(super) fn parse_from<G: Grammar>(
    text: &str,
    entry: u16,
    builder: &mut impl Builder,
) -> Result<(Field, Vec<Span>), ParseError> {
    check_len(text.len())?;
    let input = Input::new(text);
    let mut scanner = Scanner::<G>::new(&input);
    match drive(&mut scanner, entry, builder) {
        Ok(root) => Ok((root, scanner.comments)),
        Err(refusal) => Err(diagnose::<G>(
            text,
            &input,
            entry,
            refusal.map(|(span, why)| Diagnostic::error(span, why)),
        )),
    }
}

/// The errors of a text that did not parse. `refusal` stands only if nothing else is wrong.
pub(super) fn diagnose<G: Grammar>(
    text: &str,
    input: &Input<'_>,
    entry: u16,
    refusal: Option<Diagnostic>,
) -> ParseError {
    let mut diagnostics = recovery::diagnose(Lexemes::new(&mut Reader::<G>::new(input)), entry);
    if diagnostics.is_empty() {
        diagnostics.extend(refusal);
    }
    ParseError::new(text, diagnostics)
}

/// Stops at the first error. If the builder refused a token, that and the reason are returned.
pub(super) fn drive<G: Grammar>(
    scanner: &mut Scanner<G>,
    entry: u16,
    builder: &mut impl Builder,
) -> Result<Field, Option<(Span, String)>> {
    let dense = G::tables().dense();
    let (cells, rules) = (&*dense.cells, &*dense.rules);
    let start = scanner.span().end;
    let mut state = u32::from(entry) * dense.width;
    let mut stack = vec![Entry { state, value: Field::absent(0), span: Span::new(start, start) }];
    let (mut pending, mut scratch) = (Vec::new(), Vec::new());
    loop {
        let mode = if G::FORMS.is_contextual() { dense.mode(state) } else { 0 };
        let (terminal, token) = scanner.next(mode, |blocks| {
            let states: Vec<_> = stack.iter().map(|it| it.state).collect();
            Stepper::new(G::tables()).ends_line(&states, blocks)
        });
        let is_line = G::FORMS.is_line(terminal);
        loop {
            let cell = cells[state as usize + usize::from(terminal)];
            if cell < REDUCE {
                state = cell;
                stack.push(if is_line {
                    let end = stack[stack.len() - 1].span.end;
                    Entry { state, value: Field::absent(end), span: Span::new(end, end) }
                } else {
                    let value = builder.token(terminal, scanner.text(), token);
                    Entry { state, value: value.map_err(|why| Some((token, why)))?, span: token }
                });
                break;
            }
            let rule = cell - REDUCE;
            let Some(&(column, len)) = rules.get(rule as usize) else {
                return if cell == ACCEPT { Ok(stack[1].value) } else { Err(None) };
            };
            let base = stack.len() - len as usize;
            let (below, right) = (&stack[base - 1], &stack[base..]);
            state = cells[(below.state + column) as usize];
            let mut end = right.last().unwrap_or(below).span.end;
            // An empty symbol stands at the end of the token before it, unless it leads its parent.
            if !G::FRONTS.is_empty()
                && len == 0
                && end != token.start
                && !is_line
                && empty::is_in_front(dense, G::FRONTS, &stack, state, terminal, &mut scratch)
            {
                end = token.start;
            }
            // An empty node before a line end cannot move to the next token, so its parent starts there.
            let first = right.iter().find(|entry| {
                entry.span.start != entry.span.end
                    || G::FORMS.offside.is_some() && entry.value.is_present()
            });
            let span = Span::new(first.map_or(end, |entry| entry.span.start), end);
            let value = G::reduce(rule, Reduction { builder, pending: &mut pending, right, span });
            stack.truncate(base);
            stack.push(Entry { state, value, span });
        }
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    #[test]
    fn four_gibibytes_are_refused() {
        assert!(super::check_len((1 << 32) - 1).is_ok());
        assert_eq!(
            super::check_len(1 << 32).unwrap_err().to_string(),
            "1:1: the input has 4294967296 bytes, but must be smaller than 4 GiB"
        );
    }
}
