//! The quotations that a `forward` chooses among, and the children that those move.

use super::parse::{self, place_of, word};
use crate::mistake::Mistakes;
use crate::model::ids::{ChildId, ProductionId};
use crate::model::scope::Scope;
use crate::source::Place;
use proc_macro2::TokenTree;
use syn::parse::Parse;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Macro, Stmt};

/// A forward each of whose branches ends in `tree!`.
#[derive(Clone, Default)]
pub struct Literals {
    /// Those macros.
    pub places: Vec<Place>,
    /// The children that each of them names once.
    pub moved: Vec<ChildId>,
}

/// Nothing, unless the expression at `place` is such a forward. Its mistakes are reported elsewhere.
pub fn literals(scope: &Scope<'_>, production: ProductionId, place: Place) -> Option<Literals> {
    let (data, ignored) = (&scope.syntax.productions[production], &mut Mistakes::default());
    let is_child = |name: &str| scope.child(production, name).is_some();
    let tokens = parse::escape_keywords(parse::tokens(place, scope.sources, ignored)?, &is_child);
    let expression = parse::with(Expr::parse, tokens, place, ignored)?;
    let (mut macros, mut survey) = (Vec::new(), Survey::default());
    survey.visit_expr(&expression);
    branches(&expression, &mut macros).filter(|()| !survey.returns && !macros.is_empty())?;
    let texts: Vec<_> = macros.iter().map(|it| text(it)).collect::<Option<_>>()?;
    let moved = data.node_children().map(|it| it.0).filter(|&child| {
        let name = &data.children[child].name;
        !survey.variables.contains(name) && texts.iter().all(|it| mentions(it, name) == 1)
    });
    let places = macros.iter().map(|it| place_of(it.span(), place)).collect();
    Some(Literals { places, moved: moved.collect() })
}

/// Adds the `tree!` at the end of each branch, if each has one or panics.
fn branches<'a>(expression: &'a Expr, macros: &mut Vec<&'a Macro>) -> Option<()> {
    match expression {
        Expr::Macro(it) => last_macro(&it.mac, macros),
        Expr::Paren(it) => branches(&it.expr, macros),
        Expr::Block(it) if it.label.is_none() => last_of(&it.block, macros),
        Expr::If(it) => {
            last_of(&it.then_branch, macros)?;
            branches(&it.else_branch.as_ref()?.1, macros)
        }
        Expr::Match(it) => it.arms.iter().try_for_each(|arm| branches(&arm.body, macros)),
        _ => None,
    }
}

fn last_of<'a>(block: &'a Block, macros: &mut Vec<&'a Macro>) -> Option<()> {
    match block.stmts.last()? {
        Stmt::Expr(expression, None) => branches(expression, macros),
        Stmt::Macro(it) => last_macro(&it.mac, macros),
        _ => None,
    }
}

fn last_macro<'a>(call: &'a Macro, macros: &mut Vec<&'a Macro>) -> Option<()> {
    macros.extend(call.path.is_ident("tree").then_some(call));
    let known = ["tree", "panic", "unreachable", "todo", "unimplemented"];
    known.iter().any(|it| call.path.is_ident(it)).then_some(())
}

fn text(call: &Macro) -> Option<String> {
    call.tokens.clone().into_iter().find_map(|token| match token {
        TokenTree::Literal(it) => match syn::Lit::new(it) {
            syn::Lit::Str(text) => Some(text.value()),
            _ => None,
        },
        _ => None,
    })
}

fn mentions(quotation: &str, name: &str) -> usize {
    let is_other = |it: char| !it.is_alphanumeric() && it != '_';
    let is_name = |rest: &&str| rest.split(is_other).next() == Some(name);
    quotation.replace("$$", " ").split('$').skip(1).filter(is_name).count()
}

/// What keeps a name from meaning a child, or a branch from being the value.
#[derive(Default)]
struct Survey {
    variables: Vec<String>,
    returns: bool,
}

impl Visit<'_> for Survey {
    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.variables.push(word(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_expr_return(&mut self, _: &syn::ExprReturn) {
        self.returns = true;
    }

    // Nothing that it binds or returns gets out.
    fn visit_expr_closure(&mut self, _: &syn::ExprClosure) {}
}
