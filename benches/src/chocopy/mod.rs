//! Checking a valid ChocoPy program against parsing it, and running programs against CPython.

#[cfg(feature = "peers")]
mod cpython;
pub mod input;

use crate::measure::{baseline, compare, contender};

agc_runtime::include_grammar!(chocopy);

/// The first program has a line for every ten of `size`, and the second is ten times as long.
pub fn run(size: usize) {
    for lines in [size / 10, size] {
        check(&input::program(lines));
    }
    #[cfg(feature = "peers")]
    cpython::run(|text| {
        let tree = chocopy::parse(text).unwrap();
        let attrs = tree.attrs();
        assert!(attrs.diagnostics(tree.root()).is_empty(), "the program is valid");
        attrs.output(tree.root(), None)
    });
}

fn check(text: &str) {
    let tree = chocopy::parse(text).unwrap();
    compare(
        &format!("Checking ChocoPy, {} lines", text.lines().count()),
        &[
            baseline("parsing", || chocopy::parse(text).is_ok()),
            contender("checking", || tree.attrs().diagnostics(tree.root()).is_empty()),
        ],
    );
}
