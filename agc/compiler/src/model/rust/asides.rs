//! The parts of a statement that do nothing but contribute, check conditions and state facts.

use super::parse::{self, place_of};
use crate::model::code::Code;
use crate::model::prelude::Prelude;
use crate::model::scope::Scope;
use crate::source::Place;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, Macro, Stmt};

/// Each `if`, `match` and `for` in `code` that the rest of it can do without, the outer ones first.
pub fn asides(scope: &Scope<'_>, code: &Code) -> Vec<Place> {
    let Ok(tokens) = scope.sources.text(code.place).parse() else { return Vec::new() };
    let is_name = |word: &str| {
        scope.binding(code.production, word).is_some() || scope.is_collection(code.place.file, word)
    };
    let tokens = parse::escape_keywords(tokens, &is_name);
    let mut finder = Finder { prelude: scope.prelude, within: code.place, found: Vec::new() };
    if !has_state(tokens.clone()) {
        let statements = Block::parse_within.parse2(tokens).unwrap_or_default();
        statements.iter().for_each(|it| finder.visit_stmt(it));
    }
    finder.found
}

/// Whether one part may change a variable of another, or keep it from running.
fn has_state(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => has_state(group.stream()),
        TokenTree::Ident(word) => {
            ["mut", "return", "break", "continue"].iter().any(|it| word == it)
        }
        TokenTree::Punct(mark) => mark.as_char() == '?',
        TokenTree::Literal(_) => false,
    })
}

struct Finder<'a> {
    prelude: &'a Prelude,
    within: Place,
    found: Vec<Place>,
}

impl Visit<'_> for Finder<'_> {
    fn visit_expr(&mut self, it: &Expr) {
        if matches!(it, Expr::If(_) | Expr::Match(_) | Expr::ForLoop(_))
            && only_adds(it, self.prelude)
        {
            self.found.push(place_of(it.span(), self.within));
        }
        visit::visit_expr(self, it);
    }
}

fn only_adds(expression: &Expr, prelude: &Prelude) -> bool {
    let only_adds = |it: &Expr| only_adds(it, prelude);
    let is_effect = |it: &Macro| {
        let name = it.path.get_ident().map(parse::word).unwrap_or_default();
        name == "error" || name == "warning" || prelude.verb(&name).is_some()
    };
    let block = |block: &Block| {
        block.stmts.iter().all(|statement| match statement {
            Stmt::Expr(it, _) => only_adds(it),
            Stmt::Macro(it) => is_effect(&it.mac),
            Stmt::Local(_) | Stmt::Item(_) => true,
        })
    };
    match expression {
        Expr::Binary(it) => matches!(it.op, BinOp::AddAssign(_)),
        Expr::Macro(it) => is_effect(&it.mac),
        Expr::Tuple(it) => it.elems.is_empty(),
        Expr::Block(it) => block(&it.block),
        Expr::ForLoop(it) => block(&it.body),
        Expr::If(it) => block(&it.then_branch) && it.else_branch.iter().all(|it| only_adds(&it.1)),
        Expr::Match(it) => it.arms.iter().all(|arm| only_adds(&arm.body)),
        _ => false,
    }
}
