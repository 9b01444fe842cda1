//! Generated code against hand-written Rust: `cargo bench -p agc-benches -- [--large] [NAME…]`.

mod bits;
mod fsml;
mod measure;
mod minimum;
mod pico;
mod rewriting;

/// Takes the size of its input.
type Benchmark = fn(usize);

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("check", pico::check),
    ("minimum", minimum::run),
    ("bits", bits::run),
    ("inouts", fsml::run),
    ("print", pico::print),
    ("innermost", rewriting::innermost),
];

fn main() {
    let (options, names): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|it| it.starts_with('-'));
    let size = if options.iter().any(|it| it == "--large") { 10_000_000 } else { 1_000_000 };
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|it| it == name) {
            run(size);
        }
    }
}
