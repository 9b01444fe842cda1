//! A parse for an algebra that has contexts.
//!
//! A context comes from a node's ancestors, which the parser completes later. So the parse only
//! records its nodes, and one loop over that record then feeds the algebra.

use super::builder::Builder;
use super::driver::{check_len, diagnose};
use super::error::ParseError;
use super::folder::{drive_program, fold_text};
use super::grammar::Grammar;
use super::input::Input;
use crate::fold::{Carrier, Dispatch, Parts, Tokens, Unstored};
use crate::tree::{ChildKind, Count, Field, Language, to_index};
use crate::{Diagnostic, Span};
use std::marker::PhantomData;

/// [`fold_text`], for a grammar whose algebras may have contexts.
pub fn fold_text_in_context<'t, G: Grammar, S, D, A: ?Sized>(
    text: &'t str,
    algebra: &mut A,
) -> Result<D::Value, ParseError>
where
    D: Dispatch<'t, A, Language = G::Language> + Carrier<S>,
{
    if !D::begin(algebra) {
        return fold_text::<G, S, D, A>(text, algebra);
    }
    check_len(text.len())?;
    let (input, stacks, mut recorder) = (Input::new(text), D::default(), Recorder::new(text));
    let last = |it: &Recorder<'_, _>| it.nodes[it.nodes.len() - 1].span;
    let root = drive_program::<G, _>(&input, &mut recorder, last);
    let root = root.and_then(|root| recorder.replay(&stacks, algebra).map(|()| root).map_err(Some));
    drop(recorder);
    match root {
        Ok(root) => Ok(stacks.stack().one(root)),
        Err(refusal) => Err(diagnose::<G>(text, &input, 0, refusal)),
    }
}

/// The end of a list of [`Descent`]s.
const NONE: u32 = u32::MAX;

struct Node {
    production: (u16, u16),
    span: Span,
    /// Where its children start in `fields`.
    fields: u32,
    /// The first node of its subtree.
    first: u32,
    /// The outermost of the steps to a child that starts with it.
    descents: u32,
}

/// A step from a node to one of its children.
struct Descent {
    parent: u32,
    child: u32,
    /// The last node of that child.
    last: u32,
    /// The step after it, towards the same first node.
    next: u32,
}

struct Recorder<'t, L> {
    /// Children first.
    nodes: Vec<Node>,
    /// That of a node says where its value will lie in the stack of its sort.
    fields: Vec<Field>,
    descents: Vec<Descent>,
    /// How many values each of those stacks will have.
    heights: Vec<u32>,
    tokens: Unstored<'t>,
    language: PhantomData<L>,
}

impl<'t, L: Language> Recorder<'t, L> {
    fn new(input: &'t str) -> Self {
        Self {
            nodes: Vec::new(),
            fields: Vec::new(),
            descents: Vec::new(),
            heights: vec![0; L::SHAPE.sorts.len()],
            tokens: Unstored { input, ..Unstored::default() },
            language: PhantomData,
        }
    }

    #[inline]
    fn parts(&self, node: &Node) -> Parts<'_, 't, L> {
        Parts {
            production: node.production,
            span: node.span,
            children: &self.fields[node.fields as usize..],
            tokens: Tokens::Unstored(&self.tokens),
        }
    }

    /// Makes the calls that a walk over the tree would.
    fn replay<A: ?Sized, D>(&self, stacks: &D, algebra: &mut A) -> Result<(), Diagnostic>
    where
        D: Dispatch<'t, A, Language = L>,
    {
        // The last nodes of the children that have a context of their own, innermost last.
        let mut ends = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let mut next = node.descents;
            while let Some(descent) = self.descents.get(next as usize) {
                let parent = self.parts(&self.nodes[descent.parent as usize]);
                if D::enter(algebra, &parent, descent.child as usize, descent.last as usize)? {
                    ends.push(descent.last as usize);
                }
                next = descent.next;
            }
            stacks.apply(algebra, &self.parts(node))?;
            if ends.pop_if(|last| *last == index).is_some() {
                D::leave(algebra, index);
            }
        }
        Ok(())
    }
}

impl<L: Language> Builder for Recorder<'_, L> {
    #[inline]
    fn token(&mut self, _: u16, text: &str, span: Span) -> Result<Field, String> {
        Ok(self.tokens.token(text, span))
    }

    fn respell(&mut self, _: Field, _: Span, spelling: &'static str) -> Field {
        self.tokens.spelt(spelling)
    }

    #[inline]
    fn nodes(&mut self, _: u16, elements: &[Field]) -> Field {
        Field { start: elements[0].start, len: elements.len() as u32 }
    }

    fn tokens(&mut self, elements: &[Field]) -> Field {
        self.tokens.list(elements)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // So that its shape is a constant.
    fn node(&mut self, sort: u16, variant: u16, children: &[Field], span: Span) -> Field {
        let shapes = L::SHAPE.production(sort, variant).children;
        let parent = to_index(self.nodes.len());
        // The subtrees of the children are the last that were recorded.
        let mut first = parent;
        for (child, (shape, field)) in shapes.iter().zip(children).enumerate().rev() {
            let (ChildKind::Node(sort), true) = (shape.kind, field.is_present()) else { continue };
            self.heights[usize::from(sort)] = field.start;
            let last = first - 1;
            for _ in 0..if shape.count == Count::Many { field.len } else { 1 } {
                first = self.nodes[first as usize - 1].first;
            }
            let outermost = &mut self.nodes[first as usize].descents;
            let next = std::mem::replace(outermost, self.descents.len() as u32);
            self.descents.push(Descent { parent, child: child as u32, last, next });
        }
        let (production, fields) = ((sort, variant), to_index(self.fields.len()));
        self.fields.extend_from_slice(children);
        self.nodes.push(Node { production, span, fields, first, descents: NONE });
        let height = &mut self.heights[usize::from(sort)];
        *height += 1;
        Field::index(*height - 1)
    }
}
