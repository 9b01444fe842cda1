//! Any text as a grammar, through every stage: it gives an error, or a module that is Rust.

#![no_main]

use agc_compiler::{Compiler, Evaluator, Format};
use agc_runtime::Severity;
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|text: &str| -> Corpus {
    // These would read whatever path the fuzzer makes up.
    if text.contains("import") || text.contains("file") {
        return Corpus::Reject;
    }
    let evaluator = if text.len() % 4 == 0 { Evaluator::Demand } else { Evaluator::Static };
    let compiled = Compiler::new().evaluator(evaluator).with_runner().generate_from("g.ag", text);
    for report in compiled.reports() {
        assert!(report.render(Format::Plain).contains("g.ag:"));
        assert!(report.render(Format::Json).starts_with('{'));
    }
    match compiled.module() {
        None => assert!(compiled.reports().any(|report| report.severity == Severity::Error)),
        // The thread takes with it the text that proc-macro2 keeps.
        Some(module) => std::thread::scope(|scope| {
            let rust = module.rust();
            let parse = move || drop(syn::parse_file(rust).expect("the module is Rust"));
            std::thread::Builder::new().stack_size(1 << 28).spawn_scoped(scope, parse).unwrap();
        }),
    }
    Corpus::Keep
});
