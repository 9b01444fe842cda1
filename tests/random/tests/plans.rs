//! Plans many more random grammars than can be compiled. In a debug build the planner asserts its
//! own invariants.
//!
//! `AGC_PLANS=FIRST..END` chooses other seeds.

use agc_compiler::Compiler;
use agc_random::grammar::{Grammar, seeds};
use agc_runtime::render::Format;

/// Why the grammar of this seed gets no module, if it gets none.
fn failure(seed: u64) -> Option<String> {
    let text = Grammar::evaluated(seed).to_string();
    let reports = std::panic::catch_unwind(|| {
        let compiled = Compiler::new().generate_from("random.ag", &text);
        let reports = compiled.reports().map(|report| report.render(Format::Plain));
        compiled.module().is_none().then(|| reports.collect())
    });
    let reports = reports.unwrap_or_else(|_| Some("agc panics\n".to_owned()))?;
    Some(format!("seed {seed}: {reports}{text}"))
}

#[test]
fn a_grammar_that_is_drawn_without_cycles_gets_a_module() {
    let failures: Vec<_> = seeds("AGC_PLANS", 100, 400).into_iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} fail, and the first is {}", failures.len(), failures[0]);
}
