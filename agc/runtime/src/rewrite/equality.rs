//! Whether two subtrees are the same apart from their positions.

use super::node::{Element, Node};
use crate::tree::ChildKind;

impl Node<'_> {
    /// Whether both have the same productions and the same text in each token, wherever they
    /// stand. They may belong to different trees of one grammar.
    pub fn is_like(self, other: Node<'_>) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            let ((variant, shape), (other_variant, _)) =
                (left.open(&mut Vec::new()), right.open(&mut Vec::new()));
            if (left.shown().sort, variant) != (right.shown().sort, other_variant) {
                return false;
            }
            for ((left, right), shape) in left.children().zip(right.children()).zip(shape.children)
            {
                let (left, right) = (left.elements(), right.elements());
                let is_same = left.len() == right.len()
                    && left.zip(right).all(|pair| match pair {
                        (Element::Node(left), Element::Node(right)) => {
                            pending.push((left, right));
                            true
                        }
                        (Element::Token(left, _), Element::Token(right, _)) => {
                            left == right || shape.kind == ChildKind::Flag
                        }
                        _ => false,
                    });
                if !is_same {
                    return false;
                }
            }
        }
        true
    }
}
