//! Compiles each grammar with both evaluators.

use agc_compiler::{Compiler, Evaluator};
use std::path::PathBuf;

const GRAMMARS: [&str; 33] = [
    "afar",
    "blocks",
    "calls",
    "computed",
    "costs",
    "damaged",
    "embedded",
    "endless",
    "family",
    "forwards",
    "graph",
    "helpers",
    "holes",
    "lending",
    "lists",
    "long",
    "names",
    "notation",
    "open",
    "orders",
    "remote",
    "renamed",
    "roots",
    "rounds",
    "rules",
    "secrets",
    "shadows",
    "sharing",
    "sweeps",
    "systems",
    "terms",
    "tributaries",
    "visited",
];

const WITH_RESULTS_TOGETHER: [&str; 5] = ["apart", "narrow", "splices", "together", "unsure"];

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (folder, evaluator) in [("planned", Evaluator::default()), ("demand", Evaluator::Demand)] {
        let compiler = Compiler::new().evaluator(evaluator).out_dir(out.join(folder));
        for name in GRAMMARS {
            compiler.compile(format!("grammars/{name}.ag"));
        }
        for name in WITH_RESULTS_TOGETHER {
            compiler.clone().results_together(true).compile(format!("grammars/{name}.ag"));
        }
    }
}
