//! The span of a rule that has been read.

use super::empty;
use super::grammar::Grammar;
use super::reduction::Entry;
use super::tables::Dense;
use crate::Span;

/// The end of a rule.
pub(super) struct Ending<'a> {
    pub stack: &'a [Entry],
    /// Where its symbols start in `stack`.
    pub base: usize,
    /// The state after it.
    pub state: u32,
    /// The terminal that comes next, and its place.
    pub next: (u16, Span),
    /// Whether a token may have been made up, and so have no text.
    pub is_repaired: bool,
}

impl Ending<'_> {
    /// `scratch` is space to work in.
    #[inline(always)]
    pub fn span<G: Grammar>(self, dense: &Dense, scratch: &mut Vec<u32>) -> Span {
        let Self { stack, base, state, next: (terminal, token), is_repaired } = self;
        let (below, right) = (&stack[base - 1], &stack[base..]);
        let mut end = right.last().unwrap_or(below).span.end;
        // An empty symbol stands at the end of the token before it, unless it leads its parent.
        if !G::FRONTS.is_empty()
            && right.is_empty()
            && end != token.start
            && !G::FORMS.is_line(terminal)
            && empty::is_in_front(dense, G::FRONTS, stack, state, terminal, scratch)
        {
            end = token.start;
        }
        // An empty node before a token without text cannot move on, so its parent starts there.
        let first = right.iter().find(|entry| {
            entry.span.start != entry.span.end
                || (G::FORMS.offside.is_some() || is_repaired) && entry.value.is_present()
        });
        Span::new(first.map_or(end, |entry| entry.span.start), end)
    }
}
