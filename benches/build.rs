//! Compiles the grammars, and Pico once for each evaluator.

use agc_compiler::{Compiler, Evaluator};
use std::path::PathBuf;

fn main() {
    // salsa's macros name a system that rustc may not know.
    println!("cargo::rustc-check-cfg=cfg(target_os, values(\"qnx\"))");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for grammar in [
        "../grammars/booleans.ag",
        "../grammars/chocopy.ag",
        "../grammars/pico.ag",
        "../grammars/fsml.ag",
        "../grammars/lua.ag",
        "../grammars/modules.ag",
        "../grammars/oberon0.ag",
        "../grammars/fsml/graph.ag",
        "grammars/minimum.ag",
        "grammars/bits.ag",
        "grammars/lox.ag",
        "grammars/machine.ag",
        "grammars/staged.ag",
        "grammars/lexing/holes.ag",
        "grammars/lexing/indented.ag",
        "grammars/lexing/long.ag",
        "grammars/lexing/plain.ag",
        "grammars/growth/dashes.ag",
        "grammars/growth/late.ag",
        "grammars/growth/lazy_words.ag",
        "grammars/growth/loops.ag",
        "grammars/growth/pointers.ag",
        "grammars/growth/rumours.ag",
        "grammars/growth/savings.ag",
        "grammars/growth/sugar.ag",
        "grammars/growth/tanks.ag",
        "grammars/growth/versions.ag",
        "grammars/growth/votes.ag",
    ] {
        agc_compiler::compile(grammar);
    }
    let served = Compiler::new().command(true).out_dir(out.join("served"));
    served.compile("../grammars/modules.ag");
    served.compile("../grammars/oberon0.ag");
    Compiler::new().evaluator(Evaluator::Demand).compile("grammars/growth/words.ag");
    Compiler::new()
        .evaluator(Evaluator::Demand)
        .out_dir(out.join("demand"))
        .compile("../grammars/pico.ag");
}
