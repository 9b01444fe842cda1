//! Finds the place of each comment among the tokens that are printed.
//!
//! A tree keeps no positions of literals, so the input is lexed again and a first walk matches the
//! printed tokens with it. A comment that ends a line of code then goes after the nearest earlier
//! token that is printed, and any other before the nearest later one. That holds up when nodes
//! have been moved, copied or dropped.

use super::walk::{Visitor, walk};
use super::{Printable, Step};
use crate::Span;
use crate::tree::{AnyNode, Forest, Token};
use std::borrow::Cow;

/// How many tokens of the input, such as needless brackets, are skipped to find a literal.
const REACH: usize = 32;

/// A comment with its place.
pub(super) struct Remark<'t> {
    /// How many printed tokens come before it.
    pub position: usize,
    pub text: Cow<'t, str>,
    /// The line ends between it and its neighbour in the input, up to two.
    pub breaks_before: u8,
    pub breaks_after: u8,
}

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
    fn literal(&mut self, literal: u16) {
        let end = self.ends.last().copied().unwrap_or(0);
        let mut near = self.tokens[self.next..].iter().take(REACH).take_while(|it| it.1.end <= end);
        let is_free = |offset: &usize| self.printed[self.next + offset].is_none();
        let found = near.position(|it| it.0 == literal).filter(is_free);
        self.claim(found.map(|offset| self.next + offset));
    }

    fn token(&mut self, token: Token) {
        let span = self.forest.store.text.span(token);
        self.seek(span.start);
        self.claim(self.tokens.get(self.next).filter(|it| it.1 == span).map(|_| self.next));
    }

    fn enter(&mut self, node: AnyNode) {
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

/// The comments to print with `node`, by position: all for a whole tree, and else those inside it.
/// An abstract node is no text of the language, so it has none.
pub(super) fn place<'t, L: Printable>(forest: Forest<'_, 't, L>, node: AnyNode) -> Vec<Remark<'t>> {
    let (store, input) = (forest.store, forest.store.text.input());
    let Some(lexicon) = L::NOTATION.lexicon.filter(|_| !store.comments.is_empty()) else {
        return Vec::new();
    };
    let variant = usize::from(forest.unpack(node, &mut Vec::new()));
    if let [Step::Abstract, ..] = L::NOTATION.sorts[usize::from(node.sort)].productions[variant] {
        return Vec::new();
    }
    let (root, is_made) = (store.root_node(), node.index >= store.arenas.arena(node.sort).count());
    let mut span = forest.span(node);
    if node == root || is_made && node.sort == root.sort && span == forest.span(root) {
        span = Span::new(0, input.len() as u32);
    }
    let comments = &store.comments[store.comments.partition_point(|it| it.start < span.start)..];
    let comments = &comments[..comments.partition_point(|it| it.end <= span.end)];
    if comments.is_empty() {
        return Vec::new();
    }

    let mut tokens = (lexicon.terminals)(&input[span.start as usize..span.end as usize]);
    for (_, it) in &mut tokens {
        *it = Span::new(it.start + span.start, it.end + span.start);
    }
    let printed = vec![None; tokens.len()];
    let mut matcher =
        Matcher { forest, tokens, printed, count: 0, next: 0, ends: Vec::new(), opening: None };
    walk(forest, node, &mut matcher);
    let mut remarks = anchor(input, comments, &matcher);
    remarks.sort_by_key(|remark| remark.position);
    remarks
}

fn anchor<'t, L>(input: &'t str, comments: &[Span], found: &Matcher<'_, '_, L>) -> Vec<Remark<'t>> {
    let Matcher { tokens, printed, count, .. } = found;
    let breaks = |from: u32, to: u32| {
        input[from as usize..to as usize].bytes().filter(|&it| it == b'\n').take(2).count() as u8
    };
    let ends_line = |&index: &usize| {
        let text = &input[tokens[index].1.start as usize..tokens[index].1.end as usize];
        text.trim_start_matches([' ', '\t', '\r']).starts_with('\n')
    };
    let line_ends: Vec<_> = (0..tokens.len()).filter(ends_line).collect();
    let printed_line_ends: Vec<_> =
        line_ends.iter().filter_map(|&it| Some((it, printed[it]?))).collect();
    let mut remarks = Vec::with_capacity(comments.len());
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
        // A comment's pattern may take in the white space before it, or its line end.
        let text = input[comment.start as usize..comment.end as usize].trim_ascii_start();
        let text_start = comment.end - text.len() as u32;
        let text = text.strip_suffix('\n').map_or(text, |it| it.strip_suffix('\r').unwrap_or(it));
        let breaks_before = breaks(start, text_start);
        let breaks_after = breaks(text_start + text.len() as u32, end);

        let is_last = after[1].is_none_or(|it| it.start != end);
        if breaks_before > 0 || is_last && breaks_after == 0 {
            behind = None;
        }
        // Where line ends are tokens, no other place is safe for a comment that may need one.
        let needs_line_end = line_ends.binary_search(&next).is_ok()
            || !line_ends.is_empty() && breaks_after > 0 && later != next;
        let position = if needs_line_end {
            printed_line_ends
                .get(printed_line_ends.partition_point(|it| it.0 < next))
                .map(|it| it.1)
        } else {
            behind.or(printed.get(later).copied().flatten())
        };
        let position = position.unwrap_or(*count) as usize;
        let text =
            if text.contains('\r') { text.replace("\r\n", "\n").into() } else { text.into() };
        remarks.push(Remark { position, text, breaks_before, breaks_after });
    }
    remarks
}
