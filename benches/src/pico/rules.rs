//! Pico's conditions by hand, for either shape of tree. The environment is the grammar's.

use super::pico::{DeclView, DeclsView, KindView, ProgramView, SeriesId, Tree};
use agc_runtime::{Diagnostic, Span};
use std::borrow::Borrow;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Natural,
    String,
}

impl Type {
    fn name(self) -> &'static str {
        if self == Self::Natural { "natural" } else { "string" }
    }
}

/// The declarations and the body of a parsed program. No name is declared twice in the input.
pub fn parts(tree: &Tree) -> (Vec<(&str, Type)>, SeriesId) {
    let ProgramView::Program { decls, body } = tree.view(tree.root()) else {
        unreachable!("a residue is never parsed")
    };
    let DeclsView::Decls { decls } = tree.view(decls);
    let decls = decls.iter().map(|decl| {
        let DeclView::Decl { name, kind } = tree.view(decl);
        (name, if tree.view(kind) == KindView::Natural { Type::Natural } else { Type::String })
    });
    (decls.collect(), body)
}

pub type Env<'t> = HashMap<&'t str, Type>;

pub type Checker<'t> = Rules<Env<'t>>;

/// `E` is an environment, a reference to one, or nothing where no name is looked up.
pub struct Rules<E> {
    pub env: E,
    pub found: Vec<Diagnostic>,
}

impl<'t> Checker<'t> {
    pub fn new(decls: &[(&'t str, Type)]) -> Self {
        Self { env: decls.iter().copied().collect(), found: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.found.sort_by_key(|diagnostic| diagnostic.span.start);
        self.found
    }
}

impl<E> Rules<E> {
    #[cold]
    fn error(&mut self, span: Span, message: std::fmt::Arguments<'_>) {
        self.found.push(Diagnostic::error(span, message.to_string()));
    }

    /// `name` starts the node at `span`.
    #[inline]
    pub fn lookup<'t>(&mut self, name: &str, span: impl FnOnce() -> Span) -> Option<Type>
    where
        E: Borrow<Env<'t>>,
    {
        let ty = self.env.borrow().get(name).copied();
        if ty.is_none() {
            let start = span().start;
            self.error(
                Span::new(start, start + name.len() as u32),
                format_args!("`{name}` is not declared"),
            );
        }
        ty
    }

    #[inline]
    pub fn assignment(
        &mut self,
        name: &str,
        wanted: Option<Type>,
        found: Option<Type>,
        span: impl FnOnce() -> Span,
    ) {
        if let (Some(wanted), Some(found)) = (wanted, found)
            && wanted != found
        {
            self.error(
                span(),
                format_args!("`{name}` is a {}, but this is a {}", wanted.name(), found.name()),
            );
        }
    }

    #[inline]
    pub fn condition(&mut self, found: Option<Type>, span: impl FnOnce() -> Span) {
        if found == Some(Type::String) {
            self.error(span(), format_args!("a condition is a natural, but this is a string"));
        }
    }

    /// `span` gives the place of an operand.
    #[inline]
    pub fn operator(
        &mut self,
        wanted: Type,
        operands: [Option<Type>; 2],
        span: impl FnOnce(usize) -> Span,
    ) -> Option<Type> {
        if operands == [Some(wanted); 2] {
            return Some(wanted);
        }
        if let Some((side, found)) =
            (0..2).find_map(|side| Some((side, operands[side].filter(|&it| it != wanted)?)))
        {
            self.error(
                span(side),
                format_args!("expected a {}, but this is a {}", wanted.name(), found.name()),
            );
        }
        None
    }
}
