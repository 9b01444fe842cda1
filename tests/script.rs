//! Stands in for a build script: compiles the grammars that its arguments name.

fn main() {
    std::env::args_os().skip(1).for_each(agc_compiler::compile);
}
