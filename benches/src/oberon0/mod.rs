//! Checking a valid Oberon-0 module, against parsing it.

pub mod input;

use crate::measure::{baseline, compare, contender};

agc_runtime::include_grammar!(pub oberon0);

/// The module has a line for every ten of `size`.
pub fn run(size: usize) {
    let text = input::module(size / 10);
    let tree = oberon0::parse(&text).unwrap();
    compare(
        &format!("Checking Oberon-0, {} lines", text.lines().count()),
        &[
            baseline("parsing", || oberon0::parse(&text).is_ok()),
            contender("checking", || tree.attrs().diagnostics(tree.root()).is_empty()),
        ],
    );
}
