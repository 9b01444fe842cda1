//! Three grammars as `agc gen` writes them. A test keeps them current, so a change to the compiler
//! shows in a review as a change to the code that users get.
//!
//! `cargo fmt --check` and clippy see them as they would in a user's crate, so neither may object.

/// `grammars/bnl.ag`
#[forbid(missing_docs)]
#[warn(clippy::pedantic)]
pub mod bnl;

/// `grammars/fsml.ag`
pub mod fsml;

/// `grammars/pico.ag`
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
    fn modules_are_short_enough_to_review() {
        for (module, most) in [(include_str!("bnl.rs"), 550), (include_str!("pico.rs"), 1900)] {
            assert!(module.lines().count() <= most, "{} lines", module.lines().count());
            assert_eq!(module.lines().find(|line| line.chars().count() > 120), None);
            assert!(module.matches("#[allow").count() <= 20);
        }
    }

    #[test]
    fn passes_share_a_visit_that_does_the_same_in_both() {
        let module = include_str!("pico.rs");
        assert_eq!(module.matches("fn kind_ty").count(), 1);
        for caller in ["fn decl_declared(", "fn decl_declared2("] {
            let body = module.split_once(caller).unwrap().1.split_once("\n    }").unwrap().0;
            assert!(body.contains("self.kind_ty(kind)"), "{body}");
        }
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
