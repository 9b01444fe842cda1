//! The parts of a file that an editor can hide.

use super::file::File;
use crate::answers::TokenKind;
use crate::{Child, Element, Node, Span};
use std::cmp::Reverse;

/// Several lines, of which the first stays visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// It ends on the last line to hide.
    pub span: Span,
    pub is_comment: bool,
}

impl File {
    /// In order, and for each line only the longest that starts there.
    pub fn folds(&self) -> Vec<Fold> {
        let phrases = self.phrases().into_iter().map(|span| Fold { span, is_comment: false });
        let comments =
            self.comment_blocks().into_iter().map(|span| Fold { span, is_comment: true });
        let mut all: Vec<_> =
            phrases.chain(comments).filter(|it| self.has_lines(it.span)).collect();
        all.sort_by_cached_key(|it| (self.line(it.span.start).start, Reverse(it.span.end)));
        all.dedup_by_key(|it| self.line(it.span.start).start);
        all
    }

    fn phrases(&self) -> Vec<Span> {
        let (mut pending, mut spans) =
            (Vec::from_iter(self.tree().map(|it| it.root())), Vec::new());
        while let Some(node) = pending.pop() {
            let span = node.span();
            if self.has_lines(span) {
                spans.extend(has_head(node).then(|| self.without_closer(span)));
                spans.extend(node.children().filter_map(|it| self.indented(it)));
                let below = node.children().flat_map(|it| it.elements());
                pending.extend(below.filter_map(Element::node));
            }
        }
        spans
    }

    /// A child that starts a deeper line, from the token before it. So an `else` has a fold.
    fn indented(&self, child: Child<'_>) -> Option<Span> {
        let mut spans = child.elements().map(Element::span);
        let first = spans.next().filter(|it| it.start < it.end)?;
        let (line, all) = (self.line(first.start), self.lexemes());
        let earlier = &all[..all.partition_point(|it| it.span.start < first.start)];
        let before = earlier.iter().rfind(|it| it.terminal.is_some())?.span;
        let is_deeper = self.margin(line) > self.margin(self.line(before.start));
        is_deeper.then(|| before.to(spans.next_back().unwrap_or(first)))
    }

    /// Leaves out a last line that stands no deeper than the first, and starts with a literal.
    fn without_closer(&self, span: Span) -> Span {
        let (first, last) = (self.line(span.start), self.line(span.end - 1));
        let closer = self.lexeme_at(last.start + self.margin(last));
        let is_closer = closer.is_some_and(|it| {
            matches!(it.kind, None | Some(TokenKind::Keyword | TokenKind::Operator))
        });
        let stays = is_closer && self.margin(last) <= self.margin(first) && last.start > span.start;
        if stays {
            Span::new(span.start, last.start - 1)
        } else {
            Span::new(span.start, span.end.min(last.end))
        }
    }

    /// Each comment, and as one those that start consecutive lines.
    fn comment_blocks(&self) -> Vec<Span> {
        let starts_line = |span: Span| {
            let line = self.line(span.start);
            line.start + self.margin(line) == span.start
        };
        let mut blocks = Vec::<Span>::new();
        for &comment in self.tree().map_or(&[][..], |it| it.comments()) {
            let len = self.text()[comment.range()].trim_end().len();
            let comment = Span::new(comment.start, comment.start + len as u32);
            let follows = |last: &&mut Span| {
                self.line(last.end).end + 1 == self.line(comment.start).start
                    && starts_line(**last)
                    && starts_line(comment)
            };
            match blocks.last_mut().filter(follows) {
                Some(last) => last.end = comment.end,
                None => blocks.push(comment),
            }
        }
        blocks
    }

    pub(super) fn line(&self, offset: u32) -> Span {
        self.source().line_around(offset as usize)
    }

    /// The bytes of white space that a line starts with.
    pub(super) fn margin(&self, line: Span) -> u32 {
        self.text()[line.range()].bytes().take_while(|it| matches!(it, b' ' | b'\t')).count() as u32
    }

    fn has_lines(&self, span: Span) -> bool {
        self.line(span.start).end < span.end
    }
}

/// Whether its first line tells what it is. That of a mere list belongs to an element, and a node
/// that only wraps another leaves the fold to that.
fn has_head(node: Node<'_>) -> bool {
    let span = node.span();
    node.children().all(|child| match child.elements().next() {
        Some(Element::Node(first)) if child.is_list() => first.span().start != span.start,
        Some(Element::Node(only)) => only.span() != span,
        _ => true,
    })
}
