//! Generates the module `oberon0`, and the variants `checker2`, `nesting` and `unused` for tests.

fn main() {
    agc_compiler::Compiler::new().command(true).compile("../../grammars/oberon0.ag");
    agc_compiler::compile("../../grammars/oberon0/checker2.ag");
    agc_compiler::compile("../../grammars/oberon0/nesting.ag");
    agc_compiler::compile("../../grammars/oberon0/unused.ag");
}
