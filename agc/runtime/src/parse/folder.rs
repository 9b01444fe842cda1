//! A parse that feeds an algebra, and keeps no more than the parser's stack refers to.

use super::builder::Builder;
use super::driver::{check_len, diagnose, drive};
use super::error::ParseError;
use super::grammar::Grammar;
use super::input::Input;
use super::scanner::Scanner;
use crate::fold::{Carrier, Dispatch, Parts, Tokens, Unstored};
use crate::tree::{ChildKind, Count, Field, Language};
use crate::{Diagnostic, Span};

/// `parse_with(text, algebra)`, for a grammar whose start sort has the id `S`.
pub fn fold_text<'t, G: Grammar, S, D, A: ?Sized>(
    text: &'t str,
    algebra: &mut A,
) -> Result<D::Value, ParseError>
where
    D: Dispatch<'t, A, Language = G::Language> + Carrier<S>,
{
    check_len(text.len())?;
    let input = Input::new(text);
    let tokens = Unstored { input: text, ..Unstored::default() };
    let (stacks, last) = (D::default(), Span::default());
    let mut folder = Folder { algebra, stacks, tokens, refusal: None, last };
    let root = drive_program::<G, _>(&input, &mut folder, |it| it.last);
    match (root, folder.refusal) {
        (Ok(root), None) => Ok(folder.stacks.stack().one(root)),
        (_, refusal) => Err(diagnose::<G>(text, &input, 0, refusal)),
    }
}

/// Parses `input` as the start sort, or as its only file. `last` tells where the last node stands.
pub(super) fn drive_program<G: Grammar, B: Builder>(
    input: &Input<'_>,
    builder: &mut B,
    last: impl FnOnce(&B) -> Span,
) -> Result<Field, Option<Diagnostic>> {
    let root = drive(&mut Scanner::<G>::new(input).without_comments(), 0, builder)?;
    let Some(list) = G::FILES else { return Ok(root) };
    let (files, span) = (builder.nodes(list.sort, &[root]), last(builder));
    Ok(builder.node(G::Language::SHAPE.start, list.variant, &[files], span))
}

struct Folder<'a, 't, A: ?Sized, D> {
    algebra: &'a mut A,
    stacks: D,
    tokens: Unstored<'t>,
    /// A token is converted when its node is complete. After a failure the algebra sees no more.
    refusal: Option<Diagnostic>,
    /// Where the last node stands.
    last: Span,
}

impl<'t, A: ?Sized, D: Dispatch<'t, A>> Builder for Folder<'_, 't, A, D> {
    #[inline]
    fn token(&mut self, _: u16, text: &str, span: Span) -> Result<Field, String> {
        if self.refusal.is_some() {
            return Err(String::new());
        }
        Ok(self.tokens.token(text, span))
    }

    fn respell(&mut self, _: Field, _: Span, spelling: &'static str) -> Field {
        self.tokens.spelt(spelling)
    }

    /// Only literals stand between the elements, so their values are neighbours.
    #[inline]
    fn nodes(&mut self, _: u16, elements: &[Field]) -> Field {
        Field { start: elements[0].start, len: elements.len() as u32 }
    }

    fn tokens(&mut self, elements: &[Field]) -> Field {
        self.tokens.list(elements)
    }

    #[inline]
    fn node(&mut self, sort: u16, variant: u16, children: &[Field], span: Span) -> Field {
        let failed = Field::index(0);
        if self.refusal.is_some() {
            return failed;
        }
        self.last = span;
        let tokens = Tokens::Unstored(&self.tokens);
        let parts = Parts { production: (sort, variant), span, children, tokens };
        let value = self.stacks.apply(self.algebra, &parts);

        let Unstored { items, rejoined, .. } = &mut self.tokens;
        rejoined.truncate(rejoined.partition_point(|it| it.0 < span.start));
        if !items.is_empty() {
            for (child, field) in
                D::Language::SHAPE.production(sort, variant).children.iter().zip(children)
            {
                let holds_nodes = matches!(child.kind, ChildKind::Node(_));
                if child.count == Count::Many && !holds_nodes && field.is_present() {
                    items.truncate(field.start as usize);
                }
            }
        }
        value.unwrap_or_else(|refusal| {
            self.refusal = Some(refusal);
            failed
        })
    }
}
