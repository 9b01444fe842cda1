//! Compiles each language twice, into a folder for each evaluator.

use agc_compiler::{Compiler, Evaluator};
use std::path::PathBuf;

const LANGUAGES: &[&str] = &[
    "bfpl",
    "bipl",
    "bnl",
    "booleans",
    "btl",
    "el",
    "endif",
    "fsml",
    "lambda",
    "letexpr",
    "modules",
    "parens",
    "pico",
    "regs",
    "trees",
    "variables",
];

/// Those whose planned module also serves the tests of an editor's questions.
const EDITED: &[&str] = &["fsml", "modules", "pico"];

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (folder, evaluator) in [("planned", Evaluator::Static), ("demand", Evaluator::Demand)] {
        for name in LANGUAGES {
            let compiler = Compiler::new().evaluator(evaluator).out_dir(out.join(folder));
            let is_edited = evaluator == Evaluator::Static && EDITED.contains(name);
            let compiler = if is_edited { compiler.with_editor() } else { compiler };
            compiler.compile(format!("../../grammars/{name}.ag"));
        }
        let compiler = Compiler::new().evaluator(evaluator).out_dir(out.join(folder));
        compiler.clone().with_editor().compile("grammars/sheet.ag");
        compiler.compile("grammars/bundle.ag");
    }
    agc_compiler::compile("../../grammars/lambda/logical.ag");
    agc_compiler::compile("../../grammars/lambda/algebras.ag");
    agc_compiler::compile("../../grammars/regs/meaning.ag");
    agc_compiler::compile("grammars/script.ag");
    for name in ["arithmetic", "booleans", "functions", "pairs"] {
        Compiler::new()
            .out_dir(out.join("alone"))
            .compile(format!("../../grammars/lambda/{name}.ag"));
    }
}
