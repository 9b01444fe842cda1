//! Generates the module `lua`, with what its command needs.

fn main() {
    agc_compiler::Compiler::new().command(true).compile("../../grammars/lua.ag");
}
