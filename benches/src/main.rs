//! agc against hand-written Rust and other tools:
//! `cargo bench -p agc-benches [--features peers] -- [--small | --large] [NAME…]`.

mod algebras;
mod bits;
mod chocopy;
mod fsml;
mod growth;
mod interpreter;
mod lexing;
mod lsp;
mod measure;
mod minimum;
mod oberon0;
mod pico;
mod recovery;
mod request;
mod rewriting;
#[cfg(feature = "peers")]
mod tools;

use std::process::Command;

/// Takes the size of its input.
type Benchmark = fn(usize);

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("check", pico::check),
    ("minimum", minimum::run),
    ("bits", bits::run),
    ("inouts", fsml::run),
    ("interpreter", interpreter::run),
    ("algebras", algebras::run),
    ("lexing", lexing::run),
    ("print", pico::print),
    ("oberon0", oberon0::run),
    ("chocopy", chocopy::run),
    ("recovery", recovery::run),
    ("lsp", lsp::run),
    ("innermost", rewriting::innermost),
    #[cfg(feature = "peers")]
    ("salsa", pico::peers::salsa),
    #[cfg(feature = "peers")]
    ("parse", pico::peers::parse),
    #[cfg(feature = "peers")]
    ("gen", tools::generate),
    #[cfg(feature = "peers")]
    ("build", tools::build),
    #[cfg(feature = "peers")]
    ("lua", tools::lua::run),
    ("growth", growth::run),
];

fn main() {
    lsp::serve_if_asked();
    let request = request::Request::read();
    let wanted: Vec<_> = BENCHMARKS.iter().filter(|(name, _)| request.wants(name)).collect();
    match wanted[..] {
        [(_, run)] => run(request.size),
        _ => wanted.iter().for_each(|(name, _)| run_apart(name)),
    }
    if wanted.len() != 1 && !cfg!(feature = "peers") {
        println!("`--features peers` adds salsa, parse, gen, build, lua, memory and CPython.");
    }
}

/// In a process of its own, so that what the allocator kept from another benchmark cannot count.
fn run_apart(name: &str) {
    let options = std::env::args().skip(1).filter(|it| it.starts_with('-'));
    let status = Command::new(std::env::current_exe().unwrap()).args(options).arg(name).status();
    assert!(status.unwrap().success(), "`{name}` failed");
}
