//! A last `..`, which stands for the remaining parameters under their declared names.

use super::walker::Walker;
use crate::model::code::MentionKind;
use crate::model::ids::ProductionId;
use crate::model::messages;
use crate::model::scope::Scope;
use crate::model::semantics::Attribute;
use crate::model::types::Parameter;
use crate::source::{Place, Sources};
use syn::punctuated::Punctuated;
use syn::{Expr, Token};

type Arguments = Punctuated<Expr, Token![,]>;

/// The patterns on the left of an equation for `attribute`, if they fit its parameters.
pub fn patterns(
    written: Option<&[Place]>,
    attribute: &Attribute,
    sources: &Sources,
) -> Option<Vec<Place>> {
    let (Some(written), Some(declared)) = (written, &attribute.parameters) else {
        return (written.is_none() && attribute.parameters.is_none()).then(Vec::new);
    };
    match written {
        [first @ .., _] if is_open(written, sources) => {
            let rest = declared.get(first.len()..).filter(|it| !it.is_empty())?;
            Some(first.iter().copied().chain(rest.iter().map(|it| it.place)).collect())
        }
        _ => (written.len() == declared.len()).then(|| written.to_vec()),
    }
}

/// Whether the last of these patterns is `..`.
pub fn is_open(patterns: &[Place], sources: &Sources) -> bool {
    patterns.last().is_some_and(|&it| sources.text(it) == "..")
}

/// Reports each of the `patterns` that `..` has brought, and that is called like a child or a local.
pub fn check_hiding(
    scope: &mut Scope<'_>,
    production: ProductionId,
    written: &[Place],
    patterns: &[Place],
) {
    let Some((&dots, first)) = written.split_last().filter(|_| is_open(written, scope.sources))
    else {
        return;
    };
    for &place in &patterns[first.len()..] {
        let name = scope.sources.text(place).trim_start_matches("r#");
        if scope.binding(production, name).is_some() {
            scope.mistakes.push(messages::hidden_by_rest(dots, place, name));
        }
    }
}

/// A parameter of what is called.
pub struct Wanted {
    /// Absent for a node, and for a pattern.
    pub name: Option<String>,
    /// Whether `..` may be a value of its type.
    pub is_range: bool,
}

impl Wanted {
    pub fn new(name: Option<String>, ty: &str) -> Self {
        Self { name, is_range: ["RangeFull", "RangeBounds"].iter().any(|it| ty.contains(it)) }
    }

    pub fn all(parameters: &[Parameter]) -> Vec<Self> {
        parameters.iter().map(|it| Self::new(Some(it.name.clone()), &it.ty.key)).collect()
    }

    /// The same after the node that `attrs.name(…)` takes first.
    pub fn after_node(parameters: &[Parameter]) -> Vec<Self> {
        [Self::new(None, "")].into_iter().chain(Self::all(parameters)).collect()
    }
}

impl Walker<'_, '_> {
    /// Whether `arguments` are as many as are `wanted`, once a last `..` is filled in.
    pub fn fits(&mut self, arguments: &Arguments, wanted: &[Wanted]) -> bool {
        let is_rest =
            |it: &&Expr| matches!(it, Expr::Range(it) if it.start.is_none() && it.end.is_none());
        let rest = arguments.last().filter(is_rest).zip(wanted.get(arguments.len().max(1) - 1..));
        let Some((dots, rest @ [Wanted { is_range: false, .. }, ..])) = rest else {
            return arguments.len() == wanted.len();
        };
        let names = rest.iter().map(|it| it.name.clone()).collect::<Option<Vec<_>>>();
        let Some(names) = names else { return false };
        let place = self.place(dots);
        match names.iter().find(|it| !self.is_variable(it)) {
            Some(missing) => self.scope.mistakes.push(messages::nothing_to_pass(place, missing)),
            None => {
                for name in &names {
                    self.use_variable(name);
                }
                self.mention(place, MentionKind::Rest(names));
            }
        }
        true
    }
}
