//! The names of the grammar's functions, where they are called or passed on.

use super::parse::{bare, word};
use super::rest::Wanted;
use super::walker::{Fragment, Walker};
use crate::model::code::{Invocation, MentionKind};
use crate::model::ids::FunctionId;
use crate::model::messages;
use crate::model::occurrence::{Occurrence, Owner};
use crate::model::syntax::Count;
use crate::renaming::Space;
use crate::source::Place;
use syn::visit::Visit;
use syn::{Expr, PathArguments};

impl Walker<'_, '_> {
    /// Walks `expression` if it names or calls a function, and tells whether it did.
    pub fn function(&mut self, expression: &Expr) -> bool {
        if self.fragment == Fragment::Function && bare(expression).is_some_and(|it| it == "self") {
            self.scope.mistakes.push(messages::self_in_function(self.place(expression)));
            return true;
        }
        let (callee, arguments) = match expression {
            Expr::Call(call) => (&*call.func, Some(call.args.iter().collect::<Vec<_>>())),
            _ => (expression, None),
        };
        let Some((function, types)) = self.callee(callee, arguments.is_some()) else {
            return false;
        };
        if let Expr::Call(call) = expression {
            // rustc reports a wrong number of arguments.
            let inputs = self.scope.semantics.functions[function].header.inputs.iter();
            let wanted =
                inputs.map(|it| Wanted::new(it.name.clone(), self.scope.sources.text(it.ty)));
            self.fits(&call.args, &wanted.collect::<Vec<_>>());
        }
        let place = self.place(callee);
        let reach = self.scope.semantics.functions[function].reach.clone();
        let sure_reads = reach.sure_reads.iter().filter_map(|(input, attribute)| {
            self.occurrence(arguments.as_ref()?.get(*input)?, attribute)
        });
        let invocation = Invocation {
            function,
            types,
            is_call: arguments.is_some(),
            makes_nodes: reach.makes_nodes,
            sure_reads: sure_reads.collect(),
        };
        reach.reads.into_iter().for_each(|read| self.mention(place.before(), read));
        self.mention(place, MentionKind::Invoke(invocation));
        arguments.into_iter().flatten().for_each(|argument| self.visit_expr(argument));
        true
    }

    /// The function that a path names, and its generic arguments. A child or a local of that name
    /// hides it, except in a call.
    fn callee(&self, path: &Expr, is_call: bool) -> Option<(FunctionId, Option<Place>)> {
        let Expr::Path(syn::ExprPath { qself: None, path, .. }) = path else { return None };
        let is_bare = path.leading_colon.is_none() && path.segments.len() == 1;
        let segment = path.segments.first().filter(|_| is_bare)?;
        let name = word(&segment.ident);
        let &function = self.scope.functions.get(self.scope.sources.meant(
            self.code.place.file,
            Space::Function,
            &name,
        ))?;
        let types = match &segment.arguments {
            PathArguments::AngleBracketed(it) if !it.args.is_empty() => Some(self.place(&it.args)),
            _ => None,
        };
        let is_hidden = self.is_variable(&name) || !is_call && self.binding(&name).is_some();
        (!is_hidden).then_some((function, types))
    }

    /// `node.attribute`, if `node` is one node of the production.
    fn occurrence(&self, node: &Expr, attribute: &str) -> Option<Occurrence> {
        let (name, count) = match node {
            Expr::Reference(it) => return self.occurrence(&it.expr, attribute),
            Expr::Index(it) => (bare(&it.expr)?, Count::Many),
            _ => (bare(node)?, Count::One),
        };
        let (scope, production) = (&*self.scope, self.code.production);
        let (owner, sort): (Owner, _) = scope.owner(production, self.binding(&word(name))?)?;
        let slot = scope.slot(sort, attribute)?;
        (scope.syntax.count(production, owner) == count
            && scope.semantics.attribute(slot).is_declared())
        .then_some(Occurrence { owner, slot })
    }

    /// Reports a contribution or a condition that stands in no statement of a block.
    pub fn misplaced_effect(&mut self, place: Place, what: &str) {
        self.scope.mistakes.push(match self.fragment {
            Fragment::Function => messages::effect_in_function(place, what),
            _ => messages::effect_in_equation(place, what),
        });
    }
}
