//! Generates the module `chocopy`.

fn main() {
    agc_compiler::Compiler::new().command(true).compile("../../grammars/chocopy.ag");
}
