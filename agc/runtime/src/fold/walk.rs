//! The fold over a tree.

use super::parts::{Parts, Tokens};
use super::stack::{Carrier, Dispatch};
use crate::tree::{AnyNode, ChildKind, ChildShape, Count, Field, Language, Sort, Store};

enum Step {
    Enter(AnyNode),
    /// The node's children lie in `fields` from the last number on.
    Leave(AnyNode, u16, usize),
    /// The same, and the child whose nodes come next. Only for an algebra that has contexts.
    Descend(AnyNode, u16, usize, u32),
    /// Those nodes, which had a context of their own, are done.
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
        let node = match step {
            Step::Enter(node) => node,
            Step::Descend(node, variant, base, at) => {
                let (parent, at) = (parts(store, node, variant, &fields[base..]), at as usize);
                let entered = D::enter(algebra, &parent, at, steps.len());
                if crate::tree::converted(entered.map_err(|refusal| refusal.message)) {
                    steps.push(Step::Ascend);
                }
                let (child, field) = (&shapes(node.sort, variant)[at], &mut fields[base + at]);
                if let (ChildKind::Node(sort), Count::One) = (child.kind, child.count) {
                    AnyNode { sort, index: field.start }
                } else {
                    schedule(store, child, field, &mut elements, &mut steps);
                    continue;
                }
            }
            Step::Ascend => {
                D::leave(algebra, steps.len());
                continue;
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
                let parts = parts(store, node, variant, &fields[base..]);
                let value = stacks.apply(algebra, &parts).map_err(|refusal| refusal.message);
                done.push(crate::tree::converted(value));
                fields.truncate(base);
                continue;
            }
        };
        let base = fields.len();
        let variant = store.arenas.arena(node.sort).unpack(node.index, &mut fields);
        steps.push(Step::Leave(node, variant, base));
        let children = shapes(node.sort, variant).iter().zip(&mut fields[base..]);
        for (at, (child, field)) in children.enumerate().rev() {
            if !has_contexts {
                schedule(store, child, field, &mut elements, &mut steps);
            } else if matches!(child.kind, ChildKind::Node(_)) && field.is_present() {
                steps.push(Step::Descend(node, variant, base, at as u32));
            }
        }
    }
    stacks.stack().one(done[0])
}

/// Adds a step for each node of a child, and notes in `field` how many they are.
#[inline(always)]
fn schedule<L: Language>(
    store: &Store<L>,
    child: &ChildShape,
    field: &mut Field,
    elements: &mut Vec<Field>,
    steps: &mut Vec<Step>,
) {
    let ChildKind::Node(sort) = child.kind else { return };
    if child.count == Count::One {
        return steps.push(Step::Enter(AnyNode { sort, index: field.start }));
    }
    store.elements(child, *field, elements);
    field.len = elements.len() as u32;
    let below = elements.drain(..).map(|it| AnyNode { sort, index: it.start });
    steps.extend(below.rev().map(Step::Enter));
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
