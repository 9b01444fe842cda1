//! Compiles the grammars that the tests parse with.

fn main() {
    for name in ["blank", "keywords", "operators", "shorthand", "statements", "tokens"] {
        agc_compiler::compile(format!("grammars/{name}.ag"));
    }
}
