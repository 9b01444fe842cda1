//! Generates the module `bnl`.

fn main() {
    agc_compiler::compile("../../grammars/bnl.ag");
}
