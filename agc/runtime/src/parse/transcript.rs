//! The tokens of a parsed input, where the lexer cannot find them without the parser.

use super::grammar::Grammar;
use super::input::Input;
use super::offside::{DEDENT, INDENT};
use super::scanner::Scanner;
use super::stepper::Stepper;
use crate::tree::Transcript;

/// Parses `text` as a `sort`, and builds nothing.
pub(super) fn transcribe<G: Grammar>(text: &str, sort: u16) -> Transcript {
    let (input, stepper) = (Input::new(text), Stepper::new(G::tables()));
    let mut scanner = Scanner::<G>::new(&input);
    let mut stack = vec![stepper.state(G::FORMS.entry(sort))];
    let (mut transcript, mut margins) = (Transcript::default(), Vec::new());
    let margin = |offset: u32| {
        let blanks =
            text[..offset as usize].bytes().rev().take_while(|it| matches!(it, b' ' | b'\t'));
        blanks.map(|it| if it == b' ' { 1 } else { 8 }).sum::<usize>()
    };
    // For each comment since the last token with text, its margin and the blocks that end after it.
    let mut depths = Vec::new();
    while let Some(&state) = stack.last() {
        let (terminal, span) =
            scanner.next(stepper.mode(state), |it| stepper.ends_line(&stack, it));
        depths.extend(scanner.comments.drain(..).map(|it| (it.start, margin(it.start), 0)));
        if !G::FORMS.is_line(terminal) {
            let inner = depths.drain(..).filter(|it| it.2 > 0);
            transcript.depths.extend(inner.map(|(start, _, depth)| (start, depth)));
        }
        match terminal {
            _ if terminal == stepper.end || !stepper.read(&mut stack, terminal) => break,
            _ if !G::FORMS.is_line(terminal) => transcript.terminals.push((terminal, span)),
            INDENT => margins.push(margin(span.start)),
            DEDENT => {
                let closed = margins.pop().unwrap_or(0);
                depths.iter_mut().filter(|it| it.1 >= closed).for_each(|it| it.2 += 1);
            }
            _ => {}
        }
    }
    transcript
}
