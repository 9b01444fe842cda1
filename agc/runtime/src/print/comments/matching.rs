//! Places comments in a tree whose nodes may have been moved, copied or dropped.
//!
//! A first walk matches the printed tokens with those of the input. A comment that ends a line of
//! code then goes after the nearest earlier token that is printed, and any other before the nearest
//! later one.

use super::input::{REACH, is_parsed};
use super::remark::Remark;
use crate::Span;
use crate::parse::{Lexicon, Terminals};
use crate::print::notation::Printable;
use crate::print::walk::{Choice, Kept, Visitor, walk};
use crate::tree::{AnyNode, Forest, Token};

struct Matcher<'a, 't, L> {
    forest: Forest<'a, 't, L>,
    /// The terminals of the input.
    tokens: Vec<(u16, Span)>,
    /// For each of them, the first printed token that stands for it.
    printed: Vec<Option<u32>>,
    count: u32,
    /// The terminal that is expected next.
    next: usize,
    /// Where the entered nodes end.
    ends: Vec<u32>,
    /// The first terminal of the node that was just entered, until a token is printed.
    opening: Option<usize>,
}

impl<L> Matcher<'_, '_, L> {
    /// Moves to the first terminal at or after `offset`, which is mostly close by.
    #[inline]
    fn seek(&mut self, offset: u32) {
        let is_before = |index: usize| self.tokens.get(index).is_some_and(|it| it.1.start < offset);
        let is_ahead = self.next == 0 || is_before(self.next - 1);
        let near = (self.next..self.next + 4).find(|&it| !is_before(it)).filter(|_| is_ahead);
        self.next = near.unwrap_or_else(|| self.tokens.partition_point(|it| it.1.start < offset));
    }

    #[inline]
    fn claim(&mut self, token: Option<usize>) {
        // A new token that starts a node stands for whatever started it in the input.
        if let (None, Some(opening)) = (token, self.opening.take()) {
            self.printed[opening].get_or_insert(self.count);
        }
        if let Some(token) = token {
            self.printed[token].get_or_insert(self.count);
            self.next = token + 1;
        }
        self.count += 1;
    }
}

impl<L: Printable> Visitor for Matcher<'_, '_, L> {
    fn literal(&mut self, literal: u16, alike: &[u16]) {
        if L::NOTATION.is_line(literal) {
            return;
        }
        let end = self.ends.last().copied().unwrap_or(0);
        let mut near = self.tokens[self.next..].iter().take(REACH).take_while(|it| it.1.end <= end);
        let is_free = |offset: &usize| self.printed[self.next + offset].is_none();
        let found = near.position(|it| alike.contains(&it.0)).filter(is_free);
        self.claim(found.map(|offset| self.next + offset));
    }

    fn token(&mut self, token: Token, _: u16) {
        let span = self.forest.store.text.span(token);
        self.seek(span.start);
        self.claim(self.tokens.get(self.next).filter(|it| it.1 == span).map(|_| self.next));
    }

    fn enter(&mut self, node: AnyNode, _: u16) {
        let span = self.forest.span(node);
        self.seek(span.start);
        self.ends.push(span.end);
        self.opening =
            self.tokens.get(self.next).filter(|it| it.1.end <= span.end).map(|_| self.next);
    }

    fn leave(&mut self) {
        let end = self.ends.pop().expect("a node was entered");
        self.seek(end);
    }
}

/// The `comments` in `span`, the last first, each with how many printed tokens come before it.
pub(super) fn place<'t, L: Printable>(
    forest: Forest<'_, 't, L>,
    node: AnyNode,
    (choices, kept): (Option<&[Choice]>, &Kept),
    lexicon: Lexicon,
    span: Span,
    comments: &[Span],
) -> Vec<(usize, Remark<'t>)> {
    let input = forest.store.text.input();
    let terminals = Terminals::new(lexicon, forest.store, span);
    let tokens: Vec<_> = terminals.from(0).collect();
    let printed = vec![None; tokens.len()];
    let mut matcher =
        Matcher { forest, tokens, printed, count: 0, next: 0, ends: Vec::new(), opening: None };
    walk(forest, node, choices, kept, &mut matcher);
    let mut remarks = anchor(input, &terminals, comments, &matcher, is_parsed(forest, node));
    // No other place will do for a comment that only the first line can hold.
    let start = forest.store.file_around(span).start as usize;
    let is_first =
        |it: &Span| input[start..it.start as usize].trim_start_matches('\u{feff}').is_empty();
    if lexicon.forms.first_line.is_some() && comments.first().is_some_and(is_first) {
        remarks[0].0 = 0;
    }
    remarks.sort_by_key(|&(position, _)| position);
    remarks.reverse();
    remarks
}

/// With `is_in_order`, a literal that was matched too far ahead lets no comment overtake another.
fn anchor<'t, L>(
    input: &'t str,
    terminals: &Terminals<'_>,
    comments: &[Span],
    found: &Matcher<'_, '_, L>,
    is_in_order: bool,
) -> Vec<(usize, Remark<'t>)> {
    let Matcher { tokens, printed, count, .. } = found;
    let ends_line = |&index: &usize| {
        let text = &input[tokens[index].1.start as usize..tokens[index].1.end as usize];
        text.trim_start_matches([' ', '\t', '\r']).starts_with('\n')
    };
    let line_ends: Vec<_> = (0..tokens.len()).filter(ends_line).collect();
    let printed_line_ends: Vec<_> =
        line_ends.iter().filter_map(|&it| Some((it, printed[it]?))).collect();
    let mut remarks = Vec::<(usize, _)>::with_capacity(comments.len());
    // The first terminal after the comment, the first printed one, and the place behind the last
    // printed one before it.
    let (mut next, mut later, mut behind) = (0, 0, None);
    for (index, comment) in comments.iter().enumerate() {
        while tokens.get(next).is_some_and(|it| it.1.start < comment.start) {
            behind = printed[next].map(|it| it + 1).or(behind);
            next += 1;
        }
        later = later.max(next);
        while printed.get(later).is_some_and(Option::is_none) {
            later += 1;
        }
        let before = [tokens[..next].last().map(|it| it.1), comments[..index].last().copied()];
        let after = [tokens.get(next).map(|it| it.1), comments.get(index + 1).copied()];
        let start = before.into_iter().flatten().map(|it| it.end).max().unwrap_or(comment.start);
        let end = after.into_iter().flatten().map(|it| it.start).min().unwrap_or(comment.end);
        let remark = Remark::new(input, *comment, Span::new(start, end), terminals.depth(*comment));

        let is_last = after[1].is_none_or(|it| it.start != end);
        if remark.breaks_before > 0 || is_last && remark.breaks_after == 0 {
            behind = None;
        }
        // Where line ends are tokens, no other place is safe for a comment that may need one.
        let needs_line_end = line_ends.binary_search(&next).is_ok()
            || !line_ends.is_empty() && remark.breaks_after > 0 && later != next;
        let position = if needs_line_end {
            printed_line_ends
                .get(printed_line_ends.partition_point(|it| it.0 < next))
                .map(|it| it.1)
        } else {
            behind.or(printed.get(later).copied().flatten())
        };
        let position = position.unwrap_or(*count) as usize;
        let earlier = remarks.last().filter(|_| is_in_order && line_ends.is_empty());
        remarks.push((earlier.map_or(position, |it| it.0.max(position)), remark));
    }
    remarks
}
