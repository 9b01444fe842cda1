//! Reads a function at the top level.

use super::parse::{self, bare, place_of, word};
use super::paths::{self, Paths};
use super::walker::{self, Context, Fragment};
use crate::model::code::Code;
use crate::model::functions::{Header, Input};
use crate::model::messages;
use crate::model::scope::Scope;
use crate::source::Place;
use crate::syntax::Name;
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Expr, FnArg, GenericParam, ItemFn, Pat, ReturnType, WherePredicate};

/// The function at `place`, and its parts.
pub fn header(scope: &mut Scope<'_>, place: Place) -> Option<(ItemFn, Header)> {
    let tokens = parse::tokens(place, scope.sources, scope.mistakes)?;
    let borrows = has_tree_lifetime(tokens.clone());
    let tokens = parse::escape_keywords(tokens, &|_| false);
    let item = parse::with(<ItemFn as syn::parse::Parse>::parse, tokens, place, scope.mistakes)?;
    let at = |syntax: &dyn Spanned| place_of(syntax.span(), place);
    let mut header = Header { borrows, ..Header::default() };
    let outer = item.attrs.iter().filter(|it| matches!(it.style, syn::AttrStyle::Outer));
    // A doc comment after an attribute has the span of that comment.
    let outer = outer.filter(|it| scope.sources.text(at(it)).starts_with('#'));
    header.attributes.extend(outer.map(|it| at(&it.meta)));
    for generic in &item.sig.generics.params {
        match generic {
            GenericParam::Lifetime(it) if it.lifetime.ident == "t" => continue,
            GenericParam::Lifetime(_) => {}
            GenericParam::Type(it) => header.generic_names.push(at(&it.ident)),
            GenericParam::Const(it) => header.generic_names.push(at(&it.ident)),
        }
        header.generics.push(at(generic));
    }
    for input in &item.sig.inputs {
        let FnArg::Typed(input) = input else {
            scope.mistakes.push(messages::self_in_function(at(input)));
            return None;
        };
        let name = match &*input.pat {
            Pat::Ident(syn::PatIdent {
                by_ref: None,
                mutability: None,
                subpat: None,
                ident,
                ..
            }) => Some(word(ident)),
            _ => None,
        };
        header.inputs.push(Input { pattern: at(&input.pat), ty: at(&input.ty), name });
    }
    if let ReturnType::Type(_, ty) = &item.sig.output {
        header.returned = Some(at(ty));
    }
    for predicate in item.sig.generics.where_clause.iter().flat_map(|it| &it.predicates) {
        let (colon, bounds) = match predicate {
            WherePredicate::Lifetime(it) if !it.bounds.is_empty() => {
                (at(&it.colon_token), at(&it.bounds))
            }
            WherePredicate::Type(it) if !it.bounds.is_empty() => {
                (at(&it.colon_token), at(&it.bounds))
            }
            _ => continue,
        };
        let whole = at(predicate);
        header.bounds.push((whole.before().to(colon.before()), bounds.to(whole)));
    }
    Some((item, header))
}

fn has_tree_lifetime(tokens: TokenStream) -> bool {
    let mut after_tick = false;
    tokens.into_iter().any(|token| {
        let is_tick = matches!(&token, TokenTree::Punct(it) if it.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (_, TokenTree::Group(group)) => has_tree_lifetime(group.stream()),
            (true, TokenTree::Ident(name)) => name == "t",
            _ => false,
        }
    })
}

/// Finds the uses of the notation in the block of `item`, which was read at `place`.
pub fn analyse_function(
    scope: &mut Scope<'_>,
    item: &ItemFn,
    inputs: &[Input],
    place: Place,
) -> Option<(Code, Paths)> {
    let parameters: Vec<_> = inputs.iter().map(|it| it.pattern).collect();
    let production = scope.syntax.productions.ids().next()?;
    let context = Context { production, is_default: true, index: None, parameters: &parameters };
    let mut walker = walker::begin(scope, &context, place, Fragment::Function)?;
    walker.visit_block(&item.block);
    let (block, uses) = (walker.place(&item.block), std::mem::take(&mut walker.parameter_uses));
    let code = walker.finish();
    let paths = paths::find(scope, &code, inputs, &uses, &item.block);
    Some((Code { place: block, ..code }, paths))
}

/// The names that the expression at `place` calls, or consists of.
pub fn called_names(scope: &Scope<'_>, place: Place) -> Vec<Name> {
    struct Callees(Vec<Name>, Place);
    impl Callees {
        fn add(&mut self, callee: &Expr) {
            let within = self.1;
            let name = |it: &Ident| Name { text: word(it), place: place_of(it.span(), within) };
            self.0.extend(bare(callee).map(name));
        }
    }
    impl Visit<'_> for Callees {
        fn visit_expr_call(&mut self, call: &syn::ExprCall) {
            self.add(&call.func);
            syn::visit::visit_expr_call(self, call);
        }
    }
    let mut callees = Callees(Vec::new(), place);
    // Its mistakes are reported where it is declared.
    if let Some(expression) = parse::expression(place, scope.sources, &mut Default::default()) {
        callees.add(&expression);
        callees.visit_expr(&expression);
    }
    callees.0
}
