//! The shift-reduce loop.

use super::builder::Builder;
use super::error::ParseError;
use super::grammar::Grammar;
use super::reduction::{Entry, Reduction};
use super::scanner::{Input, Scanner};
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
    check_len(text.len())?;
    let input = Input::new(text);
    let mut scanner = Scanner::<G>::new(&input);
    match drive(&mut scanner, builder) {
        Ok(root) => Ok((root, scanner.comments)),
        Err(refusal) => Err(diagnose::<G>(
            text,
            &input,
            refusal.map(|(span, why)| Diagnostic::error(span, why)),
        )),
    }
}

/// The errors of a text that did not parse. `refusal` stands only if nothing else is wrong.
pub(super) fn diagnose<G: Grammar>(
    text: &str,
    input: &Input<'_>,
    refusal: Option<Diagnostic>,
) -> ParseError {
    let mut diagnostics = recovery::diagnose::<G>(input);
    if diagnostics.is_empty() {
        diagnostics.extend(refusal);
    }
    ParseError::new(text, diagnostics)
}

/// Stops at the first error. If the builder refused a token, that and the reason are returned.
pub(super) fn drive<G: Grammar>(
    scanner: &mut Scanner<G>,
    builder: &mut impl Builder,
) -> Result<Field, Option<(Span, String)>> {
    let dense = G::tables().dense();
    let (cells, rules) = (&*dense.cells, &*dense.rules);
    let start = scanner.span().end;
    let mut stack =
        vec![Entry { state: 0, value: Field::absent(0), span: Span::new(start, start) }];
    let (mut pending, mut scratch) = (Vec::new(), Vec::new());
    let mut state = 0;
    loop {
        let (terminal, token) = scanner.next();
        loop {
            let cell = cells[state as usize + usize::from(terminal)];
            if cell < REDUCE {
                let value = builder.token(terminal, scanner.text(), token);
                let value = value.map_err(|why| Some((token, why)))?;
                state = cell;
                stack.push(Entry { state, value, span: token });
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
                && empty::is_in_front(dense, G::FRONTS, &stack, state, terminal, &mut scratch)
            {
                end = token.start;
            }
            let first = right.iter().find(|entry| entry.span.start != entry.span.end);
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
