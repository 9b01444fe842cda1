//! The fold over a tree.

use super::parts::{Parts, Tokens};
use super::stack::{Carrier, Dispatch};
use crate::tree::{AnyNode, ChildKind, Field, Language, Sort, Store};

enum Step {
    Enter(AnyNode),
    /// The node's children lie in `fields` from the last number on.
    Leave(AnyNode, u16, usize),
    /// The same, and the child whose nodes come next. Only for an algebra that has contexts.
    Descend(AnyNode, u16, usize, u32),
    /// Those nodes are done.
    Ascend,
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
    let (stacks, has_contexts) = (D::default(), D::begin(algebra));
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
                let children = shapes(node.sort, variant).iter().zip(&mut fields[base..]);
                for (at, (child, field)) in children.enumerate().rev() {
                    let ChildKind::Node(sort) = child.kind else { continue };
                    store.elements(child, *field, &mut elements);
                    field.len = elements.len() as u32;
                    let descends = has_contexts && field.is_present();
                    if descends {
                        steps.push(Step::Ascend);
                    }
                    let below = elements.drain(..).map(|it| AnyNode { sort, index: it.start });
                    steps.extend(below.rev().map(Step::Enter));
                    if descends {
                        steps.push(Step::Descend(node, variant, base, at as u32));
                    }
                }
            }
            Step::Descend(node, variant, base, child) => {
                let parent = parts(store, node, variant, &fields[base..]);
                let entered = D::enter(algebra, &parent, child as usize);
                crate::tree::converted(entered.map_err(|refusal| refusal.message));
            }
            Step::Ascend => D::leave(algebra),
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
                let parts = parts(store, node, variant, &fields[base..]);
                let value = stacks.apply(algebra, &parts).map_err(|refusal| refusal.message);
                done.push(crate::tree::converted(value));
                fields.truncate(base);
            }
        }
    }
    stacks.stack().one(done[0])
}

#[inline]
fn parts<'a, 't, L: Language>(
    store: &'t Store<L>,
    node: AnyNode,
    variant: u16,
    children: &'a [Field],
) -> Parts<'a, 't, L> {
    let span = store.arenas.arena(node.sort).span(node.index);
    Parts { production: (node.sort, variant), span, children, tokens: Tokens::Stored(store) }
}
