//! Generated code against hand-written Rust: `cargo bench -p agc-benches`.

mod measure;
mod pico;

fn main() {
    pico::check(1_000_000);
    pico::print(1_000_000);
}
