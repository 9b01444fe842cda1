//! Compiles the grammars whose parsers are fuzzed.

fn main() {
    agc_compiler::compile("../grammars/pico.ag");
    agc_compiler::compile("../tests/printing/grammars/curly.ag");
    for grammar in ["generics", "outline", "verbatim"] {
        agc_compiler::compile(format!("../tests/parsing/grammars/{grammar}.ag"));
    }
}
