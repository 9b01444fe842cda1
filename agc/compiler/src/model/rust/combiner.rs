//! The `with` closure of a collection.

use super::parse::{bare, expression};
use crate::mistake::Mistakes;
use crate::model::semantics::Combiner;
use crate::source::{Place, Sources};
use proc_macro2::Ident;
use syn::{BinOp, Block, Expr, Pat, Stmt};

/// Tells `|all, item| all + item` from `|all, item| *all += item`. Rust must know the type of
/// `all` before it checks the body, so only the form of the closure can decide.
pub fn combiner(place: Place, sources: &Sources, mistakes: &mut Mistakes) -> Combiner {
    let by_value = match expression(place, sources, mistakes) {
        Some(Expr::Closure(closure)) => match closure.inputs.first() {
            Some(Pat::Type(typed)) => !matches!(*typed.ty, syn::Type::Reference(_)),
            Some(Pat::Ident(all)) => {
                all.mutability.is_some() || gives_new(&closure.body, &all.ident)
            }
            _ => gives_new(&closure.body, &Ident::new("_all", proc_macro2::Span::call_site())),
        },
        _ => false,
    };
    Combiner { place, by_value }
}

fn gives_new(body: &Expr, all: &Ident) -> bool {
    let tail = |block: &Block| matches!(block.stmts.last(), Some(Stmt::Expr(tail, None)) if gives_new(tail, all));
    let is_pure = |name: &Ident| {
        let name = name.to_string();
        matches!(name.as_str(), "max" | "min" | "or" | "and" | "Some")
            || ["wrapping_", "saturating_", "checked_"].iter().any(|start| name.starts_with(start))
    };
    match body {
        Expr::Binary(binary) => !matches!(
            binary.op,
            BinOp::AddAssign(_)
                | BinOp::SubAssign(_)
                | BinOp::MulAssign(_)
                | BinOp::DivAssign(_)
                | BinOp::RemAssign(_)
                | BinOp::BitXorAssign(_)
                | BinOp::BitAndAssign(_)
                | BinOp::BitOrAssign(_)
                | BinOp::ShlAssign(_)
                | BinOp::ShrAssign(_)
        ),
        Expr::Path(_) | Expr::Struct(_) | Expr::Lit(_) => true,
        Expr::Tuple(tuple) => !tuple.elems.is_empty(),
        Expr::Paren(inner) => gives_new(&inner.expr, all),
        Expr::Block(block) => tail(&block.block),
        Expr::If(branch) => branch.else_branch.is_some() && tail(&branch.then_branch),
        Expr::Match(choice) => choice.arms.iter().any(|arm| gives_new(&arm.body, all)),
        Expr::Macro(call) => call.mac.path.is_ident("format"),
        Expr::MethodCall(call) if bare(&call.receiver) == Some(all) => is_pure(&call.method),
        Expr::MethodCall(call) => gives_new(&call.receiver, all),
        Expr::Call(call) => matches!(&*call.func, Expr::Path(path)
            if path.path.segments.last().is_some_and(|last| is_pure(&last.ident))),
        _ => false,
    }
}
