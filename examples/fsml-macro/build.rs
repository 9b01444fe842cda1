//! Generates the module `machine`.

fn main() {
    agc_compiler::compile("src/machine.ag");
}
