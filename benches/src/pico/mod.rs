//! Checking a Pico program.

mod arena;
mod boxed;
pub mod input;
#[cfg(feature = "peers")]
pub mod peers;
mod printing;
#[cfg(feature = "peers")]
mod queries;
mod rules;

pub use printing::print;

use crate::measure::{baseline, compare, contender};
use agc_runtime::Diagnostic;

agc_runtime::include_grammar!(pico);

mod on_demand {
    include!(concat!(env!("OUT_DIR"), "/demand/pico.rs"));
}

pub fn check(nodes: usize) {
    let text = input::program(nodes);
    let (tree, demand_tree) = (pico::parse(&text).unwrap(), on_demand::parse(&text).unwrap());
    let (boxed, arena) = (boxed::Program::from(&tree), arena::Program::from(&tree));
    compare::<Vec<Diagnostic>>(
        &format!("Checking Pico, {nodes} nodes"),
        &[
            baseline("by hand, Box tree", || boxed.check()),
            baseline("by hand, arena", || arena.check()),
            contender("agc", || tree.attrs().diagnostics(tree.root()).clone()),
            contender("agc, forced on demand", || {
                demand_tree.attrs().diagnostics(demand_tree.root()).clone()
            }),
        ],
    );
}
