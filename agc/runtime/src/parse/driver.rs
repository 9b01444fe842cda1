//! The shift-reduce loop.

use super::builder::Builder;
use super::error::ParseError;
use super::extent::Ending;
use super::grammar::Grammar;
use super::input::Input;
use super::reduction::{Entry, Reduction};
use super::scanner::Scanner;
use super::stepper::Stepper;
use super::tables::{ACCEPT, REDUCE};
use super::tree_builder::TreeBuilder;
use super::{messages, recovery};
use crate::tree::{Field, Language, Store};
use crate::{Diagnostic, Span};

/// Refuses a text whose offsets do not fit a [`Span`].
pub(super) fn check_len(len: usize) -> Result<(), ParseError> {
    match u32::try_from(len) {
        Ok(_) => Ok(()),
        Err(_) => Err(ParseError::new("", vec![messages::too_long(len)])),
    }
}

/// Parses `text` to a tree.
pub fn parse<G: Grammar>(text: &str) -> Result<Store<G::Language>, ParseError> {
    parse_as::<G>(text, G::Language::SHAPE.start)
}

/// The same, for any of the start sorts.
pub fn parse_as<G: Grammar>(text: &str, sort: u16) -> Result<Store<G::Language>, ParseError> {
    check_len(text.len())?;
    let (input, entry) = (Input::new(text), G::FORMS.entry(sort));
    let (mut scanner, mut builder) = (Scanner::<G>::new(&input), TreeBuilder::<G>::new(text));
    match drive(&mut scanner, entry, &mut builder) {
        Ok(root) => Ok(builder.finish(sort, root, scanner.comments)),
        Err(refusal) => {
            drop((builder, scanner));
            Err(diagnose::<G>(text, &input, entry, refusal))
        }
    }
}

/// Feeds the tokens and nodes of `text` to `builder`, children first.
/// Returns the value of the root, and the comments.
pub fn parse_with<G: Grammar>(
    text: &str,
    builder: &mut impl Builder,
) -> Result<(Field, Vec<Span>), ParseError> {
    check_len(text.len())?;
    let input = Input::new(text);
    let mut scanner = Scanner::<G>::new(&input);
    match drive(&mut scanner, 0, builder) {
        Ok(root) => Ok((root, scanner.comments)),
        Err(refusal) => Err(diagnose::<G>(text, &input, 0, refusal)),
    }
}

/// The errors of a text that did not parse. `refusal` stands only if nothing else is wrong.
pub(super) fn diagnose<G: Grammar>(
    text: &str,
    input: &Input<'_>,
    entry: u16,
    refusal: Option<Diagnostic>,
) -> ParseError {
    let mut diagnostics = recovery::errors::<G>(text, input, entry);
    if diagnostics.is_empty() {
        diagnostics.extend(refusal);
    }
    ParseError::new(text, diagnostics)
}

/// Stops at the first error. That is returned if the builder refused a token.
pub(super) fn drive<G: Grammar>(
    scanner: &mut Scanner<G>,
    entry: u16,
    builder: &mut impl Builder,
) -> Result<Field, Option<Diagnostic>> {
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
                    let value = value.map_err(|why| Some(Diagnostic::error(token, why)))?;
                    Entry { state, value, span: token }
                });
                break;
            }
            let rule = cell - REDUCE;
            let Some(&(column, len)) = rules.get(rule as usize) else {
                return if cell == ACCEPT { Ok(stack[1].value) } else { Err(None) };
            };
            let base = stack.len() - len as usize;
            state = cells[(stack[base - 1].state + column) as usize];
            let next = (terminal, token);
            let ending = Ending { stack: &stack, base, state, next, is_repaired: false };
            let (span, right) = (ending.span::<G>(dense, &mut scratch), &stack[base..]);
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
