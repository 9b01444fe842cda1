//! Compiles each grammar twice, into a folder for each evaluator.

use agc_compiler::{Compiler, Evaluator};
use std::path::PathBuf;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (folder, evaluator) in [("planned", Evaluator::Static), ("demand", Evaluator::Demand)] {
        for grammar in [
            "grammars/blocks.ag",
            "grammars/equations.ag",
            "grammars/indented.ag",
            "grammars/renamed.ag",
            "grammars/strings.ag",
            "grammars/values.ag",
            "../../grammars/fsml.ag",
        ] {
            Compiler::new().evaluator(evaluator).out_dir(out.join(folder)).compile(grammar);
        }
    }
}
