//! What a generated parser can do at the end of a rule.
//!
//! Each call has constant arguments, so an optimised build inlines it down to a few moves.

use super::builder::Builder;
use crate::Span;
use crate::tree::Field;

/// A symbol on the parser's stack.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub state: u32,
    pub value: Field,
    /// With its brackets, unlike the span of its node.
    pub span: Span,
}

/// Where a child comes from. The first number is a position in the rule's right side.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// That node or token.
    At(usize),
    /// That literal, with this spelling.
    Spelt(usize, &'static str),
    /// Nowhere: it would have stood before that position.
    Absent(usize),
    /// That list, of nodes of this sort.
    Nodes(usize, u16),
    /// That list of tokens.
    Tokens(usize),
    /// That group's child with this number.
    Part(usize, usize),
}

/// A rule that has been read to its end.
pub struct Reduction<'a, B> {
    pub(super) builder: &'a mut B,
    /// The contents of the lists and groups on the stack, whose values are ranges of this.
    pub(super) pending: &'a mut Vec<Field>,
    pub(super) right: &'a [Entry],
    pub(super) span: Span,
}

impl<B: Builder> Reduction<'_, B> {
    /// Builds a node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node<const N: usize>(mut self, sort: u16, variant: u16, sources: [Source; N]) -> Field {
        let fields = self.gather(sources);
        self.builder.node(sort, variant, &fields, self.span)
    }

    /// Yields one symbol, as a bracket does.
    #[inline]
    pub fn pass(self, position: usize) -> Field {
        self.right[position].value
    }

    /// Yields the only symbol, a literal, with this spelling.
    pub fn spelt(self, spelling: &'static str) -> Field {
        self.builder.respell(self.right[0].value, self.span, spelling)
    }

    /// Starts a list.
    #[inline]
    pub fn first(self, position: usize) -> Field {
        self.pending.push(self.right[position].value);
        Field::index(self.pending.len() as u32 - 1)
    }

    /// Extends the list that the rule starts with.
    #[inline]
    pub fn next(self, position: usize) -> Field {
        let list = self.right[0].value;
        self.pending.push(self.right[position].value);
        Field { len: list.len + 1, ..list }
    }

    /// Keeps the children of an optional group until their node is built.
    pub fn group<const N: usize>(mut self, sources: [Source; N]) -> Field {
        let fields = self.gather(sources);
        let start = self.pending.len() as u32;
        self.pending.extend(fields);
        Field { start, len: N as u32 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gather<const N: usize>(&mut self, sources: [Source; N]) -> [Field; N] {
        let mut fields = [Field::absent(0); N];
        let mut first_used = None;
        for index in 0..N {
            let mut contents = |position: usize| {
                let range = self.right[position].value.range();
                first_used.get_or_insert(range.start);
                &self.pending[range]
            };
            fields[index] = match sources[index] {
                Source::At(position) => self.right[position].value,
                Source::Spelt(position, text) => respell(self.builder, &self.right[position], text),
                Source::Absent(0) => Field::absent(self.span.start),
                Source::Absent(position) => {
                    Field::absent(self.right[position - 1].span.end.max(self.span.start))
                }
                Source::Nodes(position, sort) => self.builder.nodes(sort, contents(position)),
                Source::Tokens(position) => self.builder.tokens(contents(position)),
                Source::Part(position, part) => contents(position)[part],
            };
        }
        if let Some(start) = first_used {
            self.builder.release(self.pending, start);
            self.pending.truncate(start);
        }
        fields
    }
}

/// Out of line, since the loop of `gather` is unrolled only while it is small.
#[inline(never)]
fn respell(builder: &mut impl Builder, literal: &Entry, spelling: &'static str) -> Field {
    builder.respell(literal.value, literal.span, spelling)
}
