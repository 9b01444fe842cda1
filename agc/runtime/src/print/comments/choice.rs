//! Chooses the way to place the comments of a node.

use super::following::Follower;
use super::input::{inside, is_parsed};
use super::matching;
use super::remark::Remark;
use crate::parse::Terminals;
use crate::print::notation::{Printable, Step};
use crate::print::walk::{Choice, Kept};
use crate::tree::{AnyNode, Forest};

/// The comments to print with a node.
pub(in crate::print) enum Comments<'t> {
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
        (choices, kept): (Option<&[Choice]>, &Kept),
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
            Self::Following(Follower::new(
                Terminals::new(lexicon, store, span),
                input,
                span,
                comments,
            ))
        } else {
            Self::Placed(matching::place(forest, node, (choices, kept), lexicon, span, comments))
        }
    }
}
