//! Compiles the grammars that import the standard files.

fn main() {
    for name in ["lines", "own", "values"] {
        agc_compiler::compile(format!("grammars/{name}.ag"));
    }
}
