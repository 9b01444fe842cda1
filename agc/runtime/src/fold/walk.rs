//! The fold over a tree.

use super::parts::{Parts, Tokens};
use super::stack::{Carrier, Dispatch};
use crate::tree::{AnyNode, ChildKind, Field, Language, Sort, Store};

enum Step {
    Enter(AnyNode),
    /// The node's children lie in `fields` from the last number on.
    Leave(AnyNode, u16, usize),
}

/// `tree.fold(root, algebra)`: children first and from left to right, as the parser goes.
pub fn fold<'t, A: ?Sized, S: Sort, D>(
    store: &'t Store<S::Language>,
    algebra: &mut A,
    root: S,
) -> D::Value
where
    D: Dispatch<'t, A, Language = S::Language> + Carrier<S>,
{
    let stacks = D::default();
    let mut steps = vec![Step::Enter(store.erase(root))];
    let (mut fields, mut elements) = (Vec::new(), Vec::new());
    // Where the values of the nodes that await their parent lie in their stacks.
    let mut done: Vec<Field> = Vec::new();
    let shapes = |sort, variant| S::Language::SHAPE.production(sort, variant).children;
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(node) => {
                let base = fields.len();
                let variant = store.arenas.arena(node.sort).unpack(node.index, &mut fields);
                steps.push(Step::Leave(node, variant, base));
                for (child, field) in
                    shapes(node.sort, variant).iter().zip(&mut fields[base..]).rev()
                {
                    let ChildKind::Node(sort) = child.kind else { continue };
                    store.elements(child, *field, &mut elements);
                    field.len = elements.len() as u32;
                    let below = elements.drain(..).map(|it| AnyNode { sort, index: it.start });
                    steps.extend(below.rev().map(Step::Enter));
                }
            }
            Step::Leave(node, variant, base) => {
                for (child, field) in
                    shapes(node.sort, variant).iter().zip(&mut fields[base..]).rev()
                {
                    if matches!(child.kind, ChildKind::Node(_)) && field.is_present() {
                        let first = done.len() - field.len as usize;
                        field.start = done[first].start;
                        done.truncate(first);
                    }
                }
                let parts = Parts {
                    production: (node.sort, variant),
                    span: store.arenas.arena(node.sort).span(node.index),
                    children: &fields[base..],
                    tokens: Tokens::Stored(store),
                };
                let value = stacks.apply(algebra, &parts).map_err(|refusal| refusal.message);
                done.push(crate::tree::converted(value));
                fields.truncate(base);
            }
        }
    }
    stacks.stack().one(done[0])
}
