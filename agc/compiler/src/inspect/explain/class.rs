//! The class of a grammar, by the names that textbooks use.

use crate::dependency::Class;
use crate::inspect::subject::Subject;
use crate::inspect::words::listed;
use crate::model::{Body, Direction, Equation, MentionKind, Occurrence, OnCycle, Owner, Role};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn describe(subject: Subject<'_>) -> Vec<String> {
    let Subject { semantics, dependencies, .. } = subject;
    let class = match dependencies.class {
        Class::StronglyNonCircular => {
            "Strongly non-circular: the order in each production can be fixed without seeing the tree."
        }
        Class::NonCircular => {
            "Non-circular, but not strongly: no tree has a cycle, yet the order depends on the tree."
        }
        Class::Undecided => {
            "Undecided: not strongly non-circular, and too large for Knuth's exact test."
        }
        Class::Circular => {
            "Circular: in some tree an attribute needs itself. `agc graph` draws the cycle."
        }
    };
    let mut lines = vec![class.to_owned()];
    let attributes = || semantics.attributes.values().filter(|it| it.role != Role::Rule);
    let unchecked = [
        (
            semantics.codes.ids().any(|it| semantics.is_remote(it, |_| false)),
            "reads through `attrs`",
        ),
        (semantics.surveys.iter().any(|it| it.is_late), "the items of remote contributions"),
        (attributes().any(|it| it.parameters.is_some()), "attributes with parameters"),
        (
            attributes().any(|it| matches!(it.on_cycle, OnCycle::Iterate(_))),
            "`circular` attributes",
        ),
    ];
    let unchecked = listed(unchecked.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
    if !unchecked.is_empty() {
        lines.push(format!("This leaves aside {unchecked}, whose cycles show only at run time."));
    } else if subject.schedule.is_some() && semantics.computed.values().all(Vec::is_empty) {
        lines.push(
            if !semantics.surveys.is_empty() {
                "Remote contributions take a walk of their own, before their collection is read."
            } else if attributes().all(|it| it.direction != Direction::Inherited) {
                "S-attributed: no attribute is inherited, so one walk from the leaves up would do."
            } else if let Some(line) = against_the_text(subject) {
                return [lines, vec![line]].concat();
            } else {
                "L-attributed: values flow from left to right, so one walk would do."
            }
            .to_owned(),
        );
    }
    if subject.schedule.is_none() {
        lines.push("The grammar has errors, so it has no passes and no visits.".to_owned());
    }
    lines
}

/// Names an inherited attribute that needs something which a walk from left to right meets later.
fn against_the_text(subject: Subject<'_>) -> Option<String> {
    subject.productions().into_iter().find_map(|production| {
        let equations = || subject.semantics.equations_of(production).map(|it| it.1);
        let definitions = equations().map(|it| (it.target, it)).collect();
        equations().find_map(|equation| {
            let later = later_read(subject, &definitions, equation)?;
            let target = subject.occurrence(production, equation.target);
            let production = subject.syntax.production_name(production);
            Some(format!("Not L-attributed: in {production}, {target} needs {later}."))
        })
    })
}

fn later_read(
    subject: Subject<'_>,
    definitions: &FxHashMap<Occurrence, &Equation>,
    start: &Equation,
) -> Option<String> {
    let (semantics, production) = (subject.semantics, start.production);
    let Owner::Child(own) = start.target.owner else { return None };
    let (mut pending, mut seen) = (vec![start], FxHashSet::default());
    while let Some(equation) = pending.pop() {
        let codes = semantics.codes_of(equation).into_iter();
        let mentions = codes.flat_map(|code| &semantics.codes[code].mentions);
        let named = mentions.filter_map(|mention| match mention.kind {
            MentionKind::Child { child, .. } => Some(child),
            _ => None,
        });
        let projected = if let Body::Child(child) = equation.body { Some(child) } else { None };
        if let Some(child) = named.chain(projected).find(|&child| child > own) {
            return Some(subject.owner_name(production, Owner::Child(child)).to_owned());
        }
        for read in semantics.reads(equation).into_iter().filter(|&it| seen.insert(it)) {
            match (definitions.get(&read), read.owner) {
                (Some(definition), _) => pending.push(definition),
                (None, Owner::Child(child)) if child >= own => {
                    return Some(match subject.attribute(read.slot).role {
                        Role::Contributions(it) => {
                            format!("all of {}", semantics.attributes[it].name)
                        }
                        _ => subject.occurrence(production, read),
                    });
                }
                _ => {}
            }
        }
    }
    None
}
