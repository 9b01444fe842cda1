//! What the method for a piece of the user's Rust takes.
//!
//! A static equation is given each value that it reads. One on demand is given the nodes, and asks
//! for a value only where its text gets to it.

use super::phrases::Evaluator;
use crate::lower::names::{Namespace, escape, snake};
use crate::lower::rust::Name;
use crate::model::{
    Builtin, ChildId, ChildKind, Chore, Code, CodeId, Count, Direction, Location, MentionKind,
    Occurrence, Owner, Phase, Role, Supplied, Verb,
};
use crate::quote::Term;
use crate::schedule::Passing;
use std::collections::BTreeSet;

pub struct Signature {
    pub is_demanded: bool,
    pub has_node: bool,
    pub children: BTreeSet<ChildId>,
    pub operands: Vec<Operand>,
}

/// An occurrence that the code reads, and its variable.
pub struct Operand {
    pub occurrence: Occurrence,
    pub name: Name,
    pub count: Count,
    pub passing: Passing,
}

impl Signature {
    pub fn new(ev: &Evaluator<'_>, id: CodeId, is_demanded: bool) -> Self {
        let code = &ev.semantics.codes[id];
        let mut signature = Self {
            is_demanded,
            has_node: false,
            children: BTreeSet::new(),
            operands: operands(ev, id),
        };
        for mention in &code.mentions {
            match mention.kind {
                MentionKind::Quote(quote) if matches!(ev.terms[quote], Term::Variable(_)) => {}
                MentionKind::This
                | MentionKind::Finding { .. }
                | MentionKind::Contribute { phase: Phase::Note(_), .. }
                | MentionKind::Chore { chore: Chore::Enter | Chore::Receive, .. }
                | MentionKind::Builtin { builtin: Builtin::Make | Builtin::Adopt, .. }
                | MentionKind::Quote(_) => signature.has_node = true,
                MentionKind::Supplied(value) => signature.has_node = value != Supplied::None,
                MentionKind::Invoke(ref it) => {
                    signature.has_node |= !ev.semantics.functions[it.function].reach.is_plain;
                }
                MentionKind::Child { child, .. } => _ = signature.children.insert(child),
                MentionKind::Read { occurrence, .. } | MentionKind::Call { occurrence, .. }
                    if is_demanded && ev.members.constants[occurrence.slot].is_none() =>
                {
                    match occurrence.owner {
                        Owner::Child(child) => _ = signature.children.insert(child),
                        Owner::Parent | Owner::Computed(..) => signature.has_node = true,
                    }
                }
                MentionKind::Span(at)
                | MentionKind::Fault { at, .. }
                | MentionKind::Condition { at, .. } => {
                    let node = located_node(ev, code, at);
                    signature.children.extend(node);
                    signature.has_node |=
                        node.is_none() || matches!(mention.kind, MentionKind::Condition { .. });
                }
                MentionKind::Fact { verb, at, .. } => {
                    let node = located_node(ev, code, at);
                    signature.children.extend(node);
                    signature.has_node |=
                        verb == Verb::Define || node.is_none() && !matches!(at, Location::Value(_));
                }
                _ => {}
            }
        }
        signature
    }

    pub fn operand(&self, occurrence: Occurrence) -> &Operand {
        self.operands
            .iter()
            .find(|it| it.occurrence == occurrence)
            .expect("each read is an operand")
    }
}

/// The child, if `at` is exactly one of its nodes.
pub fn located_node(ev: &Evaluator<'_>, code: &Code, at: Location) -> Option<ChildId> {
    let Location::Child { child, element } = at else { return None };
    let data = &ev.syntax.productions[code.production].children[child];
    (matches!(data.kind, ChildKind::Node(_)) && (data.count == Count::One || element.is_some()))
        .then_some(child)
}

fn operands(ev: &Evaluator<'_>, id: CodeId) -> Vec<Operand> {
    let code = &ev.semantics.codes[id];
    let mut variables = Namespace::default();
    let operand = |occurrence: Occurrence| {
        let attribute = ev.attribute(occurrence.slot);
        let name = match (attribute.direction, attribute.role) {
            // A format string may name a local.
            (Direction::Local(_), Role::Plain | Role::Computed(_)) => escape(&attribute.name),
            (Direction::Local(_), _) => {
                variables.fresh_beside(&snake(&attribute.name), ev.names.words())
            }
            _ => {
                let wanted = format!(
                    "{} {}",
                    ev.owner_name(code.production, occurrence.owner),
                    attribute.name
                );
                variables.fresh_beside(&snake(&wanted), ev.names.words())
            }
        };
        let count = ev.syntax.count(code.production, occurrence.owner);
        let passing = match ev.schedule.takes.get(&(id, occurrence)) {
            _ if attribute.ty.is_copy && count == Count::One => Passing::Owned,
            Some(&passing) => passing,
            None => Passing::Borrowed,
        };
        Operand { occurrence, name, count, passing }
    };
    code.operands().into_iter().map(operand).collect()
}
