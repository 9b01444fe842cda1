//! The tokens and hints of a subtree, from left to right.

use super::outline::{Outliner, Piece};
use super::{Hint, Printable, Step, Surroundings};
use crate::tree::{AnyNode, Forest, Token};

/// Receives a subtree. The brackets of a node come outside its `enter` and `leave`.
pub(super) trait Visitor {
    fn literal(&mut self, _literal: u16) {}
    fn token(&mut self, _token: Token) {}
    fn hint(&mut self, _hint: Hint) {}
    fn enter(&mut self, _node: AnyNode) {}
    fn leave(&mut self) {}

    /// Whether the rest is of no use.
    fn has_failed(&self) -> bool {
        false
    }

    fn bracket(&mut self, steps: &[Step]) {
        for step in steps {
            match *step {
                Step::Word(literal) => self.literal(literal),
                Step::Lay(hint) => self.hint(hint),
                _ => unreachable!("a bracket is made of literals and hints"),
            }
        }
    }
}

/// A node that has been entered.
struct Frame {
    /// Where its outline starts.
    start: usize,
    /// The piece of its parent that comes after it.
    resume: usize,
    /// Its sort, if it is in brackets.
    bracketed: Option<u16>,
}

/// Returns whether the parser could have built the subtree.
pub(super) fn walk<L: Printable>(
    forest: Forest<'_, '_, L>,
    root: AnyNode,
    visitor: &mut impl Visitor,
) -> bool {
    let brackets = |sort: u16| &L::NOTATION.sorts[usize::from(sort)].brackets;
    let mut outliner = Outliner::new(forest);
    outliner.pieces.push(Piece::Node { node: root, child: 0, around: Surroundings::default() });
    let (mut frames, mut next) = (Vec::new(), 0);
    loop {
        while let Some(&piece) = outliner.pieces.get(next) {
            next += 1;
            match piece {
                Piece::Literal(literal) => visitor.literal(literal),
                Piece::Token(token) => visitor.token(token),
                Piece::Hint(hint) => visitor.hint(hint),
                Piece::Node { node, around, .. } => {
                    let start = outliner.pieces.len();
                    let bracketed = outliner.outline(node, around).then_some(node.sort);
                    if bracketed.is_some() {
                        visitor.bracket(brackets(node.sort)[0]);
                    }
                    visitor.enter(node);
                    frames.push(Frame { start, resume: next, bracketed });
                    next = start;
                }
            }
        }
        let Some(frame) = frames.pop().filter(|_| !visitor.has_failed()) else {
            return outliner.is_exact;
        };
        visitor.leave();
        if let Some(sort) = frame.bracketed {
            visitor.bracket(brackets(sort)[1]);
        }
        outliner.pieces.truncate(frame.start);
        next = frame.resume;
    }
}
