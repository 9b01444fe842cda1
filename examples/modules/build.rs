//! Generates the module `modules`.

fn main() {
    agc_compiler::compile("../../grammars/modules.ag");
}
