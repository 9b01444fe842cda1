//! Finds the place of each comment among the tokens that are printed.
//!
//! A tree keeps no positions of literals, so they are found by lexing the input again. A tree that
//! is as it was parsed prints its tokens in order, so `following` can place comments as it is
//! printed. Any other takes a walk of its own, in `matching`. So does a language whose line ends
//! are tokens, where a comment may have to wait for one.

mod following;
mod margin;
mod matching;

use super::walk::Choice;
use super::{Printable, Step};
use crate::Span;
use crate::tree::{AnyNode, Forest};
use std::borrow::Cow;

pub(super) use following::Follower;
pub(super) use margin::{Margin, restore_margins};

/// How many tokens of the input, such as needless brackets, are skipped to find a literal.
const REACH: usize = 32;

/// A comment, ready to be written.
pub(super) struct Remark<'t> {
    /// Without its margin.
    pub text: Cow<'t, str>,
    /// `None` if it has one line.
    pub margin: Option<Margin<'t>>,
    /// The line ends between it and its neighbour in the input, up to two.
    pub breaks_before: u8,
    pub breaks_after: u8,
}

impl<'t> Remark<'t> {
    /// `room` reaches from the lexeme before `comment` to the one after it.
    fn new(input: &'t str, comment: Span, room: Span) -> Self {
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
            margin: lines.as_ref().map(|it| it.0),
            text: lines.map_or(text.into(), |it| it.1.into()),
        }
    }
}

/// A comment without the white space before it and its line end, which its pattern may take in.
pub(super) fn bare(comment: &str) -> &str {
    let text = comment.trim_ascii_start();
    text.strip_suffix('\n').unwrap_or(text).trim_end_matches('\r')
}

/// The comments to print with a node.
pub(super) enum Comments<'t> {
    /// The last first, each with how many printed tokens come before it.
    Placed(Vec<(usize, Remark<'t>)>),
    Following(Follower<'t>),
}

impl<'t> Comments<'t> {
    pub const NONE: Self = Self::Placed(Vec::new());

    /// All for a whole tree, and else those inside `node`. An abstract node is no text of the
    /// language, so it has none.
    pub fn of<L: Printable>(
        forest: Forest<'_, 't, L>,
        node: AnyNode,
        choices: Option<&[Choice]>,
    ) -> Self {
        let (store, input) = (forest.store, forest.store.text.input());
        let Some(lexicon) = L::NOTATION.lexicon.filter(|_| !store.comments.is_empty()) else {
            return Self::NONE;
        };
        let variant = usize::from(forest.unpack(node, &mut Vec::new()));
        if let [Step::Abstract, ..] = L::NOTATION.sorts[usize::from(node.sort)].productions[variant]
        {
            return Self::NONE;
        }
        let (span, comments) = inside(forest, node);
        if comments.is_empty() {
            Self::NONE
        } else if is_parsed(forest, node) && (lexicon.first)("\n").is_none() {
            Self::Following(Follower::new(lexicon, input, span, comments))
        } else {
            Self::Placed(matching::place(forest, node, choices, lexicon, span, comments))
        }
    }
}

/// Whether the subtree is as the parser built it.
pub(super) fn is_parsed<L: Printable>(forest: Forest<'_, '_, L>, node: AnyNode) -> bool {
    forest.store.is_parsed && node.index < forest.store.arenas.arena(node.sort).count()
}

/// The part of the input that `node` stands for, and the comments there.
pub(super) fn inside<'t, L: Printable>(
    forest: Forest<'_, 't, L>,
    node: AnyNode,
) -> (Span, &'t [Span]) {
    let (store, input) = (forest.store, forest.store.text.input());
    let root = store.root_node();
    let is_made = node.index >= store.arenas.arena(node.sort).count();
    let mut span = forest.span(node);
    if node == root || is_made && node.sort == root.sort && span == forest.span(root) {
        span = Span::new(0, input.len() as u32);
    }
    let all = &store.comments[store.comments.partition_point(|it| it.start < span.start)..];
    (span, &all[..all.partition_point(|it| it.end <= span.end)])
}
