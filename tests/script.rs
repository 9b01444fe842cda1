//! Stands in for a build script: compiles the grammar that its argument names.

fn main() {
    agc_compiler::compile(std::env::args_os().nth(1).expect("the path of a grammar"));
}
