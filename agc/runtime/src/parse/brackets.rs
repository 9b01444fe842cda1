//! The brackets of a parsed input, which its tree does not record.

use super::grammar::Grammar;
use super::input::Input;
use super::scanner::Scanner;
use super::stepper::{Move, Stepper};
use crate::Span;

/// One pair of brackets.
pub struct Bracketed {
    /// Those of the node inside.
    pub(crate) sort: u16,
    pub(crate) span: Span,
    /// The terminals around it.
    pub(crate) literals: Vec<u16>,
}

#[derive(Clone, Copy)]
enum Content {
    Terminal(u16),
    /// With its sort, and its span without its brackets.
    Node(u16, Option<Span>),
    Part,
}

/// Parses `text` as a `sort`, and gives inner brackets before outer ones. `product` tells the sort of
/// the node that a rule makes, `Some(None)` for a bracket, and `None` for a part of a production.
pub fn find_brackets<G: Grammar>(
    text: &str,
    sort: u16,
    product: &dyn Fn(usize) -> Option<Option<u16>>,
) -> Vec<Bracketed> {
    let (input, stepper) = (Input::new(text), Stepper::new(G::tables()));
    let mut scanner = Scanner::<G>::new(&input);
    let mut states = vec![stepper.state(G::FORMS.entry(sort))];
    let (mut symbols, mut found) = (Vec::<(Content, Option<Span>)>::new(), Vec::new());
    let top = |states: &[u32]| states[states.len() - 1];
    loop {
        let mode = stepper.mode(top(&states));
        let (terminal, span) = scanner.next(mode, |it| stepper.ends_line(&states, it));
        scanner.comments.clear();
        let state = loop {
            let (rule, column, len) = match stepper.action(top(&states), terminal) {
                Move::Shift(state) => break state,
                Move::Reduce { rule, column, len } => (rule, column, len),
                Move::Stop => return found,
            };
            let right = &symbols[symbols.len() - len..];
            let span = right.iter().filter_map(|it| it.1).reduce(|a, b| Span::new(a.start, b.end));
            let inner = right.iter().map(|it| it.0).find(|it| matches!(it, Content::Node(..)));
            let content = match (product(rule), inner) {
                (Some(Some(sort)), _) => Content::Node(sort, span),
                (Some(None), Some(inner @ Content::Node(sort, span))) => {
                    let literal = |it: &(_, _)| match it.0 {
                        Content::Terminal(terminal) => Some(terminal),
                        _ => None,
                    };
                    let literals = right.iter().filter_map(literal).collect();
                    found.extend(span.map(|span| Bracketed { sort, span, literals }));
                    inner
                }
                _ => Content::Part,
            };
            symbols.truncate(symbols.len() - len);
            symbols.push((content, span));
            states.truncate(states.len() - len);
            states.push(stepper.goto(top(&states), column));
        };
        symbols.push((Content::Terminal(terminal), (!G::FORMS.is_line(terminal)).then_some(span)));
        states.push(state);
    }
}
