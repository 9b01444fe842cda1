//! Finds the place of each comment among the tokens that are printed.
//!
//! A tree keeps no positions of literals, so they are found by lexing the input again. A tree that
//! is as it was parsed prints its tokens in order, so `following` can place comments as it is
//! printed. Any other takes a walk of its own, in `matching`. So does a language whose line ends
//! are tokens, where a comment may have to wait for one.

mod following;
mod input;
mod margin;
mod matching;
mod remark;

use super::notation::{Printable, Step};
use super::walk::Choice;
use crate::tree::{AnyNode, Forest};

pub(super) use following::Follower;
pub(super) use input::{inside, is_parsed};
pub(super) use margin::{Margin, restore_margins};
pub(super) use remark::Remark;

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
