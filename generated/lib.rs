//! Three grammars as `agc gen` writes them. A test keeps them current, so a change to the compiler
//! shows in a review as a change to the code that users get.

/// `grammars/bnl.ag`
#[rustfmt::skip]
pub mod bnl;

/// `grammars/fsml.ag`
#[rustfmt::skip]
pub mod fsml;

/// `grammars/pico.ag`
#[rustfmt::skip]
pub mod pico;

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    const REFRESH: &str = "cargo run -- gen grammars/bnl.ag grammars/fsml.ag grammars/pico.ag";

    fn assert_current(name: &str, golden: &str) {
        let grammar = format!("{}/../grammars/{name}.ag", env!("CARGO_MANIFEST_DIR"));
        let compiled = agc_compiler::Compiler::new().generate(grammar).unwrap();
        assert_eq!(compiled.reports().count(), 0, "grammars/{name}.ag has mistakes");
        let fresh = compiled.module().unwrap().rust();
        assert_eq!(golden, fresh, "generated/{name}.rs is stale; refresh it with `{REFRESH}`");
    }

    #[test]
    fn bnl_is_current() {
        assert_current("bnl", include_str!("bnl.rs"));
    }

    #[test]
    fn fsml_is_current() {
        assert_current("fsml", include_str!("fsml.rs"));
    }

    #[test]
    fn pico_is_current() {
        assert_current("pico", include_str!("pico.rs"));
    }
}
