//! Places comments while a parsed tree is printed: each goes before the first later token.
//!
//! Only the literals of a node that holds the next comment are looked up in the input.

use super::input::REACH;
use super::remark::Remark;
use crate::Span;
use crate::parse::Terminals;

pub(in crate::print) struct Follower<'t> {
    input: &'t str,
    terminals: Terminals<'t>,
    /// The comments that are still to come.
    comments: &'t [Span],
    /// Where the first of them starts, or else `u32::MAX`.
    next: u32,
    /// How far the printer has come. It lags in a node that ends before `next`.
    cursor: u32,
    /// The last edge of a lexeme before `next` that is known.
    edge: Option<u32>,
    /// Where the first terminal after the last comment that was taken starts, or else `u32::MAX`.
    ahead: u32,
    /// Where the entered nodes end.
    ends: Vec<u32>,
}

impl<'t> Follower<'t> {
    /// `comments` is not empty, and lies in the `span` that is printed.
    pub(super) fn new(
        terminals: Terminals<'t>,
        input: &'t str,
        span: Span,
        comments: &'t [Span],
    ) -> Self {
        Self {
            input,
            terminals,
            comments,
            next: comments[0].start,
            cursor: span.start,
            edge: None,
            ahead: 0,
            ends: Vec::new(),
        }
    }

    #[inline]
    pub fn enter(&mut self, node: Span) {
        self.ends.push(node.end);
        self.seek(node.start);
    }

    #[inline]
    pub fn leave(&mut self) {
        let end = self.ends.pop().expect("a node was entered");
        self.seek(end);
    }

    /// Adds the comments that go before one of these literals to `due`.
    #[inline]
    pub fn literal(&mut self, alike: &[u16], due: &mut Vec<Remark<'t>>) {
        let end = self.ends.last().copied().unwrap_or(0);
        if self.next < end.max(self.cursor) {
            let span = self.find(alike, end).unwrap_or(Span::new(self.cursor, self.cursor));
            self.token(span, due);
        }
    }

    /// Adds the comments that go before the token at `span` to `due`.
    #[inline]
    pub fn token(&mut self, span: Span, due: &mut Vec<Remark<'t>>) {
        while self.next < span.start {
            due.push(self.take());
        }
        self.seek(span.end);
    }

    /// Adds the comments after the last token to `due`.
    pub fn finish(&mut self, due: &mut Vec<Remark<'t>>) {
        while !self.comments.is_empty() {
            due.push(self.take());
        }
    }

    #[inline]
    fn seek(&mut self, offset: u32) {
        self.cursor = offset;
        if offset <= self.next {
            self.edge = self.edge.max(Some(offset));
        }
    }

    fn find(&self, alike: &[u16], end: u32) -> Option<Span> {
        let near = self.terminals.from(self.cursor).take(REACH);
        near.take_while(|it| it.1.end <= end).find(|it| alike.contains(&it.0)).map(|it| it.1)
    }

    fn take(&mut self) -> Remark<'t> {
        let (comment, mut start) = (self.comments[0], self.edge);
        self.comments = &self.comments[1..];
        self.next = self.comments.first().map_or(u32::MAX, |it| it.start);
        self.edge = Some(comment.end);
        // A row of comments is lexed once, not once for each.
        if self.ahead <= comment.start {
            self.ahead = u32::MAX;
            for (_, span) in self.terminals.from(start.unwrap_or(0)) {
                if span.start > comment.start {
                    self.ahead = span.start;
                    break;
                }
                start = Some(span.end);
            }
        }
        let end =
            Some(self.ahead.min(self.next)).filter(|&it| it < u32::MAX).unwrap_or(comment.end);
        let room = Span::new(start.unwrap_or(comment.start), end);
        Remark::new(self.input, comment, room, self.terminals.depth(comment))
    }
}
