//! Generates the modules `alone` and `together`.

fn main() {
    let compiler = agc_compiler::Compiler::new().command(true);
    compiler.compile("grammars/alone.ag");
    compiler.compile("grammars/together.ag");
}
