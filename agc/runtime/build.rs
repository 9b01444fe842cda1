//! Tells the `agc` command where this crate's sources are: it carries a copy, to build grammars
//! against.

fn main() {
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets this");
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=sources={folder}");
}
