//! Compiles the grammars that the tests parse with.

mod random;

fn main() {
    random::write();
    for name in [
        "blank",
        "generics",
        "keywords",
        "operators",
        "outline",
        "shorthand",
        "statements",
        "tokens",
        "verbatim",
    ] {
        agc_compiler::compile(format!("grammars/{name}.ag"));
    }
    // The printer's tests take every grammar of the folder above, but not these.
    for name in [
        "backing", "blocks", "calls", "choices", "comments", "hollow", "layers", "notes", "parts",
        "spaces", "truths",
    ] {
        agc_compiler::compile(format!("grammars/edges/{name}.ag"));
    }
    for name in ["lists", "medley", "topics"] {
        agc_compiler::compile(format!("grammars/combined/{name}.ag"));
    }
}
