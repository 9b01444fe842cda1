//! The parts of a grammar that serve only its facts.

use crate::model::code::{Code, MentionKind};
use crate::model::facts::Omissions;
use crate::model::functions::Function;
use crate::model::ids::FunctionId;
use crate::model::semantics::Semantics;
use crate::source::Sources;
use rustc_hash::FxHashSet;

pub fn find(semantics: &Semantics, sources: &Sources) -> Omissions {
    let bodies: FxHashSet<_> = semantics.functions.values().filter_map(|it| it.code).collect();
    let callers = semantics.codes.iter().filter(|it| !bodies.contains(&it.0)).map(|it| it.1);
    let (facts, others): (Vec<_>, Vec<_>) = callers.partition(|it| it.states_facts());
    let for_facts = reached(semantics, called(&facts).collect());
    // Any Rust may call a plain function, and one that nothing calls still has to compile.
    let stays = |&id: &FunctionId| {
        let function = &semantics.functions[id];
        !for_facts.contains(&id)
            || function.reach.is_plain && is_named_unseen(function, semantics, sources)
    };
    let needed = reached(
        semantics,
        semantics.functions.ids().filter(stays).chain(called(&others)).collect(),
    );
    let functions = semantics.functions.iter().filter(|it| !needed.contains(&it.0));
    Omissions {
        statements: facts.iter().filter(|it| !it.is_split).map(|it| it.place).collect(),
        functions: functions.map(|it| it.1.place).collect(),
    }
}

fn called(codes: &[&Code]) -> impl Iterator<Item = FunctionId> {
    codes.iter().flat_map(|it| it.invocations()).map(|it| it.function)
}

fn reached(semantics: &Semantics, mut pending: Vec<FunctionId>) -> FxHashSet<FunctionId> {
    let mut seen = FxHashSet::default();
    while let Some(function) = pending.pop() {
        if seen.insert(function) {
            pending.extend(semantics.callees(function));
        }
    }
    seen
}

/// Whether its name stands anywhere but in its declaration and in the calls that are known.
fn is_named_unseen(function: &Function, semantics: &Semantics, sources: &Sources) -> bool {
    let mentions = semantics.codes.values().flat_map(|it| &it.mentions);
    let calls = mentions.filter(|it| matches!(it.kind, MentionKind::Invoke(_))).map(|it| it.place);
    let known: FxHashSet<_> = calls.chain([function.place]).map(|it| (it.file, it.start)).collect();
    let (name, is_word) =
        (sources.text(function.place), |it: char| it.is_alphanumeric() || it == '_');
    sources.files.iter().any(|(file, it)| {
        it.text.match_indices(name).any(|(start, _)| {
            let (before, after) = (&it.text[..start], &it.text[start + name.len()..]);
            let is_comment =
                before.rsplit('\n').next().is_some_and(|it| it.trim_start().starts_with("//"));
            let is_whole = !before.ends_with(is_word) && !after.starts_with(is_word) && !is_comment;
            is_whole && !known.contains(&(file, start as u32))
        })
    })
}
