//! Generates the module `oberon0`, and the smaller language `checker2` for a test.

fn main() {
    agc_compiler::compile("../../grammars/oberon0.ag");
    agc_compiler::compile("../../grammars/oberon0/checker2.ag");
}
