//! One comment, and the line ends around it.

use super::margin::Margin;
use crate::Span;
use crate::print::located::bare;
use std::borrow::Cow;

/// A comment, ready to be written.
pub(in crate::print) struct Remark<'t> {
    /// Without its margin.
    pub text: Cow<'t, str>,
    /// `None` if it has one line.
    pub margin: Option<Margin<'t>>,
    /// The line ends between it and its neighbour in the input, up to two.
    pub breaks_before: u8,
    pub breaks_after: u8,
    /// How many of the blocks that end before the next token it is indented like.
    pub depth: u32,
}

impl<'t> Remark<'t> {
    /// `room` reaches from the lexeme before `comment` to the one after it.
    pub(super) fn new(input: &'t str, comment: Span, room: Span, depth: u32) -> Self {
        let breaks = |from: u32, to: u32| {
            let between = input[from as usize..to as usize].bytes();
            between.filter(|&it| it == b'\n').take(2).count() as u8
        };
        let whole = &input[comment.range()];
        let (start, text) = (comment.end - whole.trim_ascii_start().len() as u32, bare(whole));
        let lines = text.contains('\n').then(|| Margin::remove(&input[..start as usize], text));
        Self {
            breaks_before: breaks(room.start, start),
            breaks_after: breaks(start + text.len() as u32, room.end),
            depth,
            margin: lines.as_ref().map(|it| it.0),
            text: lines.map_or(text.into(), |it| it.1.into()),
        }
    }
}
