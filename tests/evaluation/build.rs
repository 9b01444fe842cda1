//! Compiles each grammar with both evaluators.

use agc_compiler::{Compiler, Evaluator};
use std::path::PathBuf;

const GRAMMARS: [&str; 28] = [
    "afar",
    "blocks",
    "calls",
    "computed",
    "costs",
    "damaged",
    "embedded",
    "endless",
    "forwards",
    "graph",
    "holes",
    "lending",
    "lists",
    "long",
    "names",
    "notation",
    "open",
    "orders",
    "remote",
    "roots",
    "rounds",
    "rules",
    "shadows",
    "sharing",
    "sweeps",
    "systems",
    "terms",
    "tributaries",
];

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (folder, evaluator) in [("planned", Evaluator::default()), ("demand", Evaluator::Demand)] {
        let compiler = Compiler::new().evaluator(evaluator).out_dir(out.join(folder));
        for name in GRAMMARS {
            compiler.compile(format!("grammars/{name}.ag"));
        }
    }
}
