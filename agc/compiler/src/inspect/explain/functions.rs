//! What a call of each function does.

use crate::inspect::subject::Subject;
use crate::inspect::words::listed;
use crate::model::{Function, FunctionId, MentionKind};

/// `is_subtype(sub, of)`, and what it does.
pub fn row(subject: Subject<'_>, id: FunctionId) -> (String, String) {
    let semantics = subject.semantics;
    let Function { name, header, reach, .. } = &semantics.functions[id];
    let input = |index: usize| subject.quote(header.inputs[index].pattern);
    let reads = reach.reads.iter().filter_map(|read| match read {
        MentionKind::Remote { slots, .. } => Some(subject.attribute(*slots.first()?).name.clone()),
        MentionKind::Rewrite { rewrite, .. } => {
            Some(format!("what {} reads", semantics.rewrites[*rewrite].name))
        }
        MentionKind::Print { printer, .. } => {
            Some(format!("what print_{} reads", semantics.printers[*printer].name))
        }
        _ => None,
    });
    let sure = reach.sure_reads.iter().map(|(index, name)| format!("{name} of {}", input(*index)));
    let callees = semantics.callees(id).into_iter().map(|it| semantics.functions[it].name.clone());
    let phrase = |verb, items: String| (!items.is_empty()).then(|| format!("{verb} {items}"));
    let facts = [
        phrase("reads", listed(reads)).or_else(|| Some("reads no attribute".to_owned())),
        phrase("always needs", listed(sure)),
        reach.makes_nodes.then(|| "makes nodes".to_owned()),
        phrase("calls", listed(callees)),
    ];
    let inputs: Vec<_> = (0..header.inputs.len()).map(input).collect();
    let facts: Vec<_> = facts.into_iter().flatten().collect();
    (format!("{name}({})", inputs.join(", ")), facts.join("; "))
}
