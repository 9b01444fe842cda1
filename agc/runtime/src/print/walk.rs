//! The tokens and hints of a subtree, from left to right.

use super::notation::{Hint, Printable, Step};
use super::outline::{Flaws, Outliner, Piece, Surroundings};
use crate::tree::{AnyNode, Forest, Token};
use rustc_hash::FxHashMap;

/// For a node, 0 or else one more than the number of its bracket. For a spare part, 1 to write it.
/// For a separator, its number in its choice.
pub(super) type Choice = u16;

/// The numbers of the brackets that nodes had in the input, the innermost first.
pub(super) type Kept = FxHashMap<AnyNode, Vec<u16>>;

/// Receives a subtree. The brackets of a node come outside its `enter` and `leave`.
pub(super) trait Visitor {
    /// Takes a literal, and all that the input may have in its place.
    fn literal(&mut self, _literal: u16, _alike: &[u16]) {}
    fn token(&mut self, _token: Token, _class: u16) {}
    fn hint(&mut self, _hint: Hint) {}
    /// Comes before a node and its brackets, of which it takes the numbers.
    fn approach(&mut self, _node: AnyNode, _brackets: &[u16]) {}
    fn enter(&mut self, _node: AnyNode, _variant: u16) {}
    fn leave(&mut self) {}

    fn bracket(&mut self, steps: &[Step]) {
        for step in steps {
            match *step {
                Step::Word(literal) => self.literal(literal, &[literal]),
                Step::Lay(hint) => self.hint(hint),
                _ => unreachable!("a bracket is made of literals and hints"),
            }
        }
    }
}

/// A node that has been entered.
struct Frame<'k> {
    /// Where its outline starts.
    start: usize,
    /// The piece of its parent that comes after it.
    resume: usize,
    /// Its sort and the choice of its bracket.
    bracket: (u16, Choice),
    /// The brackets that it has instead.
    kept: &'k [u16],
}

/// Without `choices`, precedence decides on the brackets and no spare part is written.
pub(super) fn walk<L: Printable>(
    forest: Forest<'_, '_, L>,
    root: AnyNode,
    choices: Option<&[Choice]>,
    kept: &Kept,
    visitor: &mut impl Visitor,
) -> Flaws {
    let sides = |(sort, choice): (u16, Choice)| {
        let (number, sort) = (choice.checked_sub(1)?, &L::NOTATION.sorts[usize::from(sort)]);
        Some(sort.declared(number.into()).unwrap_or(sort.brackets))
    };
    let mut choices = choices.map(|it| it.iter().copied());
    let mut outliner = Outliner::new(forest);
    outliner.pieces.push(Piece::Node { node: root, child: 0, around: Surroundings::default() });
    let (mut frames, mut next) = (Vec::new(), 0);
    loop {
        while let Some(&piece) = outliner.pieces.get(next) {
            next += 1;
            match piece {
                Piece::Literal(literal) => visitor.literal(literal, &[literal]),
                Piece::Either(all) => {
                    let choice = choices.as_mut().and_then(Iterator::next).unwrap_or(0);
                    visitor.literal(all[usize::from(choice)], all);
                }
                Piece::Token(token, class) => visitor.token(token, class),
                Piece::Spare(len) => {
                    if choices.as_mut().and_then(Iterator::next) != Some(1) {
                        next += len as usize;
                    }
                }
                Piece::Hint(hint) => visitor.hint(hint),
                Piece::Node { node, around, .. } => {
                    let start = outliner.pieces.len();
                    let kept = L::NOTATION.style.brackets.and_then(|_| kept.get(&node));
                    let around = if kept.is_some() { Surroundings::default() } else { around };
                    let (choice, variant) = match choices.as_mut().and_then(Iterator::next) {
                        Some(choice) => (choice, outliner.outline_with_spares(node)),
                        None => (outliner.outline(node, around).into(), outliner.variant),
                    };
                    let bracket = (node.sort, if kept.is_some() { 0 } else { choice });
                    let kept = kept.map_or(&[][..], Vec::as_slice);
                    match bracket.1.checked_sub(1) {
                        Some(number) => visitor.approach(node, &[number]),
                        None => visitor.approach(node, kept),
                    }
                    if let Some([open, _]) = sides(bracket) {
                        visitor.bracket(open);
                    }
                    for [open, _] in kept.iter().rev().filter_map(|it| sides((node.sort, it + 1))) {
                        visitor.bracket(open);
                    }
                    visitor.enter(node, variant);
                    frames.push(Frame { start, resume: next, bracket, kept });
                    next = start;
                }
            }
        }
        let Some(frame) = frames.pop() else {
            return outliner.flaws;
        };
        visitor.leave();
        if let Some([_, close]) = sides(frame.bracket) {
            visitor.bracket(close);
        }
        for [_, close] in frame.kept.iter().filter_map(|it| sides((frame.bracket.0, it + 1))) {
            visitor.bracket(close);
        }
        outliner.pieces.truncate(frame.start);
        next = frame.resume;
    }
}
