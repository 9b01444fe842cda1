//! `..`, which stands for the last parameters of an attribute, by the names in its declaration.

use super::walker::Walker;
use crate::model::code::MentionKind;
use crate::model::ids::{ProductionId, SlotId};
use crate::model::messages;
use crate::model::scope::Scope;
use crate::model::semantics::Attribute;
use crate::source::{Place, Sources};
use syn::{Expr, ExprMethodCall, ExprRange, RangeLimits};

/// The patterns on the left of an equation, and the `..` that ends them.
pub fn split_rest<'a>(patterns: &'a [Place], sources: &Sources) -> (&'a [Place], Option<Place>) {
    match patterns {
        [named @ .., last] if sources.text(*last) == ".." => (named, Some(*last)),
        _ => (patterns, None),
    }
}

/// Whether these patterns account for the parameters of `attribute`.
pub fn patterns_fit(patterns: Option<&[Place]>, attribute: &Attribute, sources: &Sources) -> bool {
    match (patterns.map(|it| split_rest(it, sources)), &attribute.parameters) {
        (Some((named, Some(_))), Some(declared)) => named.len() < declared.len(),
        (Some((named, None)), Some(declared)) => named.len() == declared.len(),
        (patterns, declared) => patterns.is_none() && declared.is_none(),
    }
}

/// Patterns that fit `slot`, with the declared names that a `..` stands for put in before it.
pub fn spell_out(
    scope: &mut Scope<'_>,
    production: ProductionId,
    slot: SlotId,
    patterns: &[Place],
) -> Option<Vec<Place>> {
    let (named, Some(rest)) = split_rest(patterns, scope.sources) else {
        return Some(patterns.to_vec());
    };
    let implied = &scope.semantics.attribute(slot).parameters.as_ref()?[named.len()..];
    if let Some(hiding) = implied.iter().find(|it| scope.binding(production, &it.name).is_some()) {
        scope.mistakes.push(messages::rest_hides(rest, hiding));
        return None;
    }
    Some(named.iter().copied().chain(implied.iter().map(|it| it.place)).chain([rest]).collect())
}

impl Walker<'_, '_> {
    /// The `..` that ends the arguments, unless it is Rust's range.
    fn rest(&self, call: &ExprMethodCall) -> Option<Place> {
        let last = call.args.last().filter(|_| self.passes_on)?;
        let Expr::Range(ExprRange { start: None, end: None, limits, .. }) = last else {
            return None;
        };
        matches!(limits, RangeLimits::HalfOpen(_)).then(|| self.place(last))
    }

    /// Whether the arguments, after `nodes` of them, account for the parameters of `attribute`.
    pub fn arguments_fit(
        &self,
        call: &ExprMethodCall,
        nodes: usize,
        attribute: &Attribute,
    ) -> bool {
        let wanted = nodes + attribute.parameters.as_ref().map_or(0, Vec::len);
        match self.rest(call) {
            Some(_) => (nodes + 1..=wanted).contains(&call.args.len()),
            None => call.args.len() == wanted,
        }
    }

    /// Notes the variables that a `..` passes to `slot`, which the arguments fit.
    pub fn pass_on(&mut self, call: &ExprMethodCall, nodes: usize, slot: SlotId) {
        let Some(rest) = self.rest(call) else { return };
        let declared = self.scope.semantics.attribute(slot).parameters.iter().flatten();
        let passed: Vec<_> = declared.skip(call.args.len() - 1 - nodes).cloned().collect();
        for parameter in &passed {
            if self.is_variable(&parameter.name) {
                self.use_variable(parameter.name.clone(), rest);
            } else {
                self.scope.mistakes.push(messages::nothing_to_pass(rest, parameter));
            }
        }
        self.mention(rest, MentionKind::PassOn(passed.into_iter().map(|it| it.name).collect()));
    }
}
