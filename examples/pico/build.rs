//! Generates the module `pico`.

fn main() {
    agc_compiler::compile("../../grammars/pico.ag");
}
