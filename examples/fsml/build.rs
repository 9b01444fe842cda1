//! Generates the module `fsml`.

fn main() {
    agc_compiler::compile("../../grammars/fsml.ag");
}
