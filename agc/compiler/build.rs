//! Tells the `agc` command where this crate's sources are: `agc new` copies them.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets this");
    println!("cargo::metadata=sources={folder}");
}
