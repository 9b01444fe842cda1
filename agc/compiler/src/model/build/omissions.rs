//! The parts of a grammar that serve only its facts.

use crate::model::code::Code;
use crate::model::facts::Omissions;
use crate::model::semantics::Semantics;
use rustc_hash::FxHashSet;

pub fn find(semantics: &Semantics) -> Omissions {
    let bodies: FxHashSet<_> = semantics.functions.values().filter_map(|it| it.code).collect();
    let callers = semantics.codes.iter().filter(|it| !bodies.contains(&it.0)).map(|it| it.1);
    let (facts, others): (Vec<_>, Vec<_>) = callers.partition(|it| it.states_facts());
    let reached = |mut pending: Vec<_>| {
        let mut seen = FxHashSet::default();
        while let Some(function) = pending.pop() {
            pending.extend(if seen.insert(function) {
                semantics.callees(function)
            } else {
                Vec::new()
            });
        }
        seen
    };
    let called = |codes: &[&Code]| {
        codes.iter().flat_map(|it| it.invocations()).map(|it| it.function).collect::<Vec<_>>()
    };
    let for_facts = reached(called(&facts));
    // Any Rust may call a plain function, and one that nothing calls still has to compile.
    let stays = |&it: &_| semantics.functions[it].reach.is_plain || !for_facts.contains(&it);
    let needed = reached(semantics.functions.ids().filter(stays).chain(called(&others)).collect());
    let functions = semantics.functions.iter().filter(|it| !needed.contains(&it.0));
    Omissions {
        statements: facts.iter().filter(|it| !it.is_split).map(|it| it.place).collect(),
        functions: functions.map(|it| it.1.place).collect(),
    }
}
