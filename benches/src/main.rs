//! agc against hand-written Rust and other tools:
//! `cargo bench -p agc-benches [--features peers] -- [--large] [NAME…]`.

mod bits;
mod fsml;
mod measure;
mod minimum;
mod oberon0;
mod pico;
mod request;
mod rewriting;
#[cfg(feature = "peers")]
mod tools;

/// Takes the size of its input.
type Benchmark = fn(usize);

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("check", pico::check),
    ("minimum", minimum::run),
    ("bits", bits::run),
    ("inouts", fsml::run),
    ("print", pico::print),
    ("oberon0", oberon0::run),
    ("innermost", rewriting::innermost),
    #[cfg(feature = "peers")]
    ("salsa", pico::peers::salsa),
    #[cfg(feature = "peers")]
    ("parse", pico::peers::parse),
    #[cfg(feature = "peers")]
    ("gen", tools::generate),
    #[cfg(feature = "peers")]
    ("build", tools::build),
];

fn main() {
    let request = request::Request::read();
    for (_, run) in BENCHMARKS.iter().filter(|(name, _)| request.wants(name)) {
        run(request.size);
    }
    if !cfg!(feature = "peers") {
        println!("`--features peers` adds salsa, parse, gen, build and memory.");
    }
}
